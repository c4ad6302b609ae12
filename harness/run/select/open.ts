import { allCases, type Case, type Scenarios } from "../../project/case.ts";
import { loadProject } from "../../project/config/load.ts";
import type { Project, Suite } from "../../project/config/project.ts";
import { discover } from "../../project/discover.ts";
import { checkCases } from "../../project/warnings/check-cases.ts";
import { describeWarnings, type Warning } from "../../project/warnings/warning.ts";
import { InputError } from "../../support/errors.ts";
import { wildcard } from "../../support/wildcard.ts";
import { hasUnknownDependency } from "../plan.ts";
import { withSuitesSetUp } from "../suite-steps.ts";
import { isFiltered, type Selection, select } from "./select.ts";

/** A project, all its scenarios, and the cases that a command is to work on. */
export interface Selected {
  project: Project;
  scenarios: Scenarios;
  cases: Case[];
  filtered: boolean;
  /** Of settings and options that may not do what they seem to. */
  warnings?: string[];
}

export interface SelectOptions {
  withHidden?: boolean;
  /** Results folders from elsewhere, in which `--cause` looks too. */
  otherResults?: string[];
  /** For a command that works on baselines: it leaves out the suites that have none, and so need not build them. */
  forBaselines?: boolean;
  /** Ends a set-up that builds a suite's programs. */
  signal?: AbortSignal;
}

export async function openSelection(
  selection: Selection,
  config?: string,
  cwd = process.cwd(),
): Promise<Selected> {
  return selectIn(await loadProject(config, cwd), selection, cwd);
}

export function selectIn(
  project: Project,
  selection: Selection,
  cwd: string,
  options?: SelectOptions,
): Promise<Selected> {
  return withSelection(project, selection, cwd, async (selected) => selected, options);
}

/** For a command that goes on to run the cases: a suite that discovery had to set up stays so until `work` ends. */
export function withSelection<Result>(
  project: Project,
  selection: Selection,
  cwd: string,
  work: (selected: Selected) => Promise<Result>,
  options: SelectOptions = {},
): Promise<Result> {
  const isNamed = ({ name }: Suite) =>
    !selection.suites?.length || selection.suites.some((pattern) => wildcard(pattern).test(name));
  const isNeeded = (suite: Suite) =>
    options.forBaselines && suite.traits.judgesItself ? false : !suite.traits.asksPrograms || isNamed(suite);
  const needed = project.suites.filter(isNeeded);
  const leftOut = project.suites.filter((suite) => !isNeeded(suite));

  const withSetUp = (suites: Suite[], then: () => Promise<Result>) =>
    withSuitesSetUp(suites.filter(asksPrograms), then, options.signal);
  const search = (suites: Suite[], added: Suite[]): Promise<Result> =>
    withSetUp(added, async () => {
      const found: Warning[] = [...(project.warnings ?? [])];
      const scenarios = await discover(project, (fault, place) => found.push({ fault, place }), suites);
      if (suites.length < project.suites.length && hasUnknownDependency(scenarios))
        return search(project.suites, leftOut);
      const cases = selectWithHint(project, scenarios, selection, cwd, options);
      const warnings = warningsFor(cases, found, scenarios, project);
      return work({ project, scenarios, cases, warnings, filtered: isFiltered(selection) });
    });
  return search(needed, needed);
}

/** Every scenario of the project, with those whose programs have to be built first. */
export function discoverAll(project: Project): Promise<Scenarios> {
  const { suites } = project;
  return withSuitesSetUp(suites.filter(asksPrograms), () => discover(project, undefined, suites));
}

const asksPrograms = ({ traits }: Suite) => traits.asksPrograms;

function selectWithHint(
  project: Project,
  scenarios: Scenarios,
  selection: Selection,
  cwd: string,
  options: SelectOptions,
): Case[] {
  const without = options.forBaselines ? project.suites.filter(({ traits }) => traits.judgesItself) : [];
  if (without.length === 0) return select(project, scenarios, selection, cwd, options);
  const names = without.map(({ name }) => `"${name}"`).join(", ");
  const hint = `the cases of ${names} have no baselines, so this command leaves them out`;
  if (without.length === project.suites.length) throw new InputError(hint);
  try {
    const withBaselines = new Map([...scenarios].filter(([scenario]) => !scenario.judgesItself));
    return select(project, withBaselines, selection, cwd, options);
  } catch (error) {
    if (error instanceof InputError) error.message += ` (${hint})`;
    throw error;
  }
}

function warningsFor(cases: Case[], found: Warning[], scenarios: Scenarios, project: Project): string[] {
  const otherFiles = new Set([...scenarios.keys()].map(({ file }) => file));
  for (const { scenario } of cases) otherFiles.delete(scenario.file);
  const inSelectedFiles = allCases(scenarios).filter(({ scenario }) => !otherFiles.has(scenario.file));
  return describeWarnings([
    ...found.filter(({ place }) => !otherFiles.has(place.file)),
    ...checkCases(inSelectedFiles, project),
  ]);
}
