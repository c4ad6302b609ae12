import { statSync } from "node:fs";
import { codeOf } from "./errors.ts";
/** Tells whether a file was written, without reading it. */
export interface FileStamp {
  inode: bigint;
  size: bigint;
  modifiedNs: bigint;
}

/** None where there is no file. A link is followed. */
export function stampOfFile(path: string): FileStamp | undefined {
  try {
    const stat = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stat?.isFile() ? { inode: stat.ino, size: stat.size, modifiedNs: stat.mtimeNs } : undefined;
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

export function isSameStamp(a?: FileStamp, b?: FileStamp): boolean {
  return a?.inode === b?.inode && a?.size === b?.size && a?.modifiedNs === b?.modifiedNs;
}
