// The one way to replace a file: the new bytes go to a temporary file, which then takes the old one's name in one
// step. A crash or a full disk leaves the old file or the new one, whole.
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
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
}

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

class Replacement {
  readonly #target: string;
  readonly #tempPath: string;
  readonly #durable: boolean;
  readonly #file: number;
  #state: "open" | "closed" | "committed" = "open";

  constructor(target: string, { tempPath }: ReplaceOptions = {}) {
    this.#durable = tempPath === undefined;
    const old = this.#durable && existsSync(target) ? statSync(target) : undefined;
    this.#target = old ? realpathSync(target) : target;
    // One fixed name, so that the next write clears what a killed one left.
    this.#tempPath = tempPath ?? join(dirname(this.#target), `.${basename(this.#target)}.tmp`);
    if (this.#durable) {
      mkdirSync(dirname(this.#target), { recursive: true });
      remove(this.#tempPath);
    }
    this.#file = openSync(this.#tempPath, "wx", old?.mode);
  }

  write(bytes: Uint8Array | string): void {
    writeFileSync(this.#file, bytes);
  }

  commit(): void {
    if (this.#durable) fsyncSync(this.#file);
    this.#state = "closed";
    closeSync(this.#file);
    renameSync(this.#tempPath, this.#target);
    this.#state = "committed";
  }

  cleanUp(): void {
    if (this.#state === "open") closeSync(this.#file);
    if (this.#state !== "committed") remove(this.#tempPath);
  }
}
