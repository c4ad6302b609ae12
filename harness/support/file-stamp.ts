import { type Stats, statSync } from "node:fs";
import { codeOf } from "./errors.ts";

/** Tells whether a file was written, without reading it. */
export interface FileStamp {
  inode: bigint;
  createdNs: bigint;
  size: bigint;
  modifiedNs: bigint;
}

/** None where there is no file. A link is followed. */
export function stampOfFile(path: string): FileStamp | undefined {
  try {
    const stat = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stat?.isFile()
      ? { inode: stat.ino, createdNs: stat.birthtimeNs, size: stat.size, modifiedNs: stat.mtimeNs }
      : undefined;
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Whether it is still that file, changed or not, and no new one in its place. A new one often gets the freed inode. */
export function isSameFile(a?: FileStamp, b?: FileStamp): boolean {
  return a?.inode === b?.inode && a?.createdNs === b?.createdNs;
}

export function isSameStamp(a?: FileStamp, b?: FileStamp): boolean {
  return a?.inode === b?.inode && a?.size === b?.size && a?.modifiedNs === b?.modifiedNs;
}

/** For a path that may be no path at all, such as a word of a command: any fault means that nothing is there. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Stricter than a `FileStamp`: it also changes with a write that puts the old time back, a new mode or a new link. */
export function changeStampOf(stat: Stats | undefined): string {
  return stat ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : "none";
}

/** Some file systems keep times to two seconds. Those that keep fractions take them from a clock of up to 16 ms a tick. */
const COARSE_CLOCK_MS = 2000;
const FINE_CLOCK_MS = 100;

/** Whether any further write must change the stamp. One in the same tick of the disk's clock as the last would not. */
export function hasSettled({ mtimeMs, ctimeMs }: Stats): boolean {
  const keepsFractions = mtimeMs % 1000 !== 0 && ctimeMs % 1000 !== 0;
  return Math.abs(Date.now() - ctimeMs) > (keepsFractions ? FINE_CLOCK_MS : COARSE_CLOCK_MS);
}
