// Two variables of one type and shape, read side by side.
import { endianness } from "node:os";
import { isOnCircle, mayWrap } from "../../numbers/period.ts";
import type { Variable } from "../dataset.ts";
import { countOf, SLICE_VALUES } from "../limits.ts";
import type { NumericValues } from "../values.ts";

/** Two values as the files hold them, and their position in the order of reading. */
export interface Sample {
  position: number;
  base: number | bigint;
  tst: number | bigint;
}

export class VariablePair {
  readonly name: string;
  readonly size: number;
  /** Under `oneSign`: whether this value of the result was read with the opposite sign. */
  isFlipped?: (index: number, value: number) => boolean;
  /** Both are stored with the first axis fastest, and are read that way. */
  private readonly byColumns: boolean;

  constructor(
    readonly base: Variable,
    readonly tst: Variable,
    /** Signs are disregarded. */
    readonly magnitude = false,
    /** 0 for none. */
    readonly period = 0,
  ) {
    this.name = base.name;
    this.size = countOf(base.shape);
    this.byColumns = base.readByColumns !== undefined && tst.readByColumns !== undefined;
  }

  /** The numbers before the position `end`. Each slice is valid until the next is asked for. */
  *slices(end = this.size): Generator<Slice> {
    const scratch = new Scratch(Math.min(SLICE_VALUES, end));
    for (let start = 0; start < end; start += SLICE_VALUES) {
      const count = Math.min(SLICE_VALUES, end - start);
      const read = (side: Variable) =>
        ((this.byColumns && side.readByColumns?.(start, count)) || side.read(start, count)) as NumericValues;
      const base = read(this.base);
      yield new Slice(start, base, this.tst === this.base ? base : read(this.tst), this, scratch);
    }
  }

  /** The flat index, with the last axis fastest, of the value that was read at a position. */
  indexOf(position: number): number {
    if (!this.byColumns) return position;
    let [index, left] = [0, position];
    for (const length of this.base.shape) {
      index = index * length + (left % length);
      left = Math.floor(left / length);
    }
    return index;
  }

  /** Such as `fields/T[7,5]`. */
  placeOf(index: number): string {
    if (this.base.placeOf) return this.base.placeOf(index);
    const { name, shape } = this.base;
    const indexes = shape.map((length, axis) => Math.floor(index / countOf(shape.slice(axis + 1))) % length);
    return shape.length === 0 ? name : `${name}[${indexes.join(",")}]`;
  }
}

/** Memory for the values of both sides as doubles, made when it is first needed. */
class Scratch {
  private readonly sides: Float64Array[] = [];

  constructor(private readonly length: number) {}

  of(side: number, count: number): Float64Array {
    return (this.sides[side] ??= new Float64Array(this.length)).subarray(0, count);
  }
}

export class Slice {
  readonly count: number;
  /**
   * The difference of two doubles is not the error: they cannot hold some of its integers, or some pairs are a period
   * apart. It is known once `doubles` has been called.
   */
  isWide = false;
  private readonly magnitude: boolean;
  private readonly period: number;
  private converted?: [Float64Array, Float64Array];

  constructor(
    readonly start: number,
    private readonly base: NumericValues,
    private readonly tst: NumericValues,
    { magnitude, period }: VariablePair,
    private readonly scratch: Scratch,
  ) {
    this.magnitude = magnitude;
    this.period = period;
    this.count = base.length;
    if (tst.length !== base.length) throw new Error("a reader gave the wrong number of values");
  }

  get hasEqualBytes(): boolean {
    const bytesOf = ({ buffer, byteOffset, byteLength }: NumericValues) =>
      Buffer.from(buffer, byteOffset, byteLength);
    return bytesOf(this.base).equals(bytesOf(this.tst));
  }

  /** Both sides as they are judged. Every type becomes doubles, so that each loop is compiled for one type alone. */
  doubles(): [base: Float64Array, tst: Float64Array] {
    if (this.converted) return this.converted;
    const [base, tst] = [this.convert(this.base, 0), this.convert(this.tst, 1)];
    for (let at = 0; this.period > 0 && !this.isWide && at < this.count; at++)
      this.isWide = mayWrap(Math.abs((base[at] as number) - (tst[at] as number)), this.period);
    return (this.converted = [base, tst]);
  }

  /** `|base - tst|` in a wide slice, where the two may round to one double, less any whole periods. */
  wideErrorAt(at: number): number {
    const valueIn = (side: NumericValues) => {
      const value = side[at] as bigint;
      return this.magnitude && value < 0n ? -value : value;
    };
    const error = Math.abs(Number(valueIn(this.base) - valueIn(this.tst)));
    const { period } = this;
    if (
      !mayWrap(error, period) ||
      ![this.base, this.tst].every((side) => isOnCircle(Number(side[at]), period))
    )
      return error;
    // Only exact arithmetic may say that nothing is left.
    return Math.max(Math.abs(error - period * Math.round(error / period)), Number.MIN_VALUE);
  }

  sampleAt(at: number): Sample {
    return { position: this.start + at, base: this.base[at] as number, tst: this.tst[at] as number };
  }

  private convert(values: NumericValues, side: number): Float64Array {
    if (values instanceof Float64Array && !this.magnitude) return values;
    const doubles = this.scratch.of(side, this.count);
    if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
      if (roundToDoubles(values, doubles)) this.isWide = true;
    } else doubles.set(values);
    if (this.magnitude)
      for (let at = 0; at < doubles.length; at++) doubles[at] = Math.abs(doubles[at] as number);
    return doubles;
  }
}

const HIGH_WORD = endianness() === "LE" ? 1 : 0;

/** It works on halves, as making a bigint of each value is slow. Returns whether any may have lost a digit. */
function roundToDoubles(values: BigInt64Array | BigUint64Array, doubles: Float64Array): boolean {
  const words = new Uint32Array(values.buffer, values.byteOffset, 2 * values.length);
  const isSigned = values instanceof BigInt64Array;
  let isWide = false;
  for (let at = 0; at < doubles.length; at++) {
    const high = words[2 * at + HIGH_WORD] as number;
    const value = (isSigned ? high | 0 : high) * 2 ** 32 + (words[2 * at + 1 - HIGH_WORD] as number);
    doubles[at] = value;
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) isWide = true;
  }
  return isWide;
}
