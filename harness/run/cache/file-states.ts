// What files hold, and whether they were touched, without reading each again for every case.

import { lstatSync, type Stats } from "node:fs";
import { hashOfData } from "../../support/content.ts";
import { hashOfFile } from "../../support/file-hashes.ts";
import { changeStampOf, statOf } from "../../support/file-stamp.ts";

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
    for (const file of files)
      contents.push(file.path, (file.stat?.mode ?? 0).toString(8), await contentOf(file));
    return {
      content: hashOfData(JSON.stringify(contents)),
      stamp: hashOfData(files.map(({ stamp }) => stamp).join("\n")),
      changedAt: files.reduce((latest, { changedAt }) => Math.max(latest, changedAt), 0),
    };
  }
}

/** A program may be runnable and yet not readable. */
async function contentOf({ path, stat, stamp }: StampedFile): Promise<string> {
  return stat ? hashOfFile(path, stat).catch(() => stamp) : stamp;
}

interface StampedFile {
  path: string;
  /** Of its target, if it is a link. */
  stat?: Stats;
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
    stat: stats.at(-1),
    stamp,
    changedAt: Math.max(...stats.map((stat) => stat?.ctimeMs ?? 0)),
  };
}
