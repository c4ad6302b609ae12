// Judges two readings in doubles, with a bound on the rounding. A pair near its limit is left to exact arithmetic.
import { Block } from "../input/lines.ts";
import { tightestLimit } from "../numbers/all-limits.ts";
import { mayWrap } from "../numbers/period.ts";
import { ulpsApart } from "../numbers/ulps.ts";
import { Deviation } from "../report/tally.ts";
import { SMALLEST_FILL } from "../rules/fill-values.ts";
import type { Clause } from "../rules/rulebook.ts";
import { canBeScale } from "../rules/scales.ts";
import { powerOfTen } from "./digits.ts";
import { Reading } from "./read-number.ts";
import type { Twins } from "./read-twins.ts";

const enum Bound {
  /** More than the few roundings below can add up to. */
  Rounding = 2 ** -48,
  /** The relative accuracy that a difference needs. Within ten times this of its limit, it is not settled. */
  Accuracy = 1e-6,
  ExactShift = 15,
  Tiny = 1e-290,
}

function simpleShare(deviation: Deviation, { rel, abs }: Clause): number {
  const share = abs === 0 ? deviation.rel / rel : Math.min(deviation.rel / rel, deviation.abs / abs);
  return share < Number.MAX_VALUE ? share : Number.MAX_VALUE;
}

/** The scale of a number in no table. Its double may be a little off, which would hide that it is a fill value. */
function ownSize(value: number): number {
  const size = Math.abs(value);
  return size < SMALLEST_FILL || canBeScale(Number(size.toPrecision(13))) ? size : 0;
}

/** A column's bit in a set of columns. Those past the 32nd share the bits of the first. */
export const fieldBit = (field: number): number => 1 << field;

/** A number that was read, and where its bytes lie. */
export class Operand extends Reading {
  start = 0;
  end = 0;
}

/** The pairs of one line, held until the whole line is settled. */
export class Settled {
  readonly base = new Operand();
  readonly tst = new Operand();
  /** The first `unequal` of these are in use. */
  readonly deviations: Deviation[] = [];
  unequal = 0;
  compared = 0;
  ignored = 0;
  /** The `fieldBit`s of the columns that hold a word. */
  wordFields = 0;
  /** The lines that are scanned, by which `absOfMax` finds their tables. */
  baseLine = 0;
  tstLine = 0;
  agree = true;
  /** The scan stopped at words that differ. */
  unlike = false;

  constructor(
    public baseBlock: Block,
    public tstBlock: Block,
  ) {}

  reset(baseBlock: Block, tstBlock: Block): void {
    this.baseBlock = baseBlock;
    this.tstBlock = tstBlock;
    this.unequal = this.compared = this.ignored = this.wordFields = 0;
    this.agree = true;
    this.unlike = false;
    // One huge line must not hold its memory for good.
    if (this.deviations.length > 1024) this.deviations.length = 1024;
  }

  /** Judges twins under a simple clause. False when doubles cannot tell. */
  addTwins({ sign, digits, excess, place }: Twins, clause: Clause): boolean {
    this.compared++;
    const unit = powerOfTen(place);
    const size = Math.abs(excess) * (1 + Bound.Rounding);
    // The larger of the two, without a branch that would be wrong half the time.
    const larger = digits + (excess + Math.abs(excess)) / 2;
    const abs = size * unit;
    // Nearly every pair agrees and breaks no record, and so needs no more than to be counted.
    const { seen } = clause;
    const share = seen.share * (1 - Bound.Rounding);
    // Both limits are always tried: V8 must compile the whole scan again when a branch first runs late.
    const agrees = +(size <= share * clause.rel * larger) | +(abs <= share * clause.abs);
    if (agrees && size <= seen.rel * (1 - Bound.Rounding) * larger && abs <= seen.abs) return true;

    const deviation = this.nextDeviation(clause);
    deviation.base = sign * digits * unit;
    deviation.difference = sign * excess * unit;
    deviation.tst = deviation.base + deviation.difference;
    deviation.abs = abs;
    deviation.rel = size / larger;
    deviation.place = place;
    deviation.strict = false;
    return this.conclude(deviation, simpleShare(deviation, clause));
  }

  private conclude(deviation: Deviation, share: number): boolean {
    deviation.share = share;
    deviation.agree = share < 1;
    if (!deviation.agree) this.agree = false;
    return Math.abs(share - 1) > 10 * Bound.Accuracy;
  }

  /** Judges `base` against `tst`. False when doubles cannot tell. */
  add(clause: Clause, group: number | string): boolean {
    const { base: a, tst: b } = this;
    if (clause.ignore) {
      this.ignored++;
      return true;
    }
    if (clause.exact) return false;
    this.compared++;
    if (clause.statistics) return Number.isFinite(a.head) && Number.isFinite(b.head);
    if (clause.magnitude) a.sign = b.sign = 1;

    // Heads are whole numbers, so at one scale their difference is exact, however many digits they share.
    const scale = Math.min(a.scale, b.scale);
    const liftA = a.sign * powerOfTen(a.scale - scale);
    const liftB = b.sign * powerOfTen(b.scale - scale);
    const headA = a.head * liftA;
    const headB = b.head * liftB;
    const tailA = a.tail * liftA;
    const tailB = b.tail * liftB;
    if (a.scale === b.scale && headA === headB && tailA === tailB) return true;
    const difference = headB - headA + (tailB - tailA);
    const size = Math.abs(difference);
    if (!(size < Number.POSITIVE_INFINITY)) return this.addNonfinite(clause);

    const larger = Math.max(Math.abs(headA + tailA), Math.abs(headB + tailB));
    const exact = larger < Number.MAX_SAFE_INTEGER && Math.abs(a.scale - b.scale) <= Bound.ExactShift;
    const doubt = Bound.Rounding * (size + Math.abs(tailA) + Math.abs(tailB) + (exact ? 0 : larger));
    if (doubt === 0) return true;
    if (doubt > Bound.Accuracy * size) return false;

    const unit = powerOfTen(scale);
    const deviation = this.nextDeviation(clause);
    deviation.base = (headA + tailA) * unit;
    deviation.tst = (headB + tailB) * unit;
    deviation.difference = difference * unit;
    deviation.abs = (size + doubt) * unit;
    deviation.rel = (size + doubt) / larger;
    deviation.place = Math.max(a.place, b.place);
    deviation.strict = a.integer && b.integer && !clause.integers;
    if (deviation.abs < Bound.Tiny || mayWrap(deviation.abs, clause.period)) return false;
    if (deviation.strict) return this.conclude(deviation, Number.MAX_VALUE);
    return this.conclude(
      deviation,
      clause.simple ? simpleShare(deviation, clause) : this.shareOf(deviation, clause, group),
    );
  }

  /** The share under the rarer kinds of tolerance. 1, which settles nothing, where it is in doubt. */
  private shareOf(deviation: Deviation, clause: Clause, group: number | string): number {
    const { base: a, tst: b } = this;
    const { floor = Number.POSITIVE_INFINITY, digits = 0, absOfMax = 0, ulp, single } = clause.tolerance;
    const smaller = Math.min(Math.abs(deviation.base), Math.abs(deviation.tst));
    if (smaller === floor || Math.abs(smaller / floor - 1) < Bound.Accuracy) return 1;
    const unit = powerOfTen(Math.min(a.place, b.place));
    const scale = absOfMax && this.scaleOf(deviation, clause, group);
    const { allLimits } = clause;
    const limit = allLimits
      ? tightestLimit(clause.tolerance, smaller, deviation.abs / deviation.rel, unit, scale)
      : Math.max(smaller < floor ? clause.abs : 0, digits && digits * unit, absOfMax * scale);
    const ofRel = allLimits ? Number.MAX_VALUE : deviation.rel / clause.rel;
    const share = Math.min(ofRel, deviation.abs / limit, Number.MAX_VALUE);
    if (!ulp) return allLimits && ulp === 0 ? Number.MAX_VALUE : share;
    const first = Number(this.baseBlock.bytes.toString("latin1", a.start, a.end));
    const second = Number(this.tstBlock.bytes.toString("latin1", b.start, b.end));
    if (Number.isNaN(first + second)) return 1;
    const ulps = ulpsApart(a.sign * Math.abs(first), b.sign * Math.abs(second), single);
    return allLimits ? Math.min(Math.max(share, ulps / ulp), Number.MAX_VALUE) : Math.min(share, ulps / ulp);
  }

  private scaleOf({ base, tst }: Deviation, { scales }: Clause, group: number | string): number {
    return Math.min(
      scales.base.at(this.baseLine, group)?.size ?? ownSize(base),
      scales.tst.at(this.tstLine, group)?.size ?? ownSize(tst),
    );
  }

  private addNonfinite(clause: Clause): boolean {
    const { base: a, tst: b } = this;
    // Two finite numbers get here when their scales are too far apart for a double.
    if (Number.isFinite(a.head) && Number.isFinite(b.head)) return false;
    if (Number.isNaN(a.head) && Number.isNaN(b.head)) return true;
    const deviation = this.nextDeviation(clause);
    deviation.base = a.sign * a.head * powerOfTen(a.scale);
    deviation.tst = b.sign * b.head * powerOfTen(b.scale);
    deviation.difference = Number.NaN;
    deviation.abs = deviation.rel = deviation.share = Number.MAX_VALUE;
    deviation.strict = true;
    deviation.agree = this.agree = false;
    return true;
  }

  private nextDeviation(clause: Clause): Deviation {
    if (this.unequal === this.deviations.length) this.deviations.push(new Deviation(clause));
    const deviation = this.deviations[this.unequal++] as Deviation;
    deviation.clause = clause;
    return deviation;
  }
}

/** What the last scan found. It is read at once, before any pause, so all comparisons can share it. */
export const settled = new Settled(new Block(0), new Block(0));
