// Finds the records of a Fortran sequential file. Each stands between two markers that give its length.

import type { ByteReader } from "../../../input/byte-reader.ts";
import type { Bytes } from "../packed/strided.ts";
import { windowedCopier } from "../windowed.ts";

/** How the markers are written, which depends on the compiler and its flags. */
export interface Markers {
  width: 4 | 8;
  littleEndian: boolean;
}

interface Piece {
  offset: number;
  length: number;
}

/** A record of more than 2 GiB is written in pieces, each with markers of its own. */
export interface FortranRecord extends Piece {
  pieces?: Piece[];
}

const STYLES = ([4, 8] as const).flatMap((width) =>
  [true, false].map((littleEndian) => ({ width, littleEndian })),
);

/** The markers under which the whole file is records; or else the furthest offset up to which it can be. */
export function findMarkers(input: ByteReader): Markers | number {
  let furthest = 0;
  for (const markers of STYLES) {
    const records = recordsOf(input, markers);
    let step = records.next();
    while (!step.done) step = records.next();
    if (step.value === input.size) return markers;
    furthest = Math.max(furthest, step.value);
  }
  return furthest;
}

/** A dump of zeros would pass for a file of empty records, so the first must hold something. */
export function hasRecords(input: ByteReader): boolean {
  return input.slice(0, 8).some((byte) => byte !== 0) && typeof findMarkers(input) !== "number";
}

/** Returns the offset at which the last sound record ends. */
export function* recordsOf(input: ByteReader, markers: Markers): Generator<FortranRecord, number> {
  const { width } = markers;
  const markerAt = markerReader(input, markers);
  let [at, end] = [0, 0];
  let pieces: Piece[] = [];
  while (at + 2 * width <= input.size) {
    // The first marker is negative if another piece follows, and the second if one came before.
    const head = markerAt(at);
    const piece = { offset: at + width, length: Math.abs(head) };
    at += piece.length + 2 * width;
    if (at > input.size || markerAt(at - width) !== (pieces.length > 0 ? -piece.length : piece.length)) break;
    if (head < 0 || pieces.length > 0) pieces.push(piece);
    if (head < 0) continue;
    const length = pieces.reduce((sum, each) => sum + each.length, 0);
    yield pieces.length > 0 ? { offset: end + width, length, pieces } : piece;
    if (pieces.length > 0) pieces = [];
    end = at;
  }
  return end;
}

function markerReader(input: ByteReader, { width, littleEndian }: Markers): (at: number) => number {
  const copy = windowedCopier(input);
  const marker = Buffer.alloc(width);
  const view = new DataView(marker.buffer, marker.byteOffset, width);
  return (at) => {
    copy(marker, at);
    return width === 4 ? view.getInt32(0, littleEndian) : Number(view.getBigInt64(0, littleEndian));
  };
}

/** The bytes from the record's start on, without the markers between its pieces. */
export function bytesOfRecord(input: Bytes, { offset, pieces }: FortranRecord): Bytes {
  if (!pieces) return { read: (target, position) => input.read(target, offset + position) };
  return {
    read(target, position) {
      let [filled, skipped] = [0, position];
      for (const piece of pieces) {
        if (filled === target.length) break;
        if (skipped < piece.length)
          filled += input.read(
            target.subarray(filled, filled + piece.length - skipped),
            piece.offset + skipped,
          );
        skipped = Math.max(0, skipped - piece.length);
      }
      return filled;
    },
  };
}
