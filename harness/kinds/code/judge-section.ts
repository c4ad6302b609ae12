// Gives one section run its verdict.

import { sep } from "node:path";
import { withFoldersMasked } from "../../judge/extract/prepare.ts";
import { exceededLimit, limitsOf } from "../../judge/limits.ts";
import { verdictOfOutputs } from "../../judge/outputs.ts";
import { JudgingStopped, withinLimits } from "../../judge/workers/within-limits.ts";
import type { Case } from "../../project/case.ts";
import { specOf } from "../../project/outputs.ts";
import { withSections } from "../../project/section-filter.ts";
import { DEFAULT_SEED } from "../../project/seed.ts";
import { type CaseResult, resultOf } from "../../store/results/result.ts";
import { CaseError } from "../../support/errors.ts";
import {
  decidingDifference,
  decidingFailure,
  type Failure,
  type SectionOutcome,
} from "./deciding-failure.ts";
import { keepEvidence } from "./evidence.ts";
import type { Leaf } from "./expected-failures.ts";
import type { Fault, Note, SectionEvent } from "./protocol.ts";
import { compareRecords, type RecordCandidate } from "./records.ts";
import type { SectionContext, SectionRun } from "./section-run.ts";
import type { SectionNode } from "./tracker.ts";

const ENGINE_UNUSED: SectionOutcome = {
  verdict: "skip",
  message: "it does not use t.engine, so the other build plays no part",
};
const NOTHING_CHECKED: SectionOutcome = {
  verdict: "fail",
  message: "it neither asserts nor records anything",
};

/** The result of a section that has a verdict and nothing else yet. */
export function sectionResult(
  testCase: Case,
  { path, line }: Pick<SectionNode, "path" | "line">,
  outcome: SectionOutcome,
) {
  const place = {
    id: withSections(testCase.id, path),
    name: withSections(testCase.name, path),
    line: line ?? testCase.line,
  };
  return {
    ...resultOf(testCase, outcome.verdict),
    ...place,
    sections: [...path],
    ...outcome,
  } satisfies CaseResult;
}

export async function judgeSection(
  testCase: Case,
  node: SectionNode,
  sectionRun: SectionRun,
  context: SectionContext,
): Promise<Leaf> {
  const { events, durationMs, assertions, usage } = sectionRun;
  const result: CaseResult = sectionResult(testCase, node, {
    verdict: "pass",
    durationMs,
    ...usage,
    assertions,
  });
  const measured = events.flatMap((event) =>
    event.type === "benchmark" && event.benchmark.timing
      ? { name: event.benchmark.name, timing: event.benchmark.timing, section: event.section }
      : [],
  );
  const timed = measured.map(({ name, timing, section }) => ({
    ...context.timings.judge(result.id, name, timing),
    section,
  }));
  const slowdowns = timed
    .filter(({ slower }) => slower)
    .map(({ text, section }): Failure => ({ outcome: { verdict: "fail", message: text }, section }));
  const excess = exceededLimit(usage, limitsOf(testCase, context.baselines));
  if (excess) slowdowns.push({ outcome: { verdict: "fail", message: excess } });
  const leaf = { testCase, node, result, slowdowns };
  const { outcome, section: failedIn } = await decide(leaf, sectionRun, context);

  Object.assign(result, outcome);
  const lines = notesOf(sectionRun).flatMap((note) => describeNote(note, context.project.root));
  if (lines.length + timed.length > 0) result.notes = [...lines, ...timed.map(({ text }) => text)];
  if (measured.length > 0) result.benchmarks = measured.map(({ name, timing }) => ({ name, ...timing }));
  if (events.some(({ type }) => type === "drewRandom")) result.seed = context.options.seed ?? DEFAULT_SEED;
  keepEvidence(result, sectionRun, context);
  return { node, result, failedIn, checkedNothing: outcome === NOTHING_CHECKED };
}

interface UnjudgedLeaf {
  testCase: Case;
  node: SectionNode;
  result: CaseResult;
  /** The benchmarks that got slower, and a limit of time or memory that was passed. */
  slowdowns: Failure[];
}

/** The gravest thing that happened gives the outcome. `section` is where, if a section's mark could excuse it. */
async function decide(
  { testCase, node, result, slowdowns }: UnjudgedLeaf,
  sectionRun: SectionRun,
  context: SectionContext,
): Promise<Failure> {
  const { ending, events, assertions } = sectionRun;
  if ("verdict" in ending) return { outcome: ending };

  const notes = notesOf(sectionRun);
  const outcomeOf = (note: Note, verdict: SectionOutcome["verdict"]): SectionOutcome => ({
    verdict,
    message: describeNote(note, context.project.root)[0],
    line: note.place?.file === testCase.scenario.path ? note.place.line : result.line,
  });
  for (const verdict of ["crash", "error"] as const) {
    const note = notes.find(({ level }) => level === verdict);
    if (note) return { outcome: outcomeOf(note, verdict) };
  }

  const records = events.filter((event) => event.type === "record");
  const isComparable = context.baselines.mode !== "against" || sectionRun.usedEngine;
  const compare = () => judgeRecords(testCase, result, records, sectionRun, context);
  const failedAssertions = notes
    .filter(({ level, section }) => level === "fail" && section)
    .map((note) => ({ outcome: outcomeOf(note, "fail"), section: note.section }));
  const failures = [...failedAssertions, ...slowdowns];
  if (failures.length > 0) return decidingFailure(node, failures, isComparable ? records : [], compare);

  const skipped = events.find((event) => event.type === "skipped");
  if (skipped) return { outcome: { verdict: "skip", message: skipped.reason } };
  if (assertions + records.length === 0 && !events.some(({ type }) => type === "benchmark"))
    return { outcome: NOTHING_CHECKED };
  if (records.length > 0 && !isComparable) return { outcome: ENGINE_UNUSED };
  return decidingDifference(node, await compare(), records);
}

function notesOf({ events }: SectionRun): Note[] {
  return events.flatMap((event) => (event.type === "note" ? event.note : []));
}

export function describeNote(
  { level, message, place, details = [] }: Fault & Partial<Note>,
  root: string,
): string[] {
  const word = level === "passed" || level === "warning" ? `${level}: ` : "";
  const lines = [
    `${place ? `${place.file}:${place.line}: ` : ""}${word}${message}`,
    ...details.map((detail) => `  ${detail}`),
  ];
  return lines.map((line) => line.replaceAll(root + sep, ""));
}

async function judgeRecords(
  testCase: Case,
  result: CaseResult,
  records: Extract<SectionEvent, { type: "record" }>[],
  { workdir }: SectionRun,
  context: SectionContext,
): Promise<SectionOutcome> {
  const { baselines, files, project, results, workspace } = context;
  const folders = { project: project.root, run: workspace.folder, workdir };
  const runStep = withinLimits(testCase, context);
  try {
    const candidates: RecordCandidate[] = [];
    for (const { name, path: written, settings: own } of records) {
      const { content, hash } = await withFoldersMasked(
        { name, raw: { path: written }, folders, target: workspace.tempPath() },
        runStep,
      );
      const target = results.tstOf(result, name, records.length);
      files.set(target, content);
      candidates.push({
        spec: specOf(testCase, name, own),
        content,
        hash,
        file: results.shown(target),
        settings: own,
      });
    }
    const outputs = await compareRecords(testCase, result.name, candidates, baselines, runStep);
    return { ...verdictOfOutputs(outputs), outputs };
  } catch (error) {
    if (error instanceof JudgingStopped) return error.ending;
    if (!(error instanceof CaseError)) throw error;
    return { verdict: "error", message: error.message };
  }
}
