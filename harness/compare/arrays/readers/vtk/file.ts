import { InputError } from "../../../../support/errors.ts";
import type { ByteReader } from "../../../input/byte-reader.ts";
import { BlockCache } from "./column.ts";

/** How much of a file is looked at, or decoded, at a time. */
export const BLOCK_BYTES = 64 * 1024;

/** The bytes of a file from one offset to before another. */
export interface Span {
  from: number;
  to: number;
}

export const isBlank = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);

/** An open VTK file, with the searches that both of its formats need. */
export class VtkFile {
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(
    readonly input: ByteReader,
    readonly cache = new BlockCache(),
  ) {}

  /** Some bytes from `at` on: at least `least`, unless the file ends. */
  bytesAt(at: number, least = 1): Buffer {
    if (at < this.#windowStart || at + least > this.#windowStart + this.#window.length) {
      this.#window = this.input.slice(at, Math.max(least, BLOCK_BYTES));
      this.#windowStart = at;
    }
    return this.#window.subarray(at - this.#windowStart);
  }

  bytesOf({ from, to }: Span): Buffer {
    return this.bytesAt(from, to - from).subarray(0, to - from);
  }

  has(text: string, at: number): boolean {
    return this.bytesAt(at, text.length).toString("latin1", 0, text.length) === text;
  }

  /** Where `text` next starts, or the size of the file. */
  find(text: string, from: number): number {
    for (let at = from; at + text.length <= this.input.size; ) {
      const bytes = this.bytesAt(at, text.length);
      const index = bytes.indexOf(text);
      if (index >= 0) return at + index;
      at += bytes.length - text.length + 1;
    }
    return this.input.size;
  }

  /** Where the next byte that is not blank lies, or the size of the file. */
  skipBlanks(from: number): number {
    for (let at = from; at < this.input.size; ) {
      const bytes = this.bytesAt(at);
      const index = bytes.findIndex((byte) => !isBlank(byte));
      if (index >= 0) return at + index;
      at += bytes.length;
    }
    return this.input.size;
  }

  /** An error that names the file, and the line that holds the byte `at`. */
  fault(text: string, at?: number): InputError {
    if (at === undefined) return new InputError(text, { file: this.input.name });
    let line = 1;
    for (let end = this.find("\n", 0); end < Math.min(at, this.input.size); end = this.find("\n", end + 1))
      line++;
    return new InputError(text, { file: this.input.name, line });
  }
}

/** A piece of a file's text, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
