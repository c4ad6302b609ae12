// A leaf runs the sections around it too, and a section's mark covers only what fails inside that section. So of a
// leaf's failures, the one that lies outside the most marks decides.
import { verdictOfOutputs } from "../../judge/outputs.ts";
import type { SectionPath } from "../../project/section-filter.ts";
import type { CaseResult, OutputResult } from "../../store/results/result.ts";
import { markedAround } from "./expected-failures.ts";
import type { SectionNode } from "./tracker.ts";

export type SectionOutcome = Pick<CaseResult, "verdict" | "message"> & Partial<CaseResult>;

export interface Failure {
  outcome: SectionOutcome;
  /** Where it arose. */
  section?: SectionPath;
}

interface PlacedRecord {
  name: string;
  section: SectionPath;
}

/**
 * Picks among a leaf's failed assertions and benchmarks. Where a mark covers them all, the records outside it must
 * still agree.
 */
export async function decidingFailure(
  leaf: SectionNode,
  failures: Failure[],
  records: PlacedRecord[],
  compareRecords: () => Promise<SectionOutcome>,
): Promise<Failure> {
  const failure = failures.reduce((outermost, next) =>
    markDepth(leaf, next.section) < markDepth(leaf, outermost.section) ? next : outermost,
  );
  const outside = records.filter(
    ({ section }) => markDepth(leaf, section) < markDepth(leaf, failure.section),
  );
  if (outside.length === 0) return failure;
  const compared = await compareRecords();
  const { outputs } = compared;
  if (!outputs) return { outcome: compared };
  const withBaseline = outputs.filter(
    ({ name, base }) => base && outside.some((record) => record.name === name),
  );
  if (withBaseline.length === 0) return failure;
  const [differing] = differences(leaf, withBaseline, records);
  if (!differing) return { ...failure, outcome: { ...failure.outcome, outputs } };
  return { outcome: besideKnownFailure(differing.output, outputs), section: differing.section };
}

/** Picks among the changed records of a leaf in which nothing else failed. */
export function decidingDifference(
  leaf: SectionNode,
  compared: SectionOutcome,
  records: PlacedRecord[],
): Failure {
  const { outputs = [] } = compared;
  const [first, ...rest] = differences(leaf, outputs, records);
  if (!first) return { outcome: compared };
  const isMixed = rest.some(({ depth }) => depth > first.depth);
  return { outcome: isMixed ? besideKnownFailure(first.output, outputs) : compared, section: first.section };
}

/** How deep the nearest mark around a section lies. */
function markDepth(leaf: SectionNode, section?: SectionPath): number {
  return markedAround(leaf, section).path.length;
}

/** The outputs that differ, the least covered first. Nothing tells where a vanished one was made, so no section covers it. */
function differences(leaf: SectionNode, outputs: OutputResult[], records: PlacedRecord[]) {
  const sections = new Map(records.map(({ name, section }) => [name, section]));
  return outputs
    .filter(({ state }) => state === "diff" || state === "vanished")
    .map((output) => {
      const section = sections.get(output.name) ?? [];
      return { output, section, depth: markDepth(leaf, section) };
    })
    .sort((a, b) => a.depth - b.depth);
}

/** It is no `diff`, because to accept that would make the known failure's records the baseline too. */
function besideKnownFailure(output: OutputResult, outputs: OutputResult[]): SectionOutcome {
  const { message } = verdictOfOutputs([output]);
  const advice = "to accept it, record it in a section without a mark";
  return {
    verdict: "fail",
    message: `the record "${output.name}" is outside the marked section: ${message}; ${advice}`,
    outputs,
  };
}
