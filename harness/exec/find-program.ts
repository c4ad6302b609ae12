import { accessSync, constants } from "node:fs";
import { delimiter, resolve } from "node:path";
import { isFile } from "../support/files.ts";

/** The file that starting `program` would run: a path from `folder`, or a name on the search path. */
export function findProgram(
  program: string,
  folder: string,
  searchPath = process.env.PATH ?? "",
): string | undefined {
  const folders = /[\\/]/.test(program) ? [""] : searchPath.split(delimiter).filter(Boolean);
  // On Windows, a file without an ending is often a script for another system, beside the one that is meant.
  const needsEnding = process.platform === "win32" && !/\.(com|exe|bat|cmd)$/i.test(program);
  const endings = needsEnding ? [".com", ".exe", ".bat", ".cmd", ""] : [""];
  return folders
    .flatMap((searched) => endings.map((ending) => resolve(folder, searched, program + ending)))
    .find(canRun);
}

function canRun(path: string): boolean {
  try {
    // In this order, because most paths do not exist, and an exception is slow.
    if (!isFile(path)) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
