// The .xz container, with LZMA2 as its only filter. That is what VTK and meshio call LZMA.
import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { Lzma } from "./lzma.ts";

const MAGIC = Buffer.from("\xfd7zXZ\0", "latin1");
const LZMA2 = 0x21;
const FOOTER_BYTES = 12;

/** The checks that a stream can ask for, by their numbers. */
const CHECKS: Record<number, (bytes: Uint8Array) => Buffer> = {
  0: () => Buffer.alloc(0),
  1: (bytes) => littleEndian(crc32(bytes)),
  4: crc64,
  10: (bytes) => createHash("sha256").update(bytes).digest(),
};

const damaged = (): Error => new Error("it is damaged");

/** Gives the next bytes of a stream. */
type Take = (count: number) => Buffer;

/** Fills `output` exactly, or throws. */
export function unpackXz(packed: Buffer, output: Uint8Array): void {
  let at = 0;
  const take: Take = (count) => {
    if (at + count > packed.length) throw new Error("it is cut short");
    at += count;
    return packed.subarray(at - count, at);
  };
  if (!take(MAGIC.length).equals(MAGIC)) throw new Error("it is not in the .xz format");
  const check = CHECKS[take(6).readUInt16BE(0)];
  if (!check) throw damaged();
  let filled = 0;
  // A zero in the place of a block's header starts the index.
  while (packed[at] !== 0) {
    checkBlockHeader(take(4 * ((packed[at] ?? 0) + 1)));
    const block = unpackLzma2(take, output.subarray(filled));
    filled += block.length;
    take(-at & 3);
    const sum = check(block);
    if (!take(sum.length).equals(sum)) throw new Error("its checksum is wrong");
  }
  if (filled < output.length) throw new Error("it holds less than it declares");
  // The footer has the size of the index, so nothing can hide after the last block.
  const rest = take(Math.max(FOOTER_BYTES, packed.length - at));
  if (4 * (rest.readUInt32LE(rest.length - 8) + 1) + FOOTER_BYTES !== rest.length) throw damaged();
}

function checkBlockHeader(header: Buffer): void {
  if (crc32(header.subarray(0, -4)) !== header.readUInt32LE(header.length - 4)) throw damaged();
  const flags = header.readUInt8(1);
  let at = 2;
  // Two sizes may come first, each in bytes of seven bits.
  for (const flag of [0x40, 0x80]) if (flags & flag) while ((header[at++] ?? 0) & 0x80);
  if ((flags & 3) !== 0 || header[at] !== LZMA2) throw new Error("it uses a filter other than LZMA2");
}

/** Gives the part of `output` that it filled. */
function unpackLzma2(take: Take, output: Uint8Array): Uint8Array {
  let lzma: Lzma | undefined;
  let dictionary = 0;
  let filled = 0;
  for (let control = take(1).readUInt8(); control !== 0; control = take(1).readUInt8()) {
    const isPacked = control >= 0x80;
    if (!isPacked && control > 2) throw damaged();
    if (control === 1 || control >= 0xe0) dictionary = filled;
    const size = (isPacked ? (control & 0x1f) << 16 : 0) + take(2).readUInt16BE() + 1;
    if (filled + size > output.length) throw new Error("it holds more than it declares");
    if (isPacked) {
      const packedSize = take(2).readUInt16BE() + 1;
      if (control >= 0xc0) lzma = new Lzma(take(1).readUInt8());
      else if (!lzma) throw damaged();
      else if (control >= 0xa0) lzma = new Lzma(lzma.properties);
      lzma.unpack(take(packedSize), output.subarray(dictionary, filled + size), filled - dictionary);
    } else output.set(take(size), filled);
    filled += size;
  }
  return output.subarray(0, filled);
}

function littleEndian(...words: number[]): Buffer {
  const bytes = Buffer.alloc(4 * words.length);
  for (const [at, word] of words.entries()) bytes.writeInt32LE(word | 0, 4 * at);
  return bytes;
}

/** For each byte, the low and the high half of its remainder. */
let crc64Table: Int32Array | undefined;

function crc64(bytes: Uint8Array): Buffer {
  crc64Table ??= Int32Array.from({ length: 512 }, (_, at) => {
    let sum = BigInt(at >> 1);
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1n) ^ (sum & 1n ? 0xc96c5795d7870f42n : 0n);
    return Number(BigInt.asIntN(32, at & 1 ? sum >> 32n : sum));
  });
  let [low, high] = [-1, -1];
  for (const byte of bytes) {
    const at = 2 * ((low ^ byte) & 0xff);
    low = ((low >>> 8) | (high << 24)) ^ (crc64Table[at] as number);
    high = (high >>> 8) ^ (crc64Table[at + 1] as number);
  }
  return littleEndian(~low, ~high);
}
