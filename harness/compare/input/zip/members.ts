// Reads the members of a zip archive. Each is unpacked and checked when its values are first asked for.
import { constants, crc32, inflateRawSync } from "node:zlib";
import { InflateRaw } from "minizlib";
import { InputError, messageOf } from "../../../support/errors.ts";
import { type ByteReader, CHUNK_BYTES } from "../byte-reader.ts";
import { spooledSync } from "../spooled.ts";
import type { Member } from "./directory.ts";

/** What does not fit in a few megabytes is unpacked to a temporary file. */
const MOST_GIB_ON_DISK = 16;
/** A piece of this size unpacks to at most 16 MiB. */
const PIECE_BYTES = 16 * 1024;

type Bytes = Pick<ByteReader, "read">;

export class Unzipper {
  /** Only one member is held at a time. */
  private current?: { member: Member; bytes: Bytes; close?: () => void };

  constructor(private readonly input: ByteReader) {}

  /** `slice` is for a header, as it unpacks no more than the start. */
  open(member: Member): Pick<ByteReader, "name" | "size" | "slice" | "read"> {
    if (member.isDeflated && member.size > MOST_GIB_ON_DISK * 2 ** 30) {
      const fault = `${member.name} unpacks to ${member.size} bytes, past the limit of ${MOST_GIB_ON_DISK} GiB`;
      throw new InputError(`${fault}; one that is not compressed may have any size`, {
        file: this.input.name,
      });
    }
    return {
      name: `${this.input.name}(${member.name})`,
      size: member.size,
      slice: (position, length) =>
        this.guarded(member, () => this.start(member, position + length)).subarray(position),
      read: (target, position) => this.bytesOf(member).read(target, position),
    };
  }

  /** Hands over a whole member piece by piece, and throws at the end if it was damaged. */
  copy(member: Member, write: (piece: Buffer) => void): void {
    const pieces = member.isDeflated ? this.inflated(member) : this.pieces(member, CHUNK_BYTES);
    this.guarded(member, () => {
      for (const piece of checked(member, pieces)) write(piece);
    });
  }

  close(): void {
    this.current?.close?.();
    this.current = undefined;
  }

  private start({ offset, packedSize, isDeflated }: Member, length: number): Buffer {
    if (!isDeflated) return this.input.slice(offset, length);
    for (let wanted = 256; ; wanted *= 2) {
      const packed = this.input.slice(offset, Math.min(wanted, packedSize));
      const bytes = inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: 2 ** 26 });
      if (bytes.length >= length) return bytes.subarray(0, length);
      // No packer needs so much room, and a damaged member must not be read whole.
      if (wanted >= Math.min(packedSize, 2 * length + 2 ** 16))
        throw new Error("it holds less than it declares");
    }
  }

  private bytesOf(member: Member): Bytes {
    if (this.current?.member === member) return this.current.bytes;
    this.close();
    this.current = this.guarded(member, () => {
      if (member.isDeflated) {
        const bytes = spooledSync(member.name, checked(member, this.inflated(member)));
        return { member, bytes, close: () => bytes.close() };
      }
      const check = checked(member, this.pieces(member, CHUNK_BYTES));
      while (!check.next().done);
      const read = (target: Buffer, position: number) => this.input.read(target, member.offset + position);
      return { member, bytes: { read } };
    });
    return this.current.bytes;
  }

  /** Each is valid until the next is asked for. */
  private *pieces({ offset, packedSize }: Member, length: number): Generator<Buffer> {
    const scratch = Buffer.allocUnsafe(Math.min(length, packedSize));
    for (let at = 0; at < packedSize; at += length) {
      const piece = scratch.subarray(0, packedSize - at);
      this.input.read(piece, offset + at);
      yield piece;
    }
  }

  /** Node's own streams are not synchronous. One that ends early is noticed by its size. */
  private *inflated(member: Member): Generator<Buffer> {
    const ready: Buffer[] = [];
    const inflate = new InflateRaw({});
    inflate.on("data", (chunk) => ready.push(chunk));
    inflate.on("error", (error) => {
      throw error;
    });
    try {
      for (const piece of this.pieces(member, PIECE_BYTES)) {
        inflate.write(piece);
        yield* ready.splice(0);
      }
    } finally {
      inflate.close();
    }
  }

  private guarded<Result>({ name }: Member, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`cannot unpack ${name}: ${messageOf(error)}`, { file: this.input.name });
    }
  }
}

function* checked(member: Member, chunks: Iterable<Buffer>): Generator<Buffer> {
  let [size, crc] = [0, 0];
  for (const chunk of chunks) {
    size += chunk.length;
    if (size > member.size) throw new Error("it holds more than it declares");
    if (chunk.length > 0) crc = crc32(chunk, crc);
    yield chunk;
  }
  if (size < member.size) throw new Error("it holds less than it declares");
  if (crc !== member.crc) throw new Error("it is damaged, as its checksum is wrong");
}
