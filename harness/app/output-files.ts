// Flags such as `--reporter junit=FILE` empty a file at once. A slip there must not cost a baseline or a scenario.

import { basename, resolve } from "node:path";
import type { Scenarios } from "../project/case.ts";
import { CONFIG_NAMES, loadProject } from "../project/config/load.ts";
import type { Project } from "../project/config/project.ts";
import { discover, scenarioPaths } from "../project/discover.ts";
import { InputFiles } from "../project/input-files.ts";
import { BaselineReaders } from "../store/baselines/readers.ts";
import { InputError } from "../support/errors.ts";
import { isFile } from "../support/files.ts";
import { linkChain, realPath } from "../support/links.ts";

/** A project that is open, or the `--config` of one that is not, and may be broken. */
export type ProjectSource = { project: Project; scenarios: Scenarios } | { config?: string };

const BASELINE_NAME = /\.p?base(\.gz)?($|\.(files|d)[\\/][^\\/]+$)/;

/** Throws if one of these files is a baseline or an input. Without `source`, only their names can tell. */
export async function checkOutputFiles(files: string[], source?: ProjectSource): Promise<void> {
  const roleInProject = source && files.some(isFile) ? await roleFinder(source) : undefined;
  for (const file of files) {
    const path = resolve(file);
    const role = (isFile(path) && roleInProject?.(path)) || roleByName(path);
    if (role) throw new InputError(`it is ${role}, and is not written over; name another file`, { file });
  }
}

function roleByName(path: string): string | undefined {
  const chain = linkChain(path);
  if (chain.some((entry) => BASELINE_NAME.test(entry))) return "named like a baseline";
  return chain.some((entry) => CONFIG_NAMES.includes(basename(entry))) ? "named like a config" : undefined;
}

async function roleFinder(source: ProjectSource): Promise<(path: string) => string | undefined> {
  // The command itself says why a project cannot be opened.
  const project = "project" in source ? source.project : await loadProject(source.config).catch(() => {});
  if (!project) {
    const config = "config" in source && source.config && realPath(resolve(source.config));
    return (path) => (realPath(path) === config ? "the config" : undefined);
  }
  const scenarios = "project" in source ? source.scenarios : await discover(project).catch(() => {});
  const included = new Set(scenarios ? [] : (await scenarioPaths(project).catch(() => [])).map(realPath));
  const inputs = new InputFiles(project, scenarios ?? new Map());
  const readers = new BaselineReaders(scenarios ?? new Map());
  return (path) => {
    const input = inputs.at(path);
    // A glob in `files` may well match the report of the last run.
    if (input?.declared === "by name") return input.role;
    if (included.has(realPath(path))) return "a scenario";
    const [reader] = readers.of(path);
    return reader && `a baseline of ${reader.testCase.id}`;
  };
}
