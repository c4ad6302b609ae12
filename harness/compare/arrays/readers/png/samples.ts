// From a PNG's packed rows to its samples: inflating, undoing each row's filter, and undoing the interlace.
import { unpackZlib } from "../unpack/zlib.ts";

export interface Layout {
  width: number;
  height: number;
  /** Bits in a sample. */
  depth: number;
  /** Samples in a pixel. */
  channels: number;
  isInterlaced: boolean;
}

/** The first column and row of each of Adam7's passes, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;

function passesOf({ width, height, depth, channels, isInterlaced }: Layout) {
  const passes = (isInterlaced ? ADAM7 : ([[0, 0, 1, 1]] as const)).map(([left, top, across, down]) => {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
  });
  return passes.filter(({ columns, rows }) => columns > 0 && rows > 0);
}

/** Each row has a byte before it that names its filter. */
export function inflatedSize(layout: Layout): number {
  return passesOf(layout).reduce((size, { rows, rowBytes }) => size + rows * (1 + rowBytes), 0);
}

/** Row by row, as stored: a palette's indexes are not looked up. It throws a plain `Error` at damage. */
export function readSamples(packed: Buffer, layout: Layout): Uint8Array | Uint16Array {
  const { width, height, depth, channels } = layout;
  const bytes = unpackZlib(packed, inflatedSize(layout));
  const samples = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * channels);
  let at = 0;
  for (const { left, top, across, down, columns, rows, rowBytes } of passesOf(layout)) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += 1 + rowBytes) {
      const row = bytes.subarray(at + 1, at + 1 + rowBytes);
      unfilter(bytes[at] as number, row, above, Math.ceil((channels * depth) / 8));
      above = row;
      let to = ((top + y * down) * width + left) * channels;
      for (let from = 0; from < columns * channels; to += (across - 1) * channels)
        for (let channel = 0; channel < channels; channel++) samples[to++] = sampleAt(row, from++, depth);
    }
  }
  return samples;
}

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 8) return row[index] as number;
  if (depth === 16) return ((row[2 * index] as number) << 8) | (row[2 * index + 1] as number);
  const bit = index * depth;
  return ((row[Math.floor(bit / 8)] as number) >> (8 - depth - (bit % 8))) & ((1 << depth) - 1);
}

/** Each byte is stored as its difference from a guess, made from the bytes to its left and above it. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, pixelBytes: number): void {
  if (filter === 0) return;
  if (filter > 4) throw new Error(`a row has the unknown filter ${filter}`);
  for (let at = 0; at < row.length; at++) {
    const left = at < pixelBytes ? 0 : (row[at - pixelBytes] as number);
    const up = above[at] as number;
    let guess = filter === 1 ? left : up;
    if (filter === 3) guess = (left + up) >> 1;
    if (filter === 4) guess = paeth(left, up, at < pixelBytes ? 0 : (above[at - pixelBytes] as number));
    row[at] = (row[at] as number) + guess;
  }
}

function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  if (toLeft <= toUp && toLeft <= toCorner) return left;
  return toUp <= toCorner ? up : corner;
}
