// Results from elsewhere, as a CI service hands them out: a folder, or a zip file.

import { basename, dirname, join, resolve } from "node:path";
import { unpackZip } from "../compare/input/zip/unpack.ts";
import { InputError } from "../support/errors.ts";
import { isFile, isFolder } from "../support/files.ts";
import { entriesOf } from "../support/links.ts";
import { lastingPath } from "../support/temp-folder.ts";
import { JOURNAL } from "./shards/journal.ts";

/** An artefact may hold the results folder, or `.basecheck`, or the project around it. */
const BELOW = [".basecheck/results", "results"];

/** A folder in one of those three forms, and what messages call it. */
export interface ArtefactFolder {
  folder: string;
  name: string;
}

let unpacked = 0;

/** The results folder of an artefact that holds one run. */
export function resultsIn(given: string): string {
  const found = foldersIn(given);
  const [{ folder } = { folder: given }] = found;
  if (found.length > 1)
    throw new InputError(
      `it holds ${found.length} sets of results; unpack it and name one, or "basecheck merge" them if they are shards`,
      { file: given },
    );
  return resolve(resultsBelow(folder) ?? folder);
}

/** A zip file is unpacked into a temporary folder, and may hold several shards. */
export function foldersIn(given: string): ArtefactFolder[] {
  if (!isFile(given) && !isFolder(given))
    throw new InputError("there is no such folder or zip file", { file: given });
  const outer = isFile(given) ? foldersInZip(given, given) : [{ folder: given, name: given }];
  // Results are zipped before an upload to GitHub, which refuses some file names, and then zips them once more.
  return outer.flatMap(({ folder, name }) => {
    const zips = resultsBelow(folder) ? [] : zipsIn(folder);
    return zips.length > 0
      ? zips.flatMap((zip) => foldersInZip(join(folder, zip), join(name, zip)))
      : { folder, name };
  });
}

const resultsBelow = (folder: string) => BELOW.map((below) => join(folder, below)).find(isFolder);

function zipsIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) =>
    entry.isFile() && /\.zip$/i.test(entry.name) ? entry.name : [],
  );
}

/** No verdict rests on the folder that is kept of a failed case. */
const isInKeptFolder = (name: string): boolean => name.includes(".work/");

function foldersInZip(file: string, name: string): ArtefactFolder[] {
  const top = join(lastingPath(`artefact${++unpacked}`), basename(file));
  const names = unpackZip(file, top, isInKeptFolder).filter((member) => !isInKeptFolder(member));
  const shards = names.filter((member) => basename(member) === JOURNAL).map(dirname);
  const projects = names.flatMap((member) => /^(|.*?\/)\.basecheck\/results\//.exec(member)?.[1] ?? []);
  const roots = [...new Set([shards, projects].find(({ length }) => length > 0) ?? [""])];
  return roots.map((root) => ({ folder: join(top, root), name: roots.length > 1 ? join(name, root) : name }));
}
