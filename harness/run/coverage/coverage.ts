import { basename, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { baseEnvironment } from "../../exec/environment.ts";
import { Workspace } from "../../exec/workspace.ts";
import { CONFIG_NAMES } from "../../project/config/load.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { relativePath, remove } from "../../support/files.ts";
import { replaceFile } from "../../support/replace-file.ts";
import { printableLine } from "../../support/text.ts";
import type { Selected } from "../select/open.ts";
import { lcovOf, tableOf } from "./format.ts";
import { readCoverage } from "./gather.ts";

const NO_COVERAGE =
  "no coverage: no JavaScript or TypeScript of an engine ran to its end in a Node process with our NODE_OPTIONS";

/** Measures the Node processes that `run` starts, writes an lcov file, and prints a table. */
export async function withCoverage<Result>(
  selected: Selected,
  run: () => Promise<Result>,
  output: { write(text: string): unknown },
): Promise<Result> {
  const { project } = selected;
  const lcov = join(project.state, "coverage", "lcov.info");
  const nameOf = (path: string) => relativePath(project.root, path);
  const workspace = new Workspace(project);
  try {
    remove(lcov);
    const result = await withProbe(workspace.folder, run);
    const { files, warnings } = await readCoverage(workspace.folder, engineFilter(selected));
    const lines = (files.length > 0 ? warnings : [...warnings, NO_COVERAGE]).map((warning) =>
      printableLine(`warning: ${warning}`),
    );
    if (files.length > 0) {
      try {
        replaceFile(lcov, files.map((file) => lcovOf(file, nameOf(file.path))).join(""));
      } catch (error) {
        throw new InputError(`cannot write it: ${causeOf(error)}`, { file: nameOf(lcov) });
      }
      lines.push(...tableOf(files, nameOf), `lcov: ${nameOf(lcov)}`);
    }
    output.write(`\n${lines.join("\n")}\n`);
    return result;
  } finally {
    workspace.close();
  }
}

async function withProbe<Result>(folder: string, run: () => Promise<Result>): Promise<Result> {
  const env = baseEnvironment();
  const { NODE_OPTIONS, BASECHECK_COVERAGE } = env;
  const probe = `--import=${import.meta.resolve("#dist/coverage-probe.js")}`;
  env.NODE_OPTIONS = `${probe} ${NODE_OPTIONS ?? ""}`;
  env.BASECHECK_COVERAGE = folder;
  try {
    return await run();
  } finally {
    env.NODE_OPTIONS = NODE_OPTIONS;
    env.BASECHECK_COVERAGE = BASECHECK_COVERAGE;
  }
}

/** Tells an engine's source from packages, scenarios, the config and the harness. */
function engineFilter({ project, scenarios, cases }: Selected): (source: string, script: string) => boolean {
  const own = (folder: string) => fileURLToPath(new URL(folder, import.meta.resolve("#dist/cli.js")));
  const bundle = own(".");
  const study = own("../engine/");
  const usesStudy = cases.some(({ scenario }) => scenario.suite.engine === "study");
  const inputs = new Set([...scenarios.keys()].map(({ path }) => path));
  return (source, script) => {
    if (source.endsWith(".json")) return false;
    if (script.startsWith(bundle)) return usesStudy && source.startsWith(study);
    const isOurs =
      inputs.has(source) || CONFIG_NAMES.includes(basename(source)) || source.startsWith(project.state + sep);
    return !isOurs && !source.split(sep).includes("node_modules");
  };
}
