import type { Case, Scenarios } from "../../project/case.ts";
import { allCases } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { sectionFilterOf, sectionKey } from "../../project/section-filter.ts";
import { needsRerun } from "../../store/results/open-failures.ts";
import { ResultStore } from "../../store/results/store.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { plural } from "../../support/text.ts";
import { wildcard } from "../../support/wildcard.ts";
import { argumentCriteria, asking, type Criterion, narrowing } from "./arguments.ts";
import { causeCriteria } from "./by-cause.ts";
import { parseTagExpression } from "./tag-expression.ts";
import { isHidden, tagsOf } from "./tags.ts";

/** Which cases a command works on. A case must meet every kind of condition that is given. */
export interface Selection {
  /** Ids, paths, globs or Catch2 specs. */
  names?: string[];
  /** Suite names, with wildcards. */
  suites?: string[];
  /** Tag expressions, such as `fast and not gpu`. */
  tags?: string[];
  /** Regexes on the id (`-R`, `-E`). */
  regex?: string[];
  excludeRegex?: string[];
  /** Regexes on the tags (`-L`, `-LE`). */
  labelRegex?: string[];
  labelExclude?: string[];
  rerunFailed?: boolean;
  /** The names that a run gave to the causes of its failures. */
  causes?: string[];
  /** A path of section names, with wildcards (`-c`). */
  sections?: string[];
}

export function isFiltered(selection: Selection): boolean {
  return Object.values(selection).some((value) => (Array.isArray(value) ? value.length > 0 : value));
}

/** The selected cases, in the order of discovery. It is an error when there are none. */
export function select(
  project: Project,
  scenarios: Scenarios,
  selection: Selection,
  cwd: string,
  { withHidden = false, otherResults = [] }: { withHidden?: boolean; otherResults?: string[] } = {},
): Case[] {
  const all = allCases(scenarios);
  if (all.length === 0) {
    const globs = project.suites.flatMap((suite) => suite.include);
    const fault =
      globs.length > 0 ? `no scenario matches ${globs.join(" or ")}` : "the list of cases is empty";
    throw new InputError(fault, project.suites[0]?.places.include);
  }
  const criteria = [
    ...argumentCriteria(selection.names ?? [], all, cwd),
    ...suiteCriteria(selection.suites ?? [], project, all),
    ...(selection.tags ?? []).map(tagCriterion),
    ...ctestCriteria(selection),
    ...(selection.rerunFailed ? [failedLastTime(project, all)] : []),
    ...causeCriteria(selection.causes ?? [], [...otherResults, new ResultStore(project).folder], all),
    ...(selection.sections?.length ? [narrowing(({ scenario }) => Boolean(scenario.hasSections))] : []),
  ];
  const admitted = all.filter((testCase) => criteria.every(({ admits }) => admits(testCase)));
  const selected = admitted.filter(
    (testCase) => withHidden || !isHidden(testCase) || criteria.some(({ asksFor }) => asksFor(testCase)),
  );
  for (const testCase of selected.filter(({ scenario }) => scenario.hasSections)) {
    testCase.sections = sectionFilterOf(
      criteria.map(({ sectionsOf }) => sectionsOf?.(testCase)),
      selection.sections,
    );
  }
  if (selected.length > 0) return selected;
  const hint =
    admitted.length > 0
      ? `only hidden ones match, and "[.]" selects those`
      : `"basecheck list" shows the ids, and "basecheck list --tags" the tags`;
  throw new InputError(`nothing is selected, out of ${plural(all.length, "case")}; ${hint}`);
}

function suiteCriteria(patterns: string[], project: Project, all: Case[]): Criterion[] {
  const suitesOf = ({ scenario, suites = [] }: Case) => [scenario.suite.name, ...suites];
  const names = [...new Set([...project.suites.map((suite) => suite.name), ...all.flatMap(suitesOf)])];
  const chosen = patterns.flatMap((pattern) => {
    const matching = names.filter((name) => wildcard(pattern).test(name));
    if (matching.length === 0)
      throw new InputError(`no suite matches "${pattern}"${didYouMean(pattern, names)}`);
    return matching;
  });
  return chosen.length > 0
    ? [narrowing((testCase) => suitesOf(testCase).some((name) => chosen.includes(name)))]
    : [];
}

function tagCriterion(expression: string): Criterion {
  const test = parseTagExpression(expression);
  // `not slow` holds for a case with no tags at all, so it asks for nothing in particular.
  const criterion = test([]) ? narrowing : asking;
  return criterion((testCase) => test(tagsOf(testCase)));
}

function ctestCriteria({ regex, excludeRegex, labelRegex, labelExclude }: Selection): Criterion[] {
  const anyId = (patterns: RegExp[], { id }: Case) => patterns.some((pattern) => pattern.test(id));
  const everyTag = (patterns: RegExp[], { settings }: Case) =>
    patterns.every((pattern) => settings.tags.some((tag) => pattern.test(tag)));
  const flags = [
    { flag: "-R", sources: regex, matches: anyId, wanted: true },
    { flag: "-E", sources: excludeRegex, matches: anyId, wanted: false },
    { flag: "-L", sources: labelRegex, matches: everyTag, wanted: true },
    { flag: "-LE", sources: labelExclude, matches: everyTag, wanted: false },
  ];
  return flags.flatMap(({ flag, sources = [], matches, wanted }) => {
    const patterns = sources.map((source) => compile(source, flag));
    if (patterns.length === 0) return [];
    const criterion = wanted ? asking : narrowing;
    return criterion((testCase) => matches(patterns, testCase) === wanted);
  });
}

function compile(source: string, flag: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new InputError(`${flag}: ${messageOf(error)}`);
  }
}

function failedLastTime(project: Project, all: Case[]): Criterion {
  const results = new ResultStore(project);
  const failuresOf = (testCase: Case) => results.readAll(testCase).filter(needsRerun);
  const failed = new Set(all.filter((testCase) => failuresOf(testCase).length > 0));
  if (failed.size === 0) throw new InputError("--rerun-failed: no case failed the last time that it ran");
  const sectionsOf = (testCase: Case) =>
    failuresOf(testCase).map(({ sections = [] }) => sectionKey(sections));
  return { ...asking((testCase) => failed.has(testCase)), sectionsOf };
}
