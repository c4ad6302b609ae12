// Turns the outcome of a case into its results: one for each leaf section, and one for any other that failed itself.

import { applyExpectedFailure } from "../../judge/expected-failures.ts";
import {
  isAtOrBelow,
  leadsInto,
  type SectionFilter,
  sectionKey,
  selects,
  withSections,
} from "../../project/section-filter.ts";
import { type CaseResult, resultOf } from "../../store/results/result.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { formatPlace } from "../../support/errors.ts";
import { plural } from "../../support/text.ts";
import type { CompiledCase } from "./launch.ts";
import type { Fault, Outcome } from "./proof.ts";
import { type Message, newSection, type Section, type TestReport } from "./report.ts";

const MOST_MESSAGES_SHOWN = 10;
/** So that a case that ran is never taken for one that has no time yet. */
const LEAST_MS = 0.001;

export interface ResultContext {
  /** Gives a file of the report as a path from the project's folder. */
  sourceOf: (name: string) => string;
  /** Whether the program has a case of this name. */
  isCaseName: (name: string) => boolean;
}

/** A section with the names that lead to it. The test's own body has none. */
interface Visited {
  section: Section;
  path: string[];
}

const has = ({ messages }: Section, kind: Message["kind"]) =>
  messages.some((message) => message.kind === kind);

/** The results of the selected sections, and of those on the way to them that went wrong. */
export function resultsOf(testCase: CompiledCase, outcome: Outcome, context: ResultContext): CaseResult[] {
  const test = outcome.test ?? { body: newSection(testCase.name) };
  const all = visit(test.body, testCase.name, context);
  const build = (visited: Visited, fault?: SectionFault) =>
    resultFor(testCase, visited, test, context, fault);
  const fault = outcome.fault ?? unexplainedFailure(test, all);
  const atFault = fault && (test.stoppedIn?.at(-1) ?? test.body);
  // The leaf that ran last has not passed, since the code around it belongs to it too.
  const unfinished = fault && (test.stoppedIn ? test.lastEntered?.at(-1) : undefined);

  const reported = all.filter(({ section }) => {
    if (section === atFault || has(section, "failure") || has(section, "skip")) return true;
    return section.children.size === 0 && section !== unfinished && (!fault || test.stoppedIn);
  });
  const { sections: filter } = testCase;
  const wanted = reported.filter(({ path }) => selects(filter, path)).map(({ path }) => sectionKey(path));
  const anyMayHide = test.endsWithAnySection === true && !hasReachedAll(filter, all);
  // A failure around a section is that section's too, and a fault anywhere may have kept it from running.
  const bearsOnSelected = (visited: Visited) =>
    visited.section === atFault ||
    mayHideSelected(visited, anyMayHide, filter) ||
    wanted.some((key) => isAtOrBelow(key, sectionKey(visited.path)));
  const kept = reported
    .filter((visited) => selects(filter, visited.path) || bearsOnSelected(visited))
    .map((visited) => build(visited, visited.section === atFault ? fault : undefined));
  shareTime(kept, durationOf(testCase, outcome));
  return withMarks(kept, testCase);
}

function durationOf({ settings }: CompiledCase, { test, fault, launched, wasAlone }: Outcome): number {
  if (wasAlone) return launched.durationMs;
  return test?.body.durationMs ?? (fault?.stoppedBy === "timeout" ? settings.timeout * 1000 : 0);
}

/** Whether the run came to all that the selection asks for. A pattern could always match one more section. */
function hasReachedAll({ names = [], patterns }: SectionFilter = {}, all: Visited[]): boolean {
  return !patterns && names.every((name) => all.some(({ path }) => isAtOrBelow(sectionKey(path), name)));
}

/** Whether the section ended early, on the way to one that the selection asks for. */
function mayHideSelected(
  { section, path }: Visited,
  anyMayHide: boolean,
  filter: SectionFilter = {},
): boolean {
  const endedEarly = section.messages.some(
    ({ kind, carriesOn }) => (kind === "failure" && !carriesOn) || (kind === "skip" && filter.names),
  );
  return endedEarly && (anyMayHide || path.length === 0 || leadsInto({ filter, searched: [] }, path));
}

function visit(body: Section, caseName: string, { isCaseName }: ResultContext): Visited[] {
  const all: Visited[] = [];
  const keys = new Set<string>();
  const enter = (section: Section, path: string[]) => {
    all.push({ section, path });
    for (const child of section.children.values()) {
      // A slash in a name can make two ids alike.
      const plain = child.name || "unnamed";
      let own = [...path, plain];
      for (let copy = 2; keys.has(sectionKey(own)) || isCaseName(withSections(caseName, own)); copy++)
        own = [...path, `${plain} (${copy})`];
      keys.add(sectionKey(own));
      enter(child, own);
    }
  };
  enter(body, []);
  return all;
}

type SectionFault = Omit<Fault, "verdict"> & Pick<CaseResult, "verdict">;

/** The framework's word is the last, also where no assertion shows why it failed the test. */
function unexplainedFailure(test: TestReport, all: Visited[]): SectionFault | undefined {
  if (test.succeeded || all.some(({ section }) => has(section, "failure"))) return undefined;
  if (test.failing === "must")
    return { verdict: "xpass", message: "passed, but is marked as expected to fail; remove the mark" };
  return { verdict: "fail", message: `no assertion failed, but ${test.condition ?? "the program fails it"}` };
}

function resultFor(
  testCase: CompiledCase,
  { section, path }: Visited,
  test: TestReport,
  { sourceOf }: ResultContext,
  fault?: SectionFault,
): CaseResult {
  const { failures = [], hasLog, ...ending } = fault ?? {};
  // The signal by which we stopped the program is no news.
  const isTold = ({ kind }: Message) => kind !== "crash" || fault?.stoppedBy === undefined;
  // A test that succeeded without leave to fail has no failures, whatever its assertions seem to say.
  const isHarmless = test.succeeded && !test.failing;
  const messages = [...section.messages.filter(isTold), ...failures];
  const first =
    messages.find(({ kind }) => kind === "crash") ??
    (isHarmless ? failures[0] : messages.find(({ kind }) => kind === "failure"));
  const skip = messages.find(({ kind }) => kind === "skip");
  const heading = ({ file, line, text }: Message) =>
    `${file ? `${formatPlace({ file: sourceOf(file), line })}: ` : ""}${text}`;

  let verdict: Pick<CaseResult, "verdict" | "message"> = { verdict: "pass" };
  if (first) verdict = { verdict: "fail", message: heading(first).split("\n")[0] };
  else if (skip) verdict = { verdict: "skip", message: skip.text || "skipped by the test" };
  if (first && test.succeeded) verdict = { verdict: "xfail", message: `known to fail: ${verdict.message}` };

  const shown = messages.filter(({ kind }) => kind !== "skip");
  const ranked = first
    ? [...shown.filter(({ kind }) => kind !== "remark"), ...shown.filter(({ kind }) => kind === "remark")]
    : shown;
  const notes = ranked.slice(0, first ? MOST_MESSAGES_SHOWN : undefined).flatMap((message) => {
    const [title = "", ...rest] = [heading(message), ...message.details].join("\n").split("\n");
    return [title, ...rest.map((line) => `  ${line}`)];
  });
  const more = first ? ranked.length - MOST_MESSAGES_SHOWN : 0;
  if (more > 0) notes.push(`and ${plural(more, "more message")}`);
  if (first && !fault && !test.succeeded && test.condition) notes.push(test.condition);
  if (fault && test.stoppedIn && path.length > 0) notes.push("any sections after this one did not run");

  const { file, line } = first?.file ? first : section;
  return {
    ...resultOf(testCase, "pass"),
    ...verdict,
    ...ending,
    ...(failures.length > 0 && { message: verdict.message?.replace(/^known to fail: /, "") }),
    id: withSections(testCase.id, path),
    name: withSections(testCase.name, path),
    ...(file && line && { file: sourceOf(file), line }),
    ...(testCase.scenario.hasSections && { sections: path }),
    durationMs: path.length > 0 ? (section.durationMs ?? 0) : 0,
    assertions: section.assertions,
    notes: notes.length > 0 ? notes : undefined,
  };
}

/** Spreads the time that no section accounts for, so that the results add up to the case's. */
function shareTime(results: CaseResult[], totalMs: number): void {
  const rest = totalMs - results.reduce((sum, { durationMs }) => sum + durationMs, 0);
  for (const result of results) result.durationMs += Math.max(rest / results.length, LEAST_MS);
}

/** The config's `xfail` is met when any section fails. */
function withMarks(results: CaseResult[], { settings, sections }: CompiledCase): CaseResult[] {
  const mayHaveFailed =
    sections || results.some(({ verdict }) => VERDICTS[verdict].fails || verdict === "xfail");
  return results.map((result) =>
    result.verdict === "pass" && mayHaveFailed ? result : applyExpectedFailure(result, settings),
  );
}
