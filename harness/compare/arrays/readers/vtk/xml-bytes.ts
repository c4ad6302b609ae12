// The layers between the text of a VTK XML file and an array's bytes: base64, a header of sizes, and compression.
import { messageOf } from "../../../../support/errors.ts";
import { checkUnpackedSize } from "../../limits.ts";
import { decodeValues, type Encoding, widthOf } from "../../values.ts";
import { unpackLz4 } from "../unpack/lz4.ts";
import { unpackXz } from "../unpack/xz.ts";
import { BEST_ZLIB_RATIO, unpackZlib } from "../unpack/zlib.ts";
import { type Column, held, joinedBytes, numbersOf, within } from "./column.ts";
import { BLOCK_BYTES, isBlank, type Span, type VtkFile } from "./file.ts";
import type { Fault } from "./grid.ts";

interface Compressor {
  /** Gives exactly `size` bytes, or throws. */
  unpack(packed: Buffer, size: number): Uint8Array;
  /** No data packs better than this, so a header that claims more is refused unread. */
  bestRatio: number;
}

const filling = (unpack: (packed: Buffer, output: Uint8Array) => void) => (packed: Buffer, size: number) => {
  const output = new Uint8Array(size);
  unpack(packed, output);
  return output;
};

export const COMPRESSORS = new Map<string, Compressor>([
  ["vtkZLibDataCompressor", { unpack: unpackZlib, bestRatio: BEST_ZLIB_RATIO }],
  ["vtkLZ4DataCompressor", { unpack: filling(unpackLz4), bestRatio: 255 }],
  ["vtkLZMADataCompressor", { unpack: filling(unpackXz), bestRatio: 8192 }],
]);

/** How all the arrays of a file are stored. */
export interface Packing {
  header: Encoding;
  compressor?: Compressor;
}

/** Writers differ in whether a header is encoded with its data or apart, so padding may stand anywhere. */
export function base64Bytes(file: VtkFile, spans: Span[], fault: Fault): Column<Uint8Array> {
  const textOf = ({ from, to }: Span): string => file.input.slice(from, to - from).toString("latin1");
  const parts: Column<Uint8Array>[] = [];
  for (const { from: first, to: last } of spans) {
    for (let from = first; from < last; ) {
      const text = textOf({ from, to: Math.min(last, from + BLOCK_BYTES) });
      const signs = withoutBlanks(text);
      // A block ends with a whole group of four signs.
      let end = text.length;
      for (let spare = signs.length % 4; spare > 0; end--) if (!isBlank(text.charCodeAt(end - 1))) spare--;
      const whole = signs.slice(0, signs.length - (signs.length % 4));
      if (end === 0) throw fault("its base64 is cut short");
      if (/[^A-Za-z0-9+/=]/.test(whole)) throw fault("it is not base64");
      let length = (whole.length / 4) * 3;
      for (let at = whole.indexOf("="); at >= 0; at = whole.indexOf("=", at + 1), length--)
        if (at % 4 < 2 || (at % 4 === 2 && whole[at + 1] !== "=")) throw fault("it is not base64");
      const span = { from, to: from + end };
      parts.push(file.cache.block(length, () => decodeBase64(withoutBlanks(textOf(span)), length)));
      from = span.to;
    }
  }
  return joinedBytes(parts);
}

const withoutBlanks = (text: string): string => text.replace(/[ \t-\r]+/g, "");

function decodeBase64(signs: string, length: number): Uint8Array {
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let from = 0, filled = 0; from < signs.length; ) {
    const padding = signs.indexOf("=", from);
    const to = padding < 0 ? signs.length : (padding | 3) + 1;
    filled += bytes.write(signs.slice(from, to), filled, "base64");
    from = to;
  }
  return bytes;
}

/** An array's own bytes, and how many of `stored` they take. */
export function unpacked(
  file: VtkFile,
  stored: Column<Uint8Array>,
  { header, compressor }: Packing,
  fault: Fault,
): { bytes: Column<Uint8Array>; used: number } {
  const width = widthOf(header.type);
  let used = 0;
  const take = (length: number): Column<Uint8Array> => {
    if (used + length > stored.length)
      throw fault(`it is cut short: it declares ${used + length} bytes, and holds ${stored.length}`);
    used += length;
    return within(stored, used - length, length);
  };
  const takeSizes = (count: number): Float64Array =>
    numbersOf(held(decodeValues(take(count * width).read(0, count * width), header))).read(0, count);

  if (!compressor) return { bytes: take(takeSizes(1)[0] as number), used };
  const [count = 0, usualSize = 0, lastSize = 0] = takeSizes(3);
  const blocks = Array.from(takeSizes(count), (packedSize, index) => {
    const size = (index === count - 1 && lastSize) || usualSize;
    const packed = take(packedSize);
    if (size > packedSize * compressor.bestRatio)
      throw fault(`it declares that ${packedSize} bytes unpack to ${size}, which cannot be`);
    checkUnpackedSize(file.input, Math.max(size, packedSize), "a block of an array");
    return file.cache.block(size, () => {
      const { buffer, byteOffset } = packed.read(0, packedSize);
      try {
        return compressor.unpack(Buffer.from(buffer, byteOffset, packedSize), size);
      } catch (error) {
        throw fault(`its block ${index + 1} cannot be unpacked: ${messageOf(error)}`);
      }
    });
  });
  return { bytes: joinedBytes(blocks), used };
}
