import { existsSync, mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { remove } from "./files.ts";

/** Lends `work` a source of free paths in a temporary folder, which is gone afterwards. */
export async function withTempFolder<Result>(
  work: (tempPath: () => string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "basecheck-"));
  let count = 0;
  try {
    return await work(() => join(folder, String(++count)));
  } finally {
    remove(folder);
  }
}

let lastingFolder: string | undefined;

/** A path in a temporary folder that is removed when the process ends. */
export function lastingPath(name: string): string {
  // A system may clean its temporary folder during a long watch.
  if (lastingFolder === undefined || !existsSync(lastingFolder)) {
    const folder = mkdtempSync(join(tmpdir(), "basecheck-"));
    process.once("exit", () => remove(folder));
    lastingFolder = folder;
  }
  return join(lastingFolder, name);
}

/** Makes a folder at a free path. */
export function folderAt(path: string): string {
  mkdirSync(path);
  return path;
}
