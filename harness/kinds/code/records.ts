import type { CompareSettings } from "../../compare/index.ts";
import { type Candidate, judgeOutputs } from "../../judge/outputs.ts";
import type { RunStep } from "../../judge/workers/step.ts";
import type { Case } from "../../project/case.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import type { OutputResult } from "../../store/results/result.ts";
import { CaseError } from "../../support/errors.ts";

export interface RecordCandidate extends Candidate {
  /** Those that the scenario gave it. */
  settings?: CompareSettings;
}

/** Holds a leaf's records against its baselines. */
export async function compareRecords(
  testCase: Case,
  leafName: string,
  records: RecordCandidate[],
  baselines: Baselines,
  runStep: RunStep,
): Promise<OutputResult[]> {
  const compareAll = (all: Candidate[]) => judgeOutputs(testCase, leafName, all, baselines, runStep);
  const outputs = await compareAll(records).catch(async (error: unknown) => {
    if (!(error instanceof CaseError)) throw error;
    // A record that changed its kind has a baseline in another format. That is a difference, which can be accepted.
    const options = { format: "text", tolerance: { abs: 0 } } as const;
    const asText = await compareAll(
      records.map((record) => ({ ...record, spec: { ...record.spec, options } })),
    );
    if (asText.every(({ state }) => state !== "diff")) throw error;
    return asText;
  });
  return outputs.map((output) => ({
    ...output,
    settings: records.find(({ spec }) => spec.name === output.name)?.settings,
  }));
}
