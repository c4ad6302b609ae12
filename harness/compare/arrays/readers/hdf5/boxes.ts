// Boxes in an array, which are what the library reads.
import { countOf } from "../../limits.ts";

export interface Box {
  offsets: number[];
  counts: number[];
}

/** A box whose elements follow one another in the array, from the flat index `start`. */
export interface Run extends Box {
  start: number;
}

/** The run of at most `most` elements that holds the one at `index`. It takes in whole chunks where it can. */
export function runAround(index: number, shape: number[], most: number, chunks?: number[] | null): Run {
  const run: Run = { start: 0, offsets: [], counts: [] };
  for (const [axis, length] of shape.entries()) {
    const inner = countOf(shape.slice(axis + 1));
    const chunk = chunks?.[axis] ?? 1;
    const fitting = Math.max(1, Math.floor(most / inner));
    const step = fitting >= length || fitting < chunk ? fitting : fitting - (fitting % chunk);
    const position = Math.floor(index / inner) % length;
    const offset = position - (position % step);
    run.start += offset * inner;
    run.offsets.push(offset);
    run.counts.push(Math.min(step, length - offset));
  }
  return run;
}

/** It has no elements if they do not meet. */
export function overlapOf(a: Box, b: Box): Box {
  const endOf = ({ offsets, counts }: Box, axis: number) => (offsets[axis] ?? 0) + (counts[axis] ?? 0);
  const offsets = a.offsets.map((offset, axis) => Math.max(offset, b.offsets[axis] ?? 0));
  const counts = offsets.map((offset, axis) =>
    Math.max(0, Math.min(endOf(a, axis), endOf(b, axis)) - offset),
  );
  return { offsets, counts };
}

/** The flat index of a position among the elements of a box. */
export function indexIn({ offsets, counts }: Box, position: number[]): number {
  return position.reduce((index, at, axis) => index * (counts[axis] ?? 1) + at - (offsets[axis] ?? 0), 0);
}

/** Copies the elements of the box `inner`, of `size` bytes each, to their places among those of `outer`. */
export function scatter(source: Buffer, inner: Box, target: Buffer, outer: Box, size: number): void {
  let from = 0;
  const strides = outer.counts.map((_, axis) => size * countOf(outer.counts.slice(axis + 1)));
  const copy = (axis: number, to: number): void => {
    const count = inner.counts[axis] as number;
    if (axis < strides.length - 1) {
      for (let at = 0; at < count; at++) copy(axis + 1, to + at * (strides[axis] as number));
      return;
    }
    const length = count * size;
    // A call costs more than a short row does.
    if (length > 64) source.copy(target, to, from, from + length);
    else for (let at = 0; at < length; at++) target[to + at] = source[from + at] as number;
    from += length;
  };
  copy(0, size * indexIn(outer, inner.offsets));
}
