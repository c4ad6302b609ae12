import { constants, copyFileSync, readFileSync } from "node:fs";
import type { Content } from "../../../support/content.ts";
import { type FileStamp, isSameFile, isSameStamp, stampOfFile } from "../../../support/file-stamp.ts";
import { remove } from "../../../support/files.ts";
import { smallFileAt } from "../../../support/small-files.ts";
import { SMALL_OUTPUT_BYTES } from "../../../support/spool.ts";

/** The most that is copied of the baselines of other cases. A change to a further one is only noticed. */
const MOST_NEIGHBOUR_BYTES = 256 << 20;

/** A file as it was before an engine ran. */
export interface BaselineSnapshot {
  path: string;
  /** Both are unset where there was no file. */
  stamp?: FileStamp;
  copy?: Content;
  /** How many running cases hold it. */
  holders: number;
  /** Later cases will need it too. */
  isKept: boolean;
}

/** Whether a file is one case's alone, is that of its sibling cases too, or only lies where the case runs. */
export type Use = "own" | "shared" | "neighbour";

/** Copies of baseline files. Cases that need the same one share it. */
export class Snapshots {
  readonly #tempPath: () => string;
  readonly #latest = new Map<string, BaselineSnapshot>();
  #neighbourBytes = 0;

  constructor(tempPath: () => string) {
    this.#tempPath = tempPath;
  }

  take(path: string, use: Use): BaselineSnapshot {
    const stamp = stampOfFile(path);
    const known = this.#latest.get(path);
    const lacksCopy = use !== "neighbour" && stamp && !known?.copy;
    const snapshot = known && !lacksCopy && stillHolds(known, stamp) ? known : this.#make(path, stamp, use);
    snapshot.holders++;
    snapshot.isKept ||= use !== "own";
    return snapshot;
  }

  release(snapshot: BaselineSnapshot): void {
    const { path, copy, isKept } = snapshot;
    if (--snapshot.holders > 0 || isKept) return;
    if (this.#latest.get(path) === snapshot) this.#latest.delete(path);
    if (copy && "path" in copy) remove(copy.path);
  }

  #make(path: string, stamp: FileStamp | undefined, use: Use): BaselineSnapshot {
    const isNewNeighbour = use === "neighbour" && !this.#latest.get(path)?.copy;
    if (isNewNeighbour) this.#neighbourBytes += Number(stamp?.size ?? 0);
    const hasRoom = !isNewNeighbour || this.#neighbourBytes <= MOST_NEIGHBOUR_BYTES;
    const copy = stamp && hasRoom ? this.#copyOf(path, stamp) : undefined;
    const snapshot = { path, stamp, copy, holders: 0, isKept: false };
    this.#latest.set(path, snapshot);
    return snapshot;
  }

  #copyOf(path: string, { size }: FileStamp): Content | undefined {
    try {
      if (size <= SMALL_OUTPUT_BYTES) return { bytes: smallFileAt(path) ?? readFileSync(path) };
      const copy = this.#tempPath();
      copyFileSync(path, copy, constants.COPYFILE_FICLONE);
      return { path: copy };
    } catch {
      // Judging says why a baseline cannot be read. Without room for a copy, a change is still noticed.
      return undefined;
    }
  }
}

/** What a running engine has written into the file must not become the text that another case puts back. */
function stillHolds({ stamp, holders }: BaselineSnapshot, now?: FileStamp): boolean {
  return isSameStamp(stamp, now) || (holders > 0 && isSameFile(stamp, now));
}
