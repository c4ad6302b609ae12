// Values stored as bytes, in either of VTK's formats.
import { decode } from "../../../input/lines.ts";
import { decodeValues, type Encoding, widthOf } from "../../values.ts";
import type { Column } from "./column.ts";
import type { Span, VtkFile } from "./file.ts";
import type { Stored } from "./grid.ts";

export function rawBytes({ input }: VtkFile, { from, to }: Span): Column<Uint8Array> {
  return { length: to - from, read: (start, count) => input.slice(from + start, count) };
}

/** How many bytes these values take. VTK packs its truth values eight to a byte. */
export function bytesFor(count: number, { type }: Encoding): number {
  return type === "bool" ? Math.ceil(count / 8) : count * widthOf(type);
}

export function binaryValues(bytes: Column<Uint8Array>, length: number, encoding: Encoding): Stored {
  const { type } = encoding;
  const width = widthOf(type);
  const readNumbers = (start: number, count: number) =>
    decodeValues(bytes.read(start * width, count * width), encoding);
  const readBits = (start: number, count: number) => {
    const skipped = start % 8;
    const packed = bytes.read((start - skipped) / 8, Math.ceil((skipped + count) / 8));
    const bitAt = (at: number) => ((packed[at >> 3] as number) >> (7 - (at & 7))) & 1;
    return Uint8Array.from({ length: count }, (_, at) => bitAt(skipped + at));
  };
  return { type, length, read: type === "bool" ? readBits : readNumbers };
}

/** VTK's files are text, and are decoded as any other text is. */
export function stringOf(bytes: Uint8Array): string {
  return decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
}
