// The only user of fast-glob. A folder is always taken literally, and a path goes into a pattern through `literalGlob`.

import { type Dirent, lstatSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import glob from "fast-glob";
import { codeOf } from "./errors.ts";
import { isFolder, staysInside } from "./files.ts";
import { readingsOf } from "./wildcard.ts";

/** Folders that hold none of a project's own files, and a glob for all that is in them. */
export const TOOL_FOLDERS = ["node_modules", ".git", ".basecheck"];
export const IN_TOOL_FOLDERS = `**/{${TOOL_FOLDERS.join(",")}}/**`;

const PLAIN_PATH = /^[\w./-]*$/;

export interface FindOptions {
  /** Globs for what to leave out. */
  ignore?: string[];
  /** Files when unset. */
  only?: "files" | "folders" | "both";
  /** Give whole paths, not those from the folder. */
  absolute?: boolean;
  /** Let `*` pass over names that start with a dot, as a shell does. When unset, they count like any other. */
  skipDotFiles?: boolean;
  /** Pass over folders that cannot be read. When unset, they are an error. */
  skipUnreadable?: boolean;
}

/**
 * What the patterns match in a folder, in a fixed order. A folder that does not exist has nothing. Links are followed,
 * except those that lead back to a folder on the way to them.
 */
export function findFiles(folder: string, patterns: string | string[], options: FindOptions = {}): string[] {
  const { ignore = [], only = "files", absolute = false, skipDotFiles, skipUnreadable = false } = options;
  const found = glob.sync([patterns].flat().flatMap(readingsOf), {
    cwd: folder,
    ignore: ignore.flatMap(readingsOf),
    absolute,
    onlyFiles: only === "files",
    onlyDirectories: only === "folders",
    dot: !skipDotFiles,
    suppressErrors: skipUnreadable,
    fs: FILE_SYSTEM,
  });
  return found.sort();
}

/** The glob that matches this path and nothing else, whatever characters it has. */
export function literalGlob(path: string): string {
  if (PLAIN_PATH.test(path)) return path;
  // fast-glob finds nothing below a folder with `\+` or `\@`, which need no escape, and it drops a bare double quote.
  return glob
    .convertPathToPattern(path)
    .replace(/\\([+@])/g, "$1")
    .replaceAll('"', '["]');
}

export function isGlob(pattern: string): boolean {
  return !PLAIN_PATH.test(pattern) && glob.isDynamicPattern(pattern);
}

/** Like `isGlob`, but what `literalGlob` escaped does not count. */
export function hasWildcards(pattern: string): boolean {
  return isGlob(pattern.replace(/\\.|\["\]/g, "_"));
}

/** fast-glob asks for entries with their types, and for nothing else that `readdirSync` offers. */
const FILE_SYSTEM = {
  readdirSync: fileAsMissing(readWithoutLoops as unknown as typeof readdirSync),
  lstatSync: fileAsMissing(lstatSync),
};

/** fast-glob passes over a folder that is missing, but throws at a file that stands where a pattern has a folder. */
function fileAsMissing<Read extends (...args: never[]) => unknown>(read: Read): Read {
  return ((...args) => {
    try {
      return read(...args);
    } catch (error) {
      throw codeOf(error) === "ENOTDIR" ? Object.assign(error as Error, { code: "ENOENT" }) : error;
    }
  }) as Read;
}

function readWithoutLoops(folder: string): Dirent[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.filter((entry) => !entry.isSymbolicLink() || !leadsBack(join(folder, entry.name)));
}

function leadsBack(link: string): boolean {
  if (!isFolder(link)) return false;
  const target = realpathSync(link);
  for (let path = link; path !== dirname(path); path = dirname(path)) {
    if (staysInside(relative(target, realpathSync(dirname(path))))) return true;
  }
  return false;
}
