// Elements of any HDF5 type, as the library lays them out in its memory.

import { countOf } from "../../limits.ts";
import { runOf } from "../../runs.ts";
import { CLASSES, type Hdf5File, type StoredType } from "./library.ts";

/** Shows `visit` the elements from `start` on, in runs. A run is in memory only while it is visited. */
export type Elements = (
  start: number,
  count: number,
  visit: (pointer: number, count: number, stride: number) => void,
) => void;

/** How many sequences lie between two whose place among the values is kept. */
const SEQUENCES_PER_MARK = 256;

export function membersAt(elements: Elements, offset: number): Elements {
  return (start, count, visit) =>
    elements(start, count, (pointer, run, stride) => visit(pointer + offset, run, stride));
}

/** The items of elements that are each an array of `length` items of `size` bytes. */
export function itemsOfArrays(elements: Elements, length: number, size: number): Elements {
  return (start, count, visit) => {
    const first = Math.floor(start / length);
    const clipped = clipping(start - first * length, count, size, visit);
    elements(first, Math.ceil((start + count) / length) - first, (pointer, run, stride) => {
      if (stride === length * size) return clipped(pointer, run * length);
      for (let at = 0; at < run; at++) clipped(pointer + at * stride, length);
    });
  };
}

/** The items of `sequences` elements that are each a length and a pointer. It reads them all once, to count. */
export function itemsOfSequences(file: Hdf5File, elements: Elements, sequences: number, size: number) {
  const each = (start: number, count: number, visit: (pointer: number, length: number) => void) =>
    elements(start, count, (pointer, run, stride) => {
      for (let at = pointer; at < pointer + run * stride; at += stride)
        visit(file.heap.readUInt32LE(at + 4), file.heap.readUInt32LE(at));
    });
  const marks: { sequence: number; item: number }[] = [];
  let [sequence, total] = [0, 0];
  each(0, sequences, (_, length) => {
    // Long sequences get a mark each, so that a read never passes over many items.
    const last = marks.at(-1);
    if (!last || sequence - last.sequence >= SEQUENCES_PER_MARK || total - last.item >= 2 ** 16)
      marks.push({ sequence, item: total });
    sequence++;
    total += length;
  });
  const firstItems = marks.map(({ item }) => item);
  const items: Elements = (start, count, visit) => {
    const from = marks[runOf(firstItems, start)];
    const end = marks[runOf(firstItems, start + count - 1) + 1]?.sequence ?? sequences;
    if (from && count > 0)
      each(from.sequence, end - from.sequence, clipping(start - from.item, count, size, visit));
  };
  return { items, total };
}

/** Passes on `count` items of the runs that it is given, after the first `skip`. */
function clipping(skip: number, count: number, size: number, visit: Parameters<Elements>[2]) {
  let seen = 0;
  return (pointer: number, length: number): void => {
    const [from, to] = [Math.max(0, skip - seen), Math.min(length, skip + count - seen)];
    if (from < to) visit(pointer + from * size, to - from, size);
    seen += length;
  };
}

const innerTypes = (type: StoredType): StoredType[] =>
  type.compound_type?.members ?? [type.array_type ?? type.vlen_type ?? []].flat();

/** Whether the library allocates memory for each element that it reads. */
export const hasPointers = (type: StoredType): boolean =>
  type.vlen || type.vlen_type !== undefined || innerTypes(type).some(hasPointers);

export const hasLittleEndianPart = (type: StoredType): boolean =>
  type.littleEndian || innerTypes(type).some(hasLittleEndianPart);

export const hasEnum = (type: StoredType): boolean =>
  type.type === CLASSES.enum || innerTypes(type).some(hasEnum);

/** Frees what `count` elements point to. */
export function release(
  file: Hdf5File,
  type: StoredType,
  pointer: number,
  count: number,
  stride = type.size,
): void {
  if (!hasPointers(type)) return;
  for (const member of type.compound_type?.members ?? [])
    release(file, member, pointer + member.offset, count, stride);
  if (type.compound_type) return;
  for (let at = pointer; at < pointer + count * stride; at += stride) {
    if (type.array_type) release(file, type.array_type, at, countOf(type.array_type.shape));
    else if (!type.vlen_type) file.free(file.heap.readUInt32LE(at));
    else {
      const items = file.heap.readUInt32LE(at + 4);
      release(file, type.vlen_type, items, file.heap.readUInt32LE(at));
      file.free(items);
    }
  }
}
