import { allCases, type Case, type Scenarios } from "../../project/case.ts";
import { loadProject } from "../../project/config/load.ts";
import type { Project } from "../../project/config/project.ts";
import { discover } from "../../project/discover.ts";
import { checkCases } from "../../project/warnings/check-cases.ts";
import { describeWarnings, type Warning } from "../../project/warnings/warning.ts";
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

export async function openSelection(
  selection: Selection,
  config?: string,
  cwd = process.cwd(),
): Promise<Selected> {
  return selectIn(await loadProject(config, cwd), selection, cwd);
}

export async function selectIn(
  project: Project,
  selection: Selection,
  cwd: string,
  options?: { withHidden: boolean },
): Promise<Selected> {
  const found: Warning[] = [...(project.warnings ?? [])];
  const scenarios = await discover(project, (fault, place) => found.push({ fault, place }));
  const cases = select(project, scenarios, selection, cwd, options);
  const otherFiles = new Set([...scenarios.keys()].map(({ file }) => file));
  for (const { scenario } of cases) otherFiles.delete(scenario.file);
  const inSelectedFiles = allCases(scenarios).filter(({ scenario }) => !otherFiles.has(scenario.file));
  const warnings = describeWarnings([
    ...found.filter(({ place }) => !otherFiles.has(place.file)),
    ...checkCases(inSelectedFiles, project),
  ]);
  return { project, scenarios, cases, warnings, filtered: isFiltered(selection) };
}
