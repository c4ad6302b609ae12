// Long runs of values that are decoded a block at a time. Each of VTK's encodings is a layer of these.
import type { Values } from "../../dataset.ts";
import { runOf, startsOf } from "../../runs.ts";

export interface Column<Kind extends Values = Values> {
  length: number;
  /** The caller keeps within the length, and does not change what it gets. */
  read: (start: number, count: number) => Kind;
}

const MOST_CACHED_BYTES = 8 * 2 ** 20;
/** However large they are. To name a cell takes a block each of offsets, connectivity and points, beside the one in use. */
const FEWEST_CACHED_BLOCKS = 4;

/** Keeps the blocks of a file that were used last. */
export class BlockCache {
  readonly #blocks = new Map<() => Values, Values>();
  #bytes = 0;

  /** A column whose values `load` gives all at once. */
  block<Kind extends Values>(length: number, load: () => Kind): Column<Kind> {
    return { length, read: (start, count) => partOf(this.#get(load) as Kind, start, count) };
  }

  #get(load: () => Values): Values {
    const known = this.#blocks.get(load);
    const values = known ?? load();
    this.#blocks.delete(load);
    this.#blocks.set(load, values);
    if (known) return values;
    this.#bytes += sizeOf(values);
    for (const [key, oldest] of this.#blocks) {
      if (this.#bytes <= MOST_CACHED_BYTES || this.#blocks.size <= FEWEST_CACHED_BLOCKS) break;
      this.#blocks.delete(key);
      this.#bytes -= sizeOf(oldest);
    }
    return values;
  }
}

const sizeOf = (values: Values): number => (Array.isArray(values) ? 32 * values.length : values.byteLength);

function partOf<Kind extends Values>(values: Kind, start: number, count: number): Kind {
  const end = start + count;
  return (Array.isArray(values) ? values.slice(start, end) : values.subarray(start, end)) as Kind;
}

export function held<Kind extends Values>(values: Kind): Column<Kind> {
  return { length: values.length, read: (start, count) => partOf(values, start, count) };
}

export function within<Kind extends Values>(
  column: Column<Kind>,
  from: number,
  length: number,
): Column<Kind> {
  return { length, read: (start, count) => column.read(from + start, count) };
}

export function computed(length: number, valueAt: (index: number) => number): Column<Float64Array> {
  const read = (start: number, count: number): Float64Array => {
    const values = new Float64Array(count);
    for (let at = 0; at < count; at++) values[at] = valueAt(start + at);
    return values;
  };
  return { length, read };
}

/** The columns end to end. `make` gives room for a read that spans several. */
export function joined<Kind extends Values>(
  all: Column<Kind>[],
  make: (count: number) => Kind,
): Column<Kind> {
  const parts = all.filter(({ length }) => length > 0);
  const starts = startsOf(parts.map(({ length }) => length));
  const read = (start: number, count: number): Kind => {
    let index = runOf(starts, start);
    let values: Kind | undefined;
    for (let filled = 0; filled < count; index++) {
      const part = parts[index] as Column<Kind>;
      const from = start + filled - (starts[index] as number);
      const some = part.read(from, Math.min(count - filled, part.length - from));
      if (some.length === count) return some;
      values ??= make(count);
      copyInto(values, some, filled);
      filled += some.length;
    }
    return values ?? make(0);
  };
  return { length: starts.at(-1) as number, read };
}

function copyInto(target: Values, source: Values, at: number): void {
  if (Array.isArray(target))
    for (const [index, text] of (source as string[]).entries()) target[at + index] = text;
  else (target as Float64Array).set(source as Float64Array, at);
}

export const joinedBytes = (parts: Column<Uint8Array>[]): Column<Uint8Array> =>
  joined(parts, (count) => new Uint8Array(count));

export const joinedNumbers = (parts: Column<Float64Array>[]): Column<Float64Array> =>
  joined(parts, (count) => new Float64Array(count));

/** Any numbers as doubles. */
export function numbersOf(column: Column): Column<Float64Array> {
  const read = (start: number, count: number): Float64Array => {
    const values = column.read(start, count);
    if (values instanceof Float64Array) return values;
    const numbers = new Float64Array(count);
    for (let at = 0; at < count; at++) numbers[at] = Number(values[at]);
    return numbers;
  };
  return { length: column.length, read };
}
