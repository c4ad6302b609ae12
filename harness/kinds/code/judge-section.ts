// Gives one section run its verdict.

import { sep } from "node:path";
import { extract } from "../../judge/extract/extract.ts";
import { FolderMask } from "../../judge/extract/folders.ts";
import { verdictOfOutputs } from "../../judge/outputs.ts";
import type { Case } from "../../project/case.ts";
import { specOf } from "../../project/outputs.ts";
import { type SectionPath, withSections } from "../../project/section-filter.ts";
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
  const { ending, events, durationMs, assertions } = sectionRun;
  const result: CaseResult = sectionResult(testCase, node, { verdict: "pass", durationMs, assertions });
  const notes = events.flatMap((event) => (event.type === "note" ? event.note : []));
  const benchmarks = events.filter((event) => event.type === "benchmark");
  const measured = benchmarks.flatMap(({ benchmark: { name, timing } }) =>
    timing ? { name, ...timing } : [],
  );
  const timed = benchmarks.flatMap(({ benchmark: { name, timing }, section }) =>
    timing ? { ...context.timings.judge(result.id, name, timing), section } : [],
  );
  const lines = notes.map((note) => describeNote(note, context.project.root));
  const skipped = events.find((event) => event.type === "skipped");
  const records = events.filter((event) => event.type === "record");
  const failureOf = (note: Note, verdict: SectionOutcome["verdict"]): SectionOutcome => ({
    verdict,
    message: lines[notes.indexOf(note)]?.[0],
    line: note.place?.file === testCase.scenario.path ? note.place.line : result.line,
  });
  const crash = notes.find(({ level }) => level === "crash");
  const error = notes.find(({ level }) => level === "error");
  const failures = [
    ...notes.flatMap((note): Failure[] =>
      note.level === "fail" && note.section
        ? [{ outcome: failureOf(note, "fail"), section: note.section }]
        : [],
    ),
    ...timed.flatMap(({ slower, text, section }): Failure[] =>
      slower ? [{ outcome: { verdict: "fail", message: text }, section }] : [],
    ),
  ];
  const isComparable = context.baselines.mode !== "against" || sectionRun.usedEngine;

  let outcome: SectionOutcome;
  let failedIn: SectionPath | undefined;
  if ("verdict" in ending) outcome = ending;
  else if (crash) outcome = failureOf(crash, "crash");
  else if (error) outcome = failureOf(error, "error");
  else if (failures.length > 0) {
    const compare = () => judgeRecords(testCase, result, records, sectionRun, context);
    ({ outcome, section: failedIn } = await decidingFailure(
      node,
      failures,
      isComparable ? records : [],
      compare,
    ));
  } else if (skipped) outcome = { verdict: "skip", message: skipped.reason };
  else if (assertions + records.length + benchmarks.length === 0) outcome = NOTHING_CHECKED;
  else if (records.length > 0 && !isComparable)
    outcome = { verdict: "skip", message: "it does not use t.engine, so the other build plays no part" };
  else {
    const compared = await judgeRecords(testCase, result, records, sectionRun, context);
    ({ outcome, section: failedIn } = decidingDifference(node, compared, records));
  }

  Object.assign(result, outcome);
  if (lines.length + timed.length > 0) result.notes = [...lines.flat(), ...timed.map(({ text }) => text)];
  if (measured.length > 0) result.benchmarks = measured;
  if (events.some(({ type }) => type === "drewRandom")) result.seed = context.options.seed ?? DEFAULT_SEED;
  keepEvidence(result, sectionRun, context);
  return { node, result, failedIn, checkedNothing: outcome === NOTHING_CHECKED };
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
  { baselines, files, project, results, workspace }: SectionContext,
): Promise<SectionOutcome> {
  try {
    const candidates: RecordCandidate[] = [];
    for (const { name, path: written, settings: own } of records) {
      const folders = new FolderMask({ project: project.root, run: workspace.folder, workdir });
      const content = await extract(
        { name, raw: { path: written }, filters: [], folders },
        workspace.tempPath(),
      );
      const target = results.tstOf(result, name, records.length);
      files.set(target, content);
      candidates.push({
        spec: specOf(testCase, name, own),
        content,
        file: results.shown(target),
        settings: own,
      });
    }
    const outputs = await compareRecords(testCase, result.name, candidates, baselines);
    return { ...verdictOfOutputs(outputs), outputs };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    return { verdict: "error", message: error.message };
  }
}
