import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fstatSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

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

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** Gives a file that is never changed again a second name, without copying where the file system allows. */
export function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
  }
}

/** Up to `length` bytes from the start or the end of a file. */
export function readEdge(path: string, edge: "start" | "end", length: number): Buffer {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const buffer = Buffer.allocUnsafe(Math.min(size, length));
    return buffer.subarray(
      0,
      readSync(file, buffer, { position: edge === "end" ? size - buffer.length : 0 }),
    );
  } finally {
    closeSync(file);
  }
}

/**
 * Replaces a file in one step, so that a crash or a full disk leaves the old file or the new one, whole.
 * The caller must be the only writer. A symbolic link is followed, and the permissions stay.
 */
export async function replaceFile(
  target: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  const exists = existsSync(target);
  const path = exists ? realpathSync(target) : target;
  // One fixed name, so that the next write clears what a killed one left.
  const tempPath = join(dirname(path), `.${basename(path)}.tmp`);
  mkdirSync(dirname(path), { recursive: true });
  remove(tempPath);
  try {
    const file = openSync(tempPath, "wx", exists ? statSync(path).mode : undefined);
    try {
      for await (const chunk of chunks) writeFileSync(file, chunk);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(tempPath, path);
  } catch (error) {
    remove(tempPath);
    throw error;
  }
}
