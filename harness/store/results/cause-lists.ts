// The ids of the cases that failed for one cause, under a short name for `--cause`. The name is a hash of the ids, so it
// means the same cases whatever runs later.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { hashOfData } from "../../support/content.ts";
import { InputError, isSystemError } from "../../support/errors.ts";
import { isFile, makeFolders, remove } from "../../support/files.ts";
import { replaceFile } from "../../support/replace-file.ts";
import type { ResultStore } from "./store.ts";

const FOLDER = "@causes";
const VERSION = 1;
const MOST_LISTS = 200;

const nameOf = (ids: unknown): string => hashOfData(JSON.stringify(ids)).slice(0, 7);

/** Returns the list's name. */
export function saveCauseList(store: ResultStore, cases: string[]): string {
  const ids = cases.toSorted();
  const name = nameOf(ids);
  const folder = join(store.folder, FOLDER);
  try {
    makeFolders(folder);
    replaceFile(join(folder, `${name}.json`), JSON.stringify({ version: VERSION, ids }));
    const lists = readdirSync(folder).map((file) => join(folder, file));
    if (lists.length > MOST_LISTS) removeOlderHalf(lists);
  } catch (error) {
    // A full disk must not stop the reports. `--cause` then says that it has no such list.
    if (!isSystemError(error) && !(error instanceof InputError)) throw error;
  }
  return name;
}

function removeOlderHalf(paths: string[]): void {
  const newestFirst = paths
    .map((path) => ({ path, time: statSync(path).mtimeMs }))
    .sort((a, b) => b.time - a.time);
  for (const { path } of newestFirst.slice(MOST_LISTS / 2)) remove(path);
}

/** The list, from the first of these results folders that has it. */
export function readCauseList(name: string, folders: string[]): string[] {
  const file = folders.map((folder) => join(folder, FOLDER, `${name}.json`)).find(isFile);
  if (!file)
    throw new InputError(
      `--cause ${name}: these results have no such list; it is kept with those of the run that named it`,
    );
  try {
    const { version, ids } = JSON.parse(readFileSync(file, "utf8"));
    if (version === VERSION && nameOf(ids) === name) return ids;
  } catch {
    // The error below serves for this too.
  }
  throw new InputError("it is damaged, or from a later release; run the cases again", { file });
}
