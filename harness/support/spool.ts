import { closeSync, openSync, writeFileSync } from "node:fs";
import type { Content } from "./content.ts";

/** Up to this size an output stays in memory, where it costs no file of its own. */
export const SMALL_OUTPUT_BYTES = 1 << 16;

export interface SpoolOptions {
  /** How many bytes stay in memory. `SMALL_OUTPUT_BYTES` when unset. */
  room?: number;
  /** The path is in a folder that other users share, so the file must be new, and readable by us alone. */
  isPrivate?: boolean;
}

/** Gathers bytes as they come: in memory while they fit in `room`, and after that in the file at `path`. */
export class Spool {
  readonly #path: string;
  readonly #isPrivate: boolean;
  #room: number;
  #chunks: Uint8Array[] = [];
  #file?: number;
  #content?: Content;

  constructor(path: string, { room = SMALL_OUTPUT_BYTES, isPrivate = false }: SpoolOptions = {}) {
    this.#isPrivate = isPrivate;
    this.#path = path;
    this.#room = room;
  }

  get hasFile(): boolean {
    return this.#file !== undefined;
  }

  write(bytes: Uint8Array): void {
    this.#room -= bytes.length;
    this.#chunks.push(bytes);
    if (this.#room >= 0) return;
    this.#file ??= this.#isPrivate ? openSync(this.#path, "wx", 0o600) : openSync(this.#path, "w");
    for (const chunk of this.#chunks.splice(0)) writeFileSync(this.#file, chunk);
  }

  /** Gives all that was written. It may be called again. */
  close(): Content {
    if (this.#content) return this.#content;
    if (this.#file !== undefined) closeSync(this.#file);
    this.#content = this.hasFile ? { path: this.#path } : { bytes: Buffer.concat(this.#chunks) };
    return this.#content;
  }
}
