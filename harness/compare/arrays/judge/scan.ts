// Judges every value of a variable, and keeps only counts and the few pairs that a report needs.
import { type Criterion, DOUBT } from "./criterion.ts";
import type { Fills } from "./fills.ts";
import { distinct, LargestErrors, Leader } from "./leaders.ts";
import type { Sample, Slice } from "./pair.ts";

const FIRST_KEPT = 3;
/** A pair that only ties with a record is passed over too. */
const TIE = 1 + DOUBT;

/**
 * The first pair from `from` on that may differ or set a record. Nearly all the time of a comparison is spent here, so
 * it has no division, and no branch that noise makes hard to predict.
 */
function nextOfNote(base: Float64Array, tst: Float64Array, from: number, bounds: Float64Array): number {
  const abs = bounds[0] as number;
  const rel = bounds[1] as number;
  const allowedAbs = bounds[2] as number;
  const allowedRel = bounds[3] as number;
  const { length } = base;
  for (let at = from; at < length; at++) {
    const x = base[at] as number;
    const y = tst[at] as number;
    const error = Math.abs(x - y);
    // Twice the larger of the two sizes. Should it overflow, the last test stops the loop.
    const twice = Math.abs(x + y) + error;
    const isAllowed = error < allowedRel * twice || error < allowedAbs;
    if (!(isAllowed && error < rel * twice && error <= abs && twice < Infinity) && error !== 0) return at;
  }
  return length;
}

export class Scan {
  /** The values beyond the tolerance, and the same counted by pixel in an image. */
  differing = 0;
  outliers = 0;
  /** The first pair that has a NaN, an infinity or a fill value on one side alone. Nothing excuses it. */
  firstLost: Sample | undefined = undefined;
  readonly first: Sample[] = [];
  readonly agreeing = new LargestErrors();
  private readonly failing = new LargestErrors();
  /** The ranges of `tst - base` and of `tst / base` among the failing pairs, which decide on a pattern. */
  private readonly ends = [new Leader(), new Leader(), new Leader(), new Leader()] as const;
  private firstNonfinite: Sample | undefined = undefined;
  private lastPixel = -1;
  /** Below these, a pair agrees and sets no record. See `nextOfNote`. */
  private readonly bounds = new Float64Array(4);

  constructor(
    private readonly criterion: Criterion,
    private readonly fills: Fills,
    private readonly valuesInPixel: number,
  ) {}

  get failingSamples(): Sample[] {
    const ends = this.ends.map(({ sample }) => sample);
    return distinct([...this.first, this.firstNonfinite, this.firstLost, ...this.failing.samples, ...ends]);
  }

  add(slice: Slice): void {
    if (slice.hasEqualBytes) return;
    const [base, tst] = slice.doubles();
    // Doubles cannot tell large integers apart, nor does their difference tell 0 from -0.
    const skips = !slice.isWide && !this.criterion.clause.exact;
    for (let at = 0; at < slice.count; at++) {
      if (skips) at = nextOfNote(base, tst, at, this.bounds);
      if (at < slice.count) this.addPair(base[at] as number, tst[at] as number, slice, at);
    }
  }

  private addPair(x: number, y: number, slice: Slice, at: number): void {
    const { criterion } = this;
    if (!(Math.abs(x) < Infinity && Math.abs(y) < Infinity)) {
      if (Object.is(x, y)) return;
      this.firstNonfinite ??= slice.sampleAt(at);
      this.addFailure(true, slice, at);
      return;
    }
    const error = slice.isWide ? slice.wideErrorAt(at) : Math.abs(x - y);
    if (error === 0 && (!criterion.clause.exact || Object.is(x, y))) return;
    const rel = error === 0 ? 0 : error / Math.max(Math.abs(x), Math.abs(y));
    const share = criterion.shareOf(x, y, error, slice, at);
    const hasFill =
      (share > 1 || criterion.takesAll) && (this.fills.isDeclared(x) || this.fills.isDeclared(y));
    if (share <= 1 && !hasFill) {
      this.agreeing.offer(error, rel, share, slice, at);
      this.raiseBounds();
      return;
    }
    this.failing.offer(error, rel, share, slice, at);
    this.ends[0].offer(y - x, slice, at);
    this.ends[1].offer(x - y, slice, at);
    this.ends[2].offer((y - x) / x, slice, at);
    this.ends[3].offer((x - y) / x, slice, at);
    this.addFailure(hasFill, slice, at);
  }

  private addFailure(isLost: boolean, slice: Slice, at: number): void {
    if (this.differing++ < FIRST_KEPT) this.first.push(slice.sampleAt(at));
    if (isLost) this.firstLost ??= slice.sampleAt(at);
    const pixel = Math.floor((slice.start + at) / this.valuesInPixel);
    if (pixel !== this.lastPixel) this.outliers++;
    this.lastPixel = pixel;
  }

  private raiseBounds(): void {
    const { bounds, agreeing, criterion } = this;
    const share = Math.min(agreeing.share.figure * TIE, 1 - DOUBT);
    bounds[0] = agreeing.abs.figure;
    bounds[1] = (agreeing.rel.figure * TIE) / 2;
    bounds[2] = share * criterion.absForAll;
    bounds[3] = (share * criterion.rel) / 2;
  }
}
