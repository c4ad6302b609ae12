import { hashStep } from "../../judge/hash-step.ts";
import { basisOf } from "../../judge/judge.ts";
import { exceededLimit } from "../../judge/limits.ts";
import { verdictOfOutputs } from "../../judge/outputs.ts";
import { JudgingStopped, withinLimits } from "../../judge/workers/within-limits.ts";
import type { Case } from "../../project/case.ts";
import { currentFingerprint } from "../../project/fingerprint.ts";
import { specOf } from "../../project/outputs.ts";
import { skipReason } from "../../run/requirements.ts";
import type { Session } from "../../run/session.ts";
import { changedEngineInput } from "../../store/results/engine-inputs.ts";
import { type CaseResult, type OutputResult, resultOf } from "../../store/results/result.ts";
import { CaseError } from "../../support/errors.ts";
import { compareRecords, type RecordCandidate } from "./records.ts";

/** Holds the stored records against today's baselines and the config's tolerances. Assertions keep their verdicts. */
export async function recheckCode(testCase: Case, session: Session): Promise<CaseResult[]> {
  const { results: store, baselines, workspace } = session;
  const before = store.read(testCase);
  const skip = skipReason(testCase, session);
  if (skip && (testCase.settings.skip || !before.some(({ basis }) => basis)))
    return [resultOf(testCase, "skip", skip)];
  if (before.length === 0) throw new CaseError("it has no stored output; run it");
  const fingerprint = await currentFingerprint(testCase);
  const hasChanged = ({ basis }: CaseResult) =>
    basis?.scenario !== fingerprint.scenario || basis.inputs !== fingerprint.inputs;
  if (before.some(hasChanged)) throw new CaseError("the scenario has changed; run it again");
  for (const { basis } of before) {
    const input = changedEngineInput(testCase, basis, { orMissing: true });
    if (input) throw new CaseError(`its input ${input} has changed; run it again`);
  }

  const basis = basisOf(fingerprint, baselines);
  const results: CaseResult[] = [];
  for (const last of before) {
    const isMarked = last.verdict === "xfail" || last.verdict === "xpass";
    if (isMarked || !["pass", "flaky", "diff", "new"].includes(last.verdict)) {
      // A section's mark is known only to a run.
      if (isMarked && last.outputs.length > 0)
        throw new CaseError(`${last.id} is marked as known to fail; run it again`);
      results.push(last);
      continue;
    }
    if (exceededLimit(last, testCase.settings))
      throw new CaseError(`${last.id} used more than it now may; run it again`);
    let outputs: OutputResult[];
    try {
      outputs = await recheckRecords(testCase, last, session);
    } catch (error) {
      if (!(error instanceof JudgingStopped)) throw error;
      // It is not stored, so that the records can be judged again once the rule is mended.
      return [...results, { ...last, outputs: [], ...error.ending }];
    }
    results.push({
      ...last,
      message: undefined,
      ...verdictOfOutputs(outputs),
      outputs,
      basis: { ...basis, engineInputs: last.basis?.engineInputs },
      gone: undefined,
    });
  }
  store.revise(testCase, results, workspace.tempPath());
  return results;
}

async function recheckRecords(testCase: Case, last: CaseResult, session: Session): Promise<OutputResult[]> {
  const { results: store, baselines } = session;
  const runStep = withinLimits(testCase, session);
  const records: RecordCandidate[] = [];
  for (const { name, settings } of last.outputs.filter(({ tst }) => tst)) {
    const content = { path: store.tstIn(last, name) };
    const hash = await runStep(hashStep, { name, content });
    const file = store.shown(content.path);
    records.push({ spec: specOf(testCase, name, settings), content, hash, file, settings });
  }
  return compareRecords(testCase, last.name, records, baselines, runStep);
}
