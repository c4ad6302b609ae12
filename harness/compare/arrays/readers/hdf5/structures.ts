// The few things that we need of an HDF5 file and h5wasm does not tell, read as its format's specification lays them out.
import type { ByteReader } from "../../../input/byte-reader.ts";
import { checkHolds } from "../../limits.ts";
import { objectsOfHeap } from "./global-heap.ts";
import type { Hdf5File } from "./library.ts";

const SIGNATURE = Buffer.from("\x89HDF\r\n\x1a\n", "latin1");
const MESSAGES = { datatype: 3, fillValue: 5, externalFiles: 7, layout: 8, continuation: 16 };
const SHARED = 2;
const CONTIGUOUS = 1;

/** The bits of the exponent of each IEEE float, by its size. */
const EXPONENT_BITS: Record<number, number> = { 2: 5, 4: 8, 8: 11 };

/** Where the HDF5 part begins: at 0, or after a user block of 512 bytes, 1024, 2048 and so on. */
export function findSuperblock(input: ByteReader): number | undefined {
  for (let at = 0; at < input.size; at = Math.max(512, at * 2)) {
    if (input.slice(at, SIGNATURE.length).equals(SIGNATURE)) return at;
  }
  return undefined;
}

export class Structures {
  /** Where in the file the HDF5 part ends. */
  readonly end: number;
  private readonly addressBytes: number;
  private readonly lengthBytes: number;

  constructor(private readonly file: Hdf5File) {
    const superblock = this.bytes(0, 16);
    const version = superblock.readUInt8(8);
    const at = version < 2 ? 13 : 9;
    this.addressBytes = superblock.readUInt8(at);
    this.lengthBytes = superblock.readUInt8(at + 1);
    // The first is where the HDF5 part began when it was written, and the third where it ended.
    const addresses = this.bytes([24, 28][version] ?? 12, 3 * this.addressBytes);
    const address = (index: number) => numberAt(addresses, index * this.addressBytes, this.addressBytes);
    this.end = file.base + Math.max(0, address(2) - address(0));
  }

  /**
   * Whether a dataset's numbers are IEEE floats and integers that fill their bytes. h5wasm gives only a number's size,
   * so it would take a bfloat16 for a float16.
   */
  hasUsualNumbers(address: number, isNamedType = false): boolean {
    for (const { type, flags, body } of this.messages(address)) {
      if (type !== MESSAGES.datatype) continue;
      if (!(flags & SHARED)) return endOfUsualType(body, 0) !== undefined;
      // A type in the heap of shared messages is out of our reach, and taken on trust.
      if (body[0] === 3 && body[1] === 1) return true;
      const at = body[0] === 1 ? 8 + this.lengthBytes : 2;
      return !isNamedType && this.hasUsualNumbers(numberAt(body, at, this.addressBytes), true);
    }
    return false;
  }

  /** Where in the file a dataset's values are, if they have been written there in one piece. */
  contiguousData(address: number): { position: number; length: number } | undefined {
    const bodies = new Map([...this.messages(address)].map(({ type, body }) => [type, body]));
    const layout = bodies.get(MESSAGES.layout);
    const isKnown = layout && (layout[0] === 3 || layout[0] === 4) && layout[1] === CONTIGUOUS;
    if (!isKnown || bodies.has(MESSAGES.externalFiles)) return undefined;
    const isUnwritten = layout.subarray(2, 2 + this.addressBytes).every((byte) => byte === 255);
    if (isUnwritten) return undefined;
    return {
      position: this.file.base + numberAt(layout, 2, this.addressBytes),
      length: numberAt(layout, 2 + this.addressBytes, this.lengthBytes),
    };
  }

  /** The bytes of the value that a dataset has where none was written, if its writer chose one. */
  fillValue(address: number): Buffer | undefined {
    for (const { type, flags, body } of this.messages(address)) {
      if (type !== MESSAGES.fillValue || flags & SHARED) continue;
      const [isDefined, at] = body[0] === 3 ? [body.readUInt8(1) & 32, 2] : [body[3], 4];
      if (isDefined) return body.subarray(at + 4, at + 4 + numberAt(body, at, 4));
    }
    return undefined;
  }

  /** What a reference to a region points at, which is in a global heap. */
  region(reference: Buffer): { address: number; selection: Buffer } {
    const heap = numberAt(reference, 0, this.addressBytes);
    const wanted = reference.readUInt32LE(this.addressBytes);
    for (const { index, body } of objectsOfHeap(this.file.input, this.file.base + heap)) {
      if (index !== wanted) continue;
      return { address: numberAt(body, 0, this.addressBytes), selection: body.subarray(this.addressBytes) };
    }
    throw this.file.fault("a reference", "its region is not in the file");
  }

  /** Those of an object's header, which the library has read before and found sound. */
  private *messages(address: number): Generator<{ type: number; flags: number; body: Buffer }> {
    const start = this.bytes(address, 16);
    const isOld = start[0] === 1;
    const flags = start.readUInt8(5);
    const sizeAt = isOld ? 8 : 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0);
    const sizeBytes = isOld ? 4 : 1 << (flags & 3);
    const size = numberAt(this.bytes(address + sizeAt, sizeBytes), 0, sizeBytes);
    const blocks = new Map([[address + (isOld ? 16 : sizeAt + sizeBytes), size]]);
    const [typeBytes, headBytes] = isOld ? [2, 8] : [1, flags & 4 ? 6 : 4];
    for (const [from, length] of blocks) {
      const block = this.bytes(from, length);
      for (let at = 0; at + headBytes <= length; ) {
        const type = block.readUIntLE(at, typeBytes);
        const body = block.subarray(at + headBytes, at + headBytes + block.readUInt16LE(at + typeBytes));
        yield { type, flags: block.readUInt8(at + typeBytes + 2), body };
        at += headBytes + body.length;
        if (type !== MESSAGES.continuation) continue;
        // A newer block has a signature before its messages and a checksum after them.
        const margin = isOld ? 0 : 4;
        const next = numberAt(body, 0, this.addressBytes);
        blocks.set(next + margin, numberAt(body, this.addressBytes, this.lengthBytes) - 2 * margin);
      }
    }
  }

  private bytes(address: number, length: number): Buffer {
    const { input, base } = this.file;
    checkHolds(input, base + address, length, "a part of its HDF5 structure");
    return input.slice(base + address, length);
  }
}

const roundedUp = (length: number): number => Math.ceil(length / 8) * 8;

const numberAt = (bytes: Buffer, at: number, length: number): number =>
  bytes.subarray(at, at + length).reduceRight((value, byte) => value * 256 + byte, 0);

/** Where the description of a type ends, or undefined if it has an unusual number. */
function endOfUsualType(bytes: Buffer, start: number): number | undefined {
  const [version, kind] = [bytes.readUInt8(start) >> 4, bytes.readUInt8(start) & 15];
  const bits = bytes.readUIntLE(start + 1, 3);
  const size = bytes.readUInt32LE(start + 4);
  const at = start + 8;
  const fillsItsBytes = () => bytes.readUInt16LE(at) === 0 && bytes.readUInt16LE(at + 2) === 8 * size;
  const afterName = (from: number) => {
    const length = bytes.indexOf(0, from) + 1 - from;
    return from + (version < 3 ? roundedUp(length) : length);
  };
  switch (kind) {
    case 0: // Integer
    case 4: // Bit field
      return fillsItsBytes() ? at + 4 : undefined;
    case 1: {
      const exponent = EXPONENT_BITS[size] ?? 0;
      const fraction = 8 * size - 1 - exponent;
      const layout = [fraction, exponent, 0, fraction].every(
        (value, index) => bytes[at + 4 + index] === value,
      );
      // The bits say: not in VAX order, with an implied leading 1, and with the sign on top.
      const form = (bits & 0xff70) === (((8 * size - 1) << 8) | 0x20);
      const bias = bytes.readUInt32LE(at + 8) === 2 ** (exponent - 1) - 1;
      return fillsItsBytes() && layout && form && bias ? at + 12 : undefined;
    }
    case 5: // Opaque, with a tag
      return at + (bits & 255);
    case 6: {
      // Compound: each member has a name, an offset, in version 1 a shape, and a type.
      const offsetBytes = version < 3 ? 4 : Math.ceil(size.toString(2).length / 8);
      let end: number | undefined = at;
      for (let left = bits & 0xffff; left > 0 && end !== undefined; left--)
        end = endOfUsualType(bytes, afterName(end) + offsetBytes + (version === 1 ? 28 : 0));
      return end;
    }
    case 8: {
      // Enumeration: a type, the names, and the values.
      let end = endOfUsualType(bytes, at);
      if (end === undefined) return undefined;
      for (let left = bits & 0xffff; left > 0; left--) end = afterName(end);
      return end + (bits & 0xffff) * size;
    }
    case 9: // Sequence
    case 11: // Complex
      return endOfUsualType(bytes, at);
    case 10: // Array
      return endOfUsualType(
        bytes,
        at + (version < 3 ? 4 + 8 * bytes.readUInt8(at) : 1 + 4 * bytes.readUInt8(at)),
      );
    default:
      return at;
  }
}
