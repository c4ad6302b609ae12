import { realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "../../support/errors.ts";
import { isFile, relativePath } from "../../support/files.ts";
import { importModule, lineOfError } from "../../support/import-module.ts";
import { type JsonFile, readJsonFile } from "../../support/json-file.ts";
import { createProject, type Project } from "./project.ts";

export const CONFIG_NAMES = ["json", "ts", "js", "mjs"].map((ending) => `basecheck.config.${ending}`);

/** Loads the named config, or else the nearest one in `cwd` or above it. */
export async function loadProject(named?: string, cwd = process.cwd()): Promise<Project> {
  const path = findConfig(named, cwd);
  const file = relativePath(cwd, path);
  if (!isFile(path)) throw new InputError("there is no such config file", { file });
  const { value, placeOf, warnings } = /\.[cm]?[jt]s$/.test(path)
    ? await importConfig(path, file)
    : readJsonFile(path, file);
  return {
    ...(await createProject(realpathSync(dirname(path)), value, placeOf)),
    configPath: path,
    warnings,
  };
}

export function findsConfig(folder: string): boolean {
  const parent = dirname(folder);
  return (
    CONFIG_NAMES.some((name) => isFile(join(folder, name))) || (parent !== folder && findsConfig(parent))
  );
}

export function findConfig(named?: string, cwd = process.cwd()): string {
  if (named !== undefined) return resolve(cwd, named);
  for (let folder = cwd; ; folder = dirname(folder)) {
    const [name, second] = CONFIG_NAMES.filter((name) => isFile(join(folder, name)));
    if (second) throw new InputError(`${folder} has both ${name} and ${second}; keep one, or use --config`);
    if (name) return join(folder, name);
    if (folder === dirname(folder)) {
      throw new InputError(`no ${CONFIG_NAMES[0]} in this folder or above it; "basecheck init" writes one`);
    }
  }
}

async function importConfig(path: string, file: string): Promise<JsonFile> {
  let value: unknown;
  try {
    value = await (await importModule(path)).default;
  } catch (error) {
    throw new InputError(`cannot load it: ${messageOf(error)}`, { file, line: lineOfError(error, path) });
  }
  if (value === undefined) throw new InputError("the config must be the default export", { file });
  return { value, placeOf: () => ({ file }) };
}
