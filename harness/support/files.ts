import {
  chmodSync,
  constants,
  copyFileSync,
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { codeOf } from "./errors.ts";

/** The path from `folder` to `path` with forward slashes, as ids and reports spell it on every platform. */
export function relativePath(folder: string, path: string): string {
  const plain = path.startsWith(folder + sep) ? path.slice(folder.length + 1) : relative(folder, path);
  return sep === "/" ? plain : plain.replaceAll(sep, "/");
}

/** Whether a relative path stays inside the folder that it starts from, on every platform. */
export function staysInside(path: string): boolean {
  return !isAbsolute(path) && !/^([a-z]:)?[\\/]/i.test(path) && !path.split(/[\\/]/).includes("..");
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** Makes a folder and its parents. Node's own recursive form never returns for a path below /proc. */
export function makeFolders(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolders(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    if (!isFolder(path)) throw error;
  }
}

/** On Windows, a virus scanner, an indexer or a program that is just ending may hold a file for a moment. */
const RETRIES = process.platform === "win32" ? 8 : 0;
const RETRY_MS = 25;

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: RETRIES, retryDelay: RETRY_MS });
}

export function rename(from: string, to: string, retries = RETRIES): void {
  for (let retry = 1; ; retry++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (retry > retries || !["EPERM", "EBUSY", "EACCES"].includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retry * RETRY_MS);
    }
  }
}

/** Gives a file that is never changed again a second name, without copying where the file system allows. */
export function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
  }
}

/** A copy, so that no engine can change the original; and a writable one, so that it can be replaced. */
export function copyInto(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  rmSync(to, { force: true });
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  chmodSync(to, statSync(to).mode | 0o200);
}

/** Whether a relative path has a file or folder whose name starts with a dot. */
export function isHiddenPath(path: string): boolean {
  return /(^|\/)\.(?!\.?(\/|$))/.test(path);
}

/** Moves a file with its times, also to another disk. */
export function moveFile(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  try {
    rename(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    cpSync(from, to, { preserveTimestamps: true });
    remove(from);
  }
}
