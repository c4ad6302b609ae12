import { delimiter } from "node:path";
import { newProject } from "../../../support/project.ts";

/** Stands for Dakota. It runs its input as a shell script, in which `best 1.5e+00` prints a result. */
export const FAKE_DAKOTA = `#!/bin/sh
best() { echo "<<<<< Best parameters          ="; for value; do echo "    $value x"; done; echo; }
for last; do :; done
. "./$last"
`;

/** What is extracted of `best`. */
export const best = (...values) =>
  `<<<<< Best parameters          =\n${values.map((value) => `    ${value} x\n`).join("")}`;

/** A baseline in which each subtest gave one of these texts. */
export const succeeded = (...texts) => texts.map((text, n) => `Test Number ${n} succeeded\n${text}`).join("");

/** A folder of Dakota tests, with the fake on the PATH. */
export function dakotaFolder(files = {}) {
  const project = newProject({ "bin/dakota": FAKE_DAKOTA, ...files });
  const runWith = (env, ...args) =>
    project.runWith({ env: { PATH: project.path("bin") + delimiter + process.env.PATH, ...env } }, ...args);
  const dakotaWith = (env, ...args) => {
    if (project.exists("dakota_diffs.out")) project.remove("dakota_diffs.out");
    const ending = runWith(env, "dakota", ...args);
    return {
      ...ending,
      diffs: project.exists("dakota_diffs.out") ? project.read("dakota_diffs.out") : undefined,
    };
  };
  return {
    ...project,
    run: (...args) => runWith({}, ...args),
    dakota: (...args) => dakotaWith({}, ...args),
    dakotaWith,
  };
}
