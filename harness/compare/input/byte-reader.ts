import { closeSync, readSync } from "node:fs";
import { causeOf, InputError } from "../../support/errors.ts";

export const CHUNK_BYTES = 256 * 1024;

/** Long work that pauses now and then, so that one implementation serves both `compare` and `compareSync`. */
export type Work<Result = void> = Generator<void, Result>;

/** How often such work pauses as it reads rows or cells. */
export const ITEMS_PER_PAUSE = 4096;

/** A file that all threads can read for as long as its owner keeps it open. */
export interface OpenFile {
  name: string;
  size: number;
  descriptor: number;
}

/** Bytes that can be read at any position and more than once: in memory, or in an open file. */
export class ByteReader {
  constructor(
    readonly name: string,
    readonly size: number,
    private readonly store: Buffer | number,
  ) {}

  static of(name: string, bytes: Uint8Array): ByteReader {
    return new ByteReader(name, bytes.length, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }

  static ofOpen({ name, size, descriptor }: OpenFile): ByteReader {
    return new ByteReader(name, size, descriptor);
  }

  /** Undefined for bytes in memory. */
  get openFile(): OpenFile | undefined {
    const { name, size, store } = this;
    return typeof store === "number" ? { name, size, descriptor: store } : undefined;
  }

  /** Copies bytes from a position into `target`, until either ends. Returns how many. */
  read(target: Buffer, position: number): number {
    const wanted = Math.max(0, Math.min(target.length, this.size - position));
    if (typeof this.store !== "number") return wanted && this.store.copy(target, 0, position);
    try {
      for (let filled = 0; filled < wanted; ) {
        const count = readSync(this.store, target, filled, wanted - filled, position + filled);
        if (count === 0) throw new Error("it shrank while it was being compared");
        filled += count;
      }
    } catch (error) {
      throw unreadable(this.name, error);
    }
    return wanted;
  }

  /** Up to `length` bytes, which the caller must not change. `scratch` saves allocating room for them. */
  slice(position: number, length: number, scratch?: Buffer): Buffer {
    if (typeof this.store !== "number") return this.store.subarray(position, position + length);
    const target = scratch ?? Buffer.allocUnsafe(Math.min(length, this.size));
    return target.subarray(0, this.read(target, position));
  }

  /** The bytes in order. Each chunk is valid until the next is asked for. */
  *chunks(): Generator<Buffer, undefined> {
    const scratch = typeof this.store === "number" ? Buffer.allocUnsafe(CHUNK_BYTES) : undefined;
    for (let at = 0; at < this.size; at += CHUNK_BYTES) yield this.slice(at, CHUNK_BYTES, scratch);
  }

  close(): void {
    if (typeof this.store === "number") closeSync(this.store);
  }
}

export function unreadable(file: string, error: unknown): InputError {
  return error instanceof InputError ? error : new InputError(`cannot read it: ${causeOf(error)}`, { file });
}

/** The offset of the first byte that differs or that one side lacks; undefined when there is none. */
export function* firstUnequalByte(base: ByteReader, tst: ByteReader): Work<number | undefined> {
  const tstChunks = tst.chunks();
  let offset = 0;
  for (const chunk of base.chunks()) {
    const tstChunk = tstChunks.next().value ?? Buffer.alloc(0);
    if (!chunk.equals(tstChunk)) {
      const index = chunk.findIndex((byte, at) => byte !== tstChunk[at]);
      return offset + (index < 0 ? chunk.length : index);
    }
    offset += chunk.length;
    if (offset < base.size) yield;
  }
  return base.size === tst.size ? undefined : offset;
}
