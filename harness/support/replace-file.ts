// The one way to replace a file: the new bytes go to a temporary file, which then takes the old one's name in one
// step. A crash or a full disk leaves the old file or the new one, whole.
import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { remove } from "./files.ts";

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
    renameSync(this.#tempPath, this.#target);
    this.#state = "committed";
  }

  cleanUp(): void {
    if (this.#state === "open") closeSync(this.#file);
    if (this.#state !== "committed") remove(this.#tempPath);
  }
}
