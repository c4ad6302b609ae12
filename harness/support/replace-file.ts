// The one way to replace a file: the new bytes go to a temporary file, which then takes the old one's name in one
// step. A crash or a full disk leaves the old file or the new one, whole.

import {
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { remove, rename } from "./files.ts";

export interface ReplaceOptions {
  /**
   * A free path on the same disk, for a file that a run can make again, such as a result. Any number of processes may
   * then write at once, and none waits for the disk. When unset, the file is the user's: the caller must be its only
   * writer, a symbolic link is followed, and the permissions stay.
   */
  tempPath?: string;
  /** The file whose permissions a target gets that does not exist yet. When unset, the umask decides. */
  permissionsFrom?: string;
  /** Runs at the last moment, and may throw to keep the old file. */
  beforeRename?: () => void;
}

/** Where a user's file is written first. It is one fixed name, so that the next write clears what a killed one left. */
export function tempPathOf(target: string): string {
  const real = existsSync(target) ? realpathSync(target) : target;
  return join(dirname(real), `.${basename(real)}.tmp`);
}

export const isTempName = (name: string): boolean => /^\..+\.tmp$/.test(name);

export function replaceFile(target: string, bytes: Uint8Array | string, options?: ReplaceOptions): void {
  const replacement = new Replacement(target, options);
  try {
    replacement.write(bytes);
    replacement.commit();
  } finally {
    replacement.cleanUp();
  }
}

/** `replaceFile`, for content that may be too large to hold. */
export async function replaceFileInChunks(
  target: string,
  chunks: AsyncIterable<Uint8Array>,
  options?: ReplaceOptions,
): Promise<void> {
  const replacement = new Replacement(target, options);
  try {
    for await (const chunk of chunks) replacement.write(chunk);
    replacement.commit();
  } finally {
    replacement.cleanUp();
  }
}

/** A write to one page is not cut short by a kill. */
const PAGE_BYTES = 4096;

/**
 * Puts new JSON over a small file's old with one write, padded with blanks, and returns whether it could. On ext4 that
 * is over ten times as fast as a replacement. A reader at that very instant may see a mix, so it is only for a file
 * that a run can make again, and whose two versions mean the same.
 */
export function overwriteSmallJson(path: string, json: string): boolean {
  let file: number | undefined;
  try {
    file = openSync(path, constants.O_WRONLY | constants.O_NOFOLLOW);
    const { size, nlink } = fstatSync(file);
    const length = Math.max(size, Buffer.byteLength(json));
    // Its other names, as in a backup made of links, must keep their text.
    if (nlink !== 1 || length > PAGE_BYTES) return false;
    const bytes = Buffer.alloc(length, " ");
    bytes.write(json);
    return writeSync(file, bytes) === length;
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** The umask cuts the mode of a new file, and its group is the writer's. */
function copyPermissions({ uid, gid, mode }: Stats, file: number): void {
  const steps = [
    () => fchownSync(file, -1, gid),
    () => fchmodSync(file, mode),
    () => fchownSync(file, uid, -1),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Only root may give a file away, and some file systems have no permissions at all.
    }
  }
}

class Replacement {
  readonly #target: string;
  readonly #tempPath: string;
  readonly #durable: boolean;
  readonly #file: number;
  readonly #beforeRename?: () => void;
  #state: "open" | "closed" | "committed" = "open";

  constructor(target: string, { tempPath, permissionsFrom, beforeRename }: ReplaceOptions = {}) {
    this.#beforeRename = beforeRename;
    this.#durable = tempPath === undefined;
    const old = this.#durable && existsSync(target) ? statSync(target) : undefined;
    this.#target = old ? realpathSync(target) : target;
    this.#tempPath = tempPath ?? tempPathOf(target);
    if (this.#durable) {
      mkdirSync(dirname(this.#target), { recursive: true });
      remove(this.#tempPath);
    }
    const model = old ?? (permissionsFrom ? statSync(permissionsFrom, { throwIfNoEntry: false }) : undefined);
    this.#file = openSync(this.#tempPath, "wx", model?.mode);
    if (model) copyPermissions(model, this.#file);
  }

  write(bytes: Uint8Array | string): void {
    writeFileSync(this.#file, bytes);
  }

  commit(): void {
    if (this.#durable) fsyncSync(this.#file);
    this.#state = "closed";
    closeSync(this.#file);
    this.#beforeRename?.();
    rename(this.#tempPath, this.#target);
    this.#state = "committed";
  }

  cleanUp(): void {
    if (this.#state === "open") closeSync(this.#file);
    if (this.#state !== "committed") remove(this.#tempPath);
  }
}
