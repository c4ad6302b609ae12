import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Project } from "../../project/config/project.ts";
import { ResultStore } from "../../store/results/store.ts";
import { isFolder } from "../../support/files.ts";

/** A set of results, and what reports call the run, build or folder that gave it. */
export interface NamedResults {
  name: string;
  store: ResultStore;
}

/** Where `calibrate` keeps its runs, one folder each, until it runs again. */
export const calibrationFolder = ({ state }: Project): string => join(state, "calibrate");

export function calibrationRuns(project: Project): ResultStore[] {
  const folder = calibrationFolder(project);
  return (isFolder(folder) ? readdirSync(folder) : []).map(
    (run) => new ResultStore(project, join(folder, run)),
  );
}
