import { readFileSync } from "node:fs";
import { newProject } from "./project.ts";

/** An engine that runs each scenario as a shell script, so that a test can say in one line what it does. */
export const SHELL = { command: ["sh", "{input}"] };

/** A project with one suite. Files named `NAME.in` go to scenarios/, and `NAME.base` to baselines/. */
export function suite(files = {}, settings = {}, top = {}) {
  const folderOf = (name) => ({ in: "scenarios/", base: "baselines/" })[name.split(".").at(-1)] ?? "";
  const placed = (more) =>
    Object.fromEntries(Object.entries(more).map(([name, it]) => [folderOf(name) + name, it]));
  const config = (more) => ({
    "basecheck.config.json": { ...top, suites: [{ name: "main", engine: SHELL, ...more }] },
  });
  const project = newProject({ ...config(settings), ...placed(files) });
  /** Runs, and gives the JSON report, with each case's result and verdict by id. */
  const report = (...args) => {
    const { code, stdout, stderr } = project.run("run", "--reporter", "json", ...args);
    if (stdout === "") throw new Error(`exit ${code}: ${stderr}`);
    const json = JSON.parse(stdout);
    // A command that gives up prints its message, and reports it as a fault.
    if (code === 2 && json.faults.length > 0 && stderr !== "") throw new Error(`exit ${code}: ${stderr}`);
    const byId = (valueOf) => Object.fromEntries(json.cases.map((result) => [result.id, valueOf(result)]));
    return { code, ...json, byId: byId((result) => result), verdicts: byId((result) => result.verdict) };
  };
  return {
    ...project,
    report,
    put: (more) => project.write(placed(more)),
    configure: (more) => project.write(config(more)),
    verdicts: (...args) => report(...args).verdicts,
    list: (...args) =>
      project
        .run("list", ...args)
        .stdout.split("\n")
        .filter(Boolean),
  };
}

export function isAlive(pid) {
  try {
    return process.kill(Number(pid), 0) && !/\) Z /.test(statOf(pid));
  } catch {
    return false;
  }
}

/** A container may have nobody to collect an ended orphan, which then still answers to its id. */
function statOf(pid) {
  return process.platform === "linux" ? readFileSync(`/proc/${Number(pid)}/stat`, "utf8") : "";
}
