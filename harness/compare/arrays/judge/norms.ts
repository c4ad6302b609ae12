// The sizes of whole variables. Fill values and whatever is not finite are left out, as they would hide any error.
import type { Work } from "../../input/byte-reader.ts";
import { UNBOUNDED } from "../../numbers/judge.ts";
import type { Fills } from "./fills.ts";
import type { Slice, VariablePair } from "./pair.ts";

/** What `absOfMax` is a share of. The smaller side's counts, so that a result that blows up cannot excuse itself. */
export function* scaleOf(pair: VariablePair, fills: Fills): Work<number> {
  let [base, tst] = [0, 0];
  for (const slice of pair.slices()) {
    const doubles = slice.doubles();
    base = largestIn(doubles[0], base, fills);
    tst = largestIn(doubles[1], tst, fills);
    yield;
  }
  return Math.min(base, tst);
}

function largestIn(values: Float64Array, soFar: number, fills: Fills): number {
  let largest = soFar;
  for (let at = 0; at < values.length; at++) {
    const size = Math.abs(values[at] as number);
    if (size > largest && size < Infinity && !fills.has(values[at] as number)) largest = size;
  }
  return largest;
}

/** A sum of squares, kept in units of the largest term so that it neither overflows nor underflows. */
class Squares {
  unit = Number.MIN_VALUE;
  sum = 0;

  add(size: number): void {
    if (size > this.unit) {
      this.sum *= (this.unit / size) ** 2;
      this.unit = size;
    }
    const share = size / this.unit;
    this.sum += share * share;
  }
}

/** The L2 norms of the baseline and of the error. */
export class Norms {
  private readonly base = new Squares();
  private readonly error = new Squares();

  constructor(private readonly fills: Fills) {}

  add(slice: Slice): void {
    const [base, tst] = slice.doubles();
    if (!slice.isWide && this.addPlainly(base, tst)) return;
    for (let at = 0; at < base.length; at++) {
      const x = base[at] as number;
      const y = tst[at] as number;
      if (!(Math.abs(x) < Infinity && Math.abs(y) < Infinity)) continue;
      const error = slice.isWide ? slice.wideErrorAt(at) : Math.abs(x - y);
      // A value with noise on it is real, however much it looks like a fill value.
      if (!(error === 0 ? this.fills.has(x) : this.fills.isDeclared(x))) this.base.add(Math.abs(x));
      if (error > 0) this.error.add(error);
    }
  }

  /** The same without scaling each term, which is several times as fast. It gives up if a square was out of range. */
  private addPlainly(base: Float64Array, tst: Float64Array): boolean {
    const { fills } = this;
    let sizes = 0;
    let errors = 0;
    let squaredSizes = 0;
    let squaredErrors = 0;
    for (let at = 0; at < base.length; at++) {
      const x = base[at] as number;
      const y = tst[at] as number;
      if (!(Math.abs(x) < Infinity && Math.abs(y) < Infinity)) continue;
      const error = Math.abs(x - y);
      errors += error;
      squaredErrors += error * error;
      if (error === 0 ? fills.has(x) : fills.isDeclared(x)) continue;
      sizes += Math.abs(x);
      squaredSizes += x * x;
    }
    if (![sizes, errors].every((sum) => sum === 0 || (sum > 1e-100 && sum < 1e100))) return false;
    this.base.add(Math.sqrt(squaredSizes));
    this.error.add(Math.sqrt(squaredErrors));
    return true;
  }

  get ofBase(): number {
    return Math.min(this.base.unit * Math.sqrt(this.base.sum), UNBOUNDED);
  }

  /** The error's norm as a share of the baseline's. It is 0 only where no finite value differs. */
  get relative(): number {
    const { base, error } = this;
    if (error.sum === 0) return 0;
    const share = (error.unit / base.unit) * Math.sqrt(error.sum / base.sum);
    return share < UNBOUNDED ? Math.max(share, Number.MIN_VALUE) : UNBOUNDED;
  }
}
