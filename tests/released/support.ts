import { readFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { newProject } from "../support/project.ts";

export const RELEASE = join(import.meta.dirname, "0.1.0");

export const releasedText = (path: string) => readFileSync(join(RELEASE, path), "utf8");

/** The files of one of the release's folders, by their paths below `into`. */
export function releasedFiles(folder: string, into = ".") {
  const names = glob.sync("**", { cwd: join(RELEASE, folder), dot: true });
  return Object.fromEntries(
    names.map((name) => {
      const bytes = readFileSync(join(RELEASE, folder, name));
      // Git ignores `.basecheck`, and a project makes a script only of text.
      const path = join(into, name.replace(/^dot-basecheck/, ".basecheck"));
      return [path, bytes.toString().startsWith("#!") ? bytes.toString() : bytes];
    }),
  );
}

/** A throwaway copy of one of the release's projects. */
export function releasedProject(folder: string) {
  const project = newProject(releasedFiles(folder));
  /** Gives the JSON report of a command, with each case's result and verdict by id. */
  const report = (env: Record<string, string>, ...args: string[]) => {
    const { code, stdout, stderr } = project.runWith({ env }, ...args, "--reporter", "json");
    if (stdout === "") throw new Error(`exit ${code}: ${stderr}`);
    const json = JSON.parse(stdout);
    const byId = Object.fromEntries(json.cases.map((result) => [result.id, result]));
    const verdicts = Object.fromEntries(json.cases.map((result) => [result.id, result.verdict]));
    return { ...json, code, byId, verdicts };
  };
  return { ...project, report };
}

/** A project less its code scenario, for which every command would start a worker. */
export function quickProject(folder = "reports") {
  const project = releasedProject(folder);
  project.remove("scenarios/code.scenario.js");
  return project;
}

/** What the release found in the project `results`, whose baselines have a VALUE of 1.5 and whose last run had 1.6. */
export const STORED_VERDICTS = {
  broken: "fail",
  "code#body/still": "pass",
  "code#body/moving": "diff",
  fresh: "new",
  log: "diff",
  "moved#s0": "pass",
  "moved#s1": "diff",
  rejected: "diff",
  same: "pass",
};
