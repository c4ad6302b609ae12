import type { Case, Scenarios } from "../../project/case.ts";
import { loadProject } from "../../project/config/load.ts";
import type { Project } from "../../project/config/project.ts";
import { discover } from "../../project/discover.ts";
import { isFiltered, type Selection, select } from "./select.ts";

/** A project, all its scenarios, and the cases that a command is to work on. */
export interface Selected {
  project: Project;
  scenarios: Scenarios;
  cases: Case[];
  filtered: boolean;
}

export async function openSelection(
  selection: Selection,
  config?: string,
  cwd = process.cwd(),
): Promise<Selected> {
  return selectIn(await loadProject(config, cwd), selection, cwd);
}

export async function selectIn(project: Project, selection: Selection, cwd: string): Promise<Selected> {
  const scenarios = await discover(project);
  return {
    project,
    scenarios,
    cases: select(project, scenarios, selection, cwd),
    filtered: isFiltered(selection),
  };
}
