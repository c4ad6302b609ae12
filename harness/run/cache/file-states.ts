// What files hold, and whether they were touched, without reading each again for every case.

import { lstatSync } from "node:fs";
import { hashOf, hashOfData } from "../../support/content.ts";
import { changeStampOf, statOf } from "../../support/file-stamp.ts";

/** The coarsest file systems keep times to two seconds, so a younger file could change again unseen. */
export const COARSEST_CLOCK_MS = 2000;
/** A reading is used again for this many times as long as it took, which bounds the cost of a large set of files. */
const READING_LIFE = 20;

export interface FilesState {
  /** A hash of the files' names, permissions and bytes. */
  content: string;
  /** A hash that changes with every write, even one that puts the old bytes back. */
  stamp: string;
  /** When the last of them was written, in milliseconds. */
  changedAt: number;
}

export class FileStates {
  readonly #hashes = new Map<string, { stamp: string; hash: Promise<string> }>();
  readonly #readings = new Map<unknown, { state: Promise<FilesState>; goodUntil: number }>();

  /** The state of the files that `list` gives. Unless it must be `fresh`, a recent reading under `key` will do. */
  of(key: unknown, list: () => string[], { fresh = false } = {}): Promise<FilesState> {
    const started = performance.now();
    const last = this.#readings.get(key);
    if (last && !fresh && started < last.goodUntil) return last.state;
    const files = list().map(stamped);
    const now = performance.now();
    const state = this.#read(files);
    this.#readings.set(key, { state, goodUntil: now + READING_LIFE * (now - started) });
    return state;
  }

  async #read(files: StampedFile[]): Promise<FilesState> {
    const contents: string[] = [];
    for (const file of files) contents.push(file.path, file.mode.toString(8), await this.#hashOf(file));
    return {
      content: hashOfData(JSON.stringify(contents)),
      stamp: hashOfData(files.map(({ stamp }) => stamp).join("\n")),
      changedAt: files.reduce((latest, { changedAt }) => Math.max(latest, changedAt), 0),
    };
  }

  #hashOf({ path, stamp, changedAt }: StampedFile): Promise<string> {
    const known = this.#hashes.get(path);
    if (known?.stamp === stamp) return known.hash;
    // A program may be runnable and yet not readable.
    const hash = hashOf({ path }).catch(() => stamp);
    if (Math.abs(Date.now() - changedAt) > COARSEST_CLOCK_MS) this.#hashes.set(path, { stamp, hash });
    return hash;
  }
}

interface StampedFile {
  path: string;
  mode: number;
  stamp: string;
  changedAt: number;
}

/** A link counts as well as its target, since it may be pointed elsewhere and back. */
function stamped(path: string): StampedFile {
  const own = lstatSync(path, { throwIfNoEntry: false });
  const stats = own?.isSymbolicLink() ? [own, statOf(path)] : [own];
  const stamp = stats.map(changeStampOf).join();
  return {
    path,
    mode: stats.at(-1)?.mode ?? 0,
    stamp,
    changedAt: Math.max(...stats.map((stat) => stat?.ctimeMs ?? 0)),
  };
}
