// Reads items that lie at even distances: one field of many records, or an array stored with its first axis fastest.

import type { ByteReader } from "../../../input/byte-reader.ts";
import { countOf } from "../../limits.ts";
import { Room } from "../stored.ts";

export type Bytes = Pick<ByteReader, "read">;

export interface Axis {
  length: number;
  /** The bytes from one item to the next. */
  stride: number;
}

/** Where the items of an array lie. The last axis is the fastest in the order of reading. */
interface Strided {
  offset: number;
  axes: Axis[];
  width: number;
}

/** `step` is the stride in the box that the items are gathered in. */
type BoxAxis = Axis & { step: number };

const WINDOW_BYTES = 256 * 1024;
/** A wider gap is cheaper to skip than to read. */
const WIDEST_GAP = 4096;
/** Reading against the file's order visits all of the file for each box, so those boxes are large. */
const TRANSPOSED_BOX_BYTES = 16 * 2 ** 20;

/** The axes of an array without gaps, whose last axis is the fastest. */
export function denseAxes(shape: number[], width: number): Axis[] {
  return shape.map((length, axis) => ({ length, stride: width * countOf(shape.slice(axis + 1)) }));
}

/** The same items in the same order, on as few axes as can be. */
export function merged({ offset, axes, width }: Strided): Strided {
  const fewer: Axis[] = [];
  for (const axis of axes.filter(({ length }) => length !== 1)) {
    const outer = fewer.at(-1)?.stride === axis.length * axis.stride ? fewer.pop() : undefined;
    fewer.push({ length: (outer?.length ?? 1) * axis.length, stride: axis.stride });
  }
  return { offset, axes: fewer, width };
}

/** One serves a whole dataset: each read reuses the memory of the last. */
export class StridedReader {
  private readonly rooms = { result: new Room(), box: new Room(), window: new Room() };
  private box?: { array: Strided; start: number; end: number; bytes: Buffer };

  /** The items end to end, which the caller may change. `array` is `merged`, and `source` holds all of it. */
  read(source: Bytes, array: Strided, start: number, count: number): Buffer {
    const { offset, axes, width } = array;
    const result = this.rooms.result.take(count * width);
    if (axes.every(({ stride }) => stride === width)) {
      source.read(result, offset + start * width);
      return result;
    }
    for (let at = start; at < start + count; ) {
      if (this.box?.array !== array || at < this.box.start || at >= this.box.end)
        this.box = this.gather(source, array, at);
      const { bytes, start: first } = this.box;
      at += bytes.copy(result, (at - start) * width, (at - first) * width) / width;
    }
    return result;
  }

  /** A box around the item `at`: one index on the first axes, a range on the next, and all of the rest. */
  private gather(source: Bytes, array: Strided, at: number) {
    this.box = undefined;
    const { axes, width } = array;
    const isInOrder = axes.every(({ stride }, axis) => stride >= (axes[axis + 1]?.stride ?? 0));
    const most = Math.max(1, Math.floor((isInOrder ? WINDOW_BYTES : TRANSPOSED_BOX_BYTES) / width));
    const lengths = axes.map(({ length }) => length);
    const boxAxes: BoxAxis[] = [];
    let [start, from] = [0, array.offset];
    for (const [axis, { length, stride }] of axes.entries()) {
      const inner = countOf(lengths.slice(axis + 1));
      const index = boxAxes.length > 0 ? 0 : Math.floor((at - start) / inner);
      start += index * inner;
      from += index * stride;
      if (inner > most) continue;
      boxAxes.push({
        length: Math.min(length - index, Math.floor(most / inner)),
        stride,
        step: inner * width,
      });
    }
    const count = countOf(boxAxes.map(({ length }) => length));
    const bytes = this.rooms.box.take(count * width);
    const inFileOrder = boxAxes.toSorted((a, b) => b.stride - a.stride);
    this.load(source, inFileOrder, width, from, bytes);
    return { array, start, end: start + count, bytes };
  }

  private load(source: Bytes, [outer, ...inner]: BoxAxis[], width: number, from: number, box: Buffer): void {
    if (!outer) return void source.read(box.subarray(0, width), from);
    const { length, stride, step } = outer;
    const span = inner.reduce((sum, axis) => sum + (axis.length - 1) * axis.stride, width);
    if (span > WINDOW_BYTES) {
      for (let at = 0; at < length; at++)
        this.load(source, inner, width, from + at * stride, box.subarray(at * step));
      return;
    }
    const together = stride - span > WIDEST_GAP ? 1 : Math.ceil(WINDOW_BYTES / stride);
    const target = viewOf(box);
    for (let at = 0; at < length; at += together) {
      const count = Math.min(together, length - at);
      const window = this.rooms.window.take((count - 1) * stride + span);
      source.read(window, from + at * stride);
      scatter([{ length: count, stride, step }, ...inner], width, viewOf(window), 0, target, at * step);
    }
  }
}

const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView => new DataView(buffer, byteOffset, length);

function scatter(axes: BoxAxis[], width: number, source: DataView, from: number, box: DataView, to: number) {
  const { length, stride, step } = axes[0] as BoxAxis;
  if (axes.length > 1) {
    const inner = axes.slice(1);
    for (let at = 0; at < length; at++)
      scatter(inner, width, source, from + at * stride, box, to + at * step);
    return;
  }
  let byte = 0;
  for (; byte + 4 <= width; byte += 4)
    for (let at = 0; at < length; at++)
      box.setInt32(to + at * step + byte, source.getInt32(from + at * stride + byte, true), true);
  for (; byte < width; byte++)
    for (let at = 0; at < length; at++)
      box.setInt8(to + at * step + byte, source.getInt8(from + at * stride + byte));
}
