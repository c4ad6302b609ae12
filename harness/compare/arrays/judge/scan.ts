// Judges every value of a variable, and keeps only counts and the few pairs that a report needs.
import { type Criterion, DOUBT } from "./criterion.ts";
import type { Fills } from "./fills.ts";
import { distinct, LargestErrors, Leader } from "./leaders.ts";
import type { Sample, Slice } from "./pair.ts";
import { Agreeing, Failing, skipAgreeing, skipFailing } from "./quick-loops.ts";

const FIRST_KEPT = 3;
/** A pair that only ties with a record is passed over too. */
const TIE = 1 + DOUBT;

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
  private readonly bounds = new Float64Array(Agreeing.length);
  private readonly failingBounds = new Float64Array(Failing.length);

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
    let mayLoseValue: boolean | undefined;
    const hasFills = () => (mayLoseValue ??= this.fills.areDeclaredInOne(base, tst));
    const skipsAgreeing = skips && !(this.criterion.takesAll && hasFills());
    const skipsFailing = skips && this.valuesInPixel === 1;
    for (let at = 0; at < slice.count; ) {
      if (skipsAgreeing) at = skipAgreeing(base, tst, at, this.bounds);
      const from = at;
      if (skipsFailing && this.differing >= FIRST_KEPT && (this.firstLost || !hasFills()))
        at = skipFailing(base, tst, at, this.failingBounds);
      this.differing += at - from;
      this.outliers += at - from;
      if (at > from || at === slice.count) continue;
      this.addPair(base[at] as number, tst[at] as number, slice, at);
      at++;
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
      (share > 1 || criterion.takesAll || criterion.clause.period > 0) &&
      (this.fills.isDeclared(x) || this.fills.isDeclared(y));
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
    this.raiseFailingBounds();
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
    bounds[Agreeing.Abs] = agreeing.abs.figure;
    bounds[Agreeing.Rel] = (agreeing.rel.figure * TIE) / 2;
    if (criterion.clause.allLimits) {
      // A pair that breaks neither record meets every limit that the holders met, unless limits change with its size.
      const { ulp, floor } = criterion.tolerance;
      bounds[Agreeing.Rel] = agreeing.rel.figure / TIE / 2;
      bounds[Agreeing.AllowedAbs] = ulp === undefined && floor === undefined ? agreeing.abs.figure / TIE : 0;
      return;
    }
    bounds[Agreeing.AllowedAbs] = criterion.takesAll ? Infinity : share * criterion.absForAll;
    bounds[Agreeing.AllowedRel] = (share * criterion.rel) / 2;
    bounds[Agreeing.AllowedSteps] = criterion.stepsWithin(agreeing.share.figure);
  }

  private raiseFailingBounds(): void {
    const { failingBounds: bounds, failing, ends, criterion } = this;
    const share = failing.share.figure * TIE;
    bounds[Failing.LeastAbs] = criterion.failsAboveAbs;
    bounds[Failing.LeastRel] = criterion.rel * TIE;
    bounds[Failing.Rel] = failing.rel.figure * TIE;
    bounds[Failing.ShareAbs] = share * criterion.absForAll;
    bounds[Failing.ShareRel] = share === Infinity ? share : share * criterion.rel;
    bounds[Failing.Rise] = ends[0].figure;
    bounds[Failing.Fall] = ends[1].figure;
    bounds[Failing.Growth] = ends[2].figure;
    bounds[Failing.Shrinkage] = ends[3].figure;
  }
}
