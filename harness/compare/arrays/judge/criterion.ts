// When two values of one variable agree: quickly in doubles, and exactly where those are too close to call.
import { tightestLimit } from "../../numbers/all-limits.ts";
import { hasLimit, judgeNumbers, UNBOUNDED } from "../../numbers/judge.ts";
import { isOnCircle, mayWrap } from "../../numbers/period.ts";
import { ulpsApart } from "../../numbers/ulps.ts";
import type { Clause } from "../../rules/rulebook.ts";
import type { Tolerance } from "../../settings.ts";
import type { NumberComparison } from "../../types.ts";
import type { ElementType } from "../dataset.ts";
import { exactTextOf, isFloatType } from "./number-text.ts";
import type { Sample, Slice } from "./pair.ts";

/** A share worked out in doubles is off by much less than this. */
export const DOUBT = 1e-14;

const STEP_AT_ONE: Partial<Record<ElementType, number>> = {
  float16: 2 ** -10,
  float32: 2 ** -23,
  float64: 2 ** -52,
};

export class Criterion {
  /** The clause's, as it applies to this type. */
  readonly tolerance: Tolerance;
  /** Any two unequal values differ. */
  readonly isStrict: boolean;
  /** Only the variable's norm is held to a limit, so any two finite values agree. */
  readonly takesAll: boolean;
  readonly rel: number;
  /** The absolute error that every value may have. */
  readonly absForAll: number;
  /** A pair with a larger error fails, unless `rel` covers it. */
  readonly failsAboveAbs: number;
  private readonly abs: number;
  private readonly floor: number;
  private readonly absOfMax: number;
  private readonly ulp: number;
  private readonly isFloat: boolean;
  private readonly withoutUlp: Tolerance;
  private lastDoubt?: Sample & { agree: boolean };

  constructor(
    readonly clause: Clause,
    private readonly type: ElementType,
    readonly scale: number,
  ) {
    // Nothing was printed, so `digits` has no last place to count in. Integers have no `ulp`.
    const { digits: _, ulp, ...withoutUlp } = clause.tolerance;
    this.isFloat = isFloatType(type);
    this.withoutUlp = withoutUlp;
    this.tolerance =
      ulp === undefined || !this.isFloat
        ? withoutUlp
        : { ...withoutUlp, ulp, ...(type === "float32" && { single: true }) };
    this.isStrict = clause.exact || !(this.isFloat || clause.integers);
    this.takesAll = !this.isStrict && clause.hasOnlyNorm;
    const limits = this.isStrict ? {} : this.tolerance;
    this.rel = limits.rel ?? 0;
    this.abs = limits.abs ?? 0;
    this.floor = limits.floor ?? Infinity;
    this.absOfMax = limits.absOfMax ?? 0;
    this.ulp = limits.ulp ?? 0;
    this.absForAll = Math.max(
      this.floor === Infinity ? this.abs : 0,
      Math.min(this.absOfMax * scale, UNBOUNDED),
    );
    // Near the smallest doubles, the product may have lost its digits.
    const largestAbs = Math.max(this.abs, this.absOfMax * scale, 1e-300) * (1 + DOUBT);
    this.failsAboveAbs = this.takesAll || this.ulp > 0 || clause.allLimits ? Infinity : largestAbs;
  }

  /** The error that uses no more than a share of `ulp`, for values from 1 to 2. It may be too small, never too large. */
  stepsWithin(share: number): number {
    // Doubles that are counted as singles are rounded first.
    const step = this.type === "float64" && this.tolerance.single ? 0 : (STEP_AT_ONE[this.type] ?? 0);
    const steps = Math.min(Math.floor(share * this.ulp * (1 + DOUBT)), this.ulp);
    // So far, two values subtract without rounding.
    return Math.min(steps * step, 0.25);
  }

  /** The share of the tolerance that two finite values use, whose error is not 0. It is at most 1 when they agree. */
  shareOf(x: number, y: number, error: number, slice: Slice, at: number): number {
    if (mayWrap(Math.abs(x - y), this.clause.period)) return this.shareAround(x, y, error, slice, at);
    if (this.isStrict) return Infinity;
    if (this.takesAll) return 0;
    if (this.clause.allLimits) return this.shareOfAll(x, y, error, slice, at);
    const larger = Math.max(Math.abs(x), Math.abs(y));
    let share = error / larger / this.rel;
    if (Math.min(Math.abs(x), Math.abs(y)) < this.floor) share = Math.min(share, error / this.abs);
    if (this.absOfMax > 0) share = Math.min(share, error / this.scale / this.absOfMax);
    if (this.ulp > 0) {
      const ulps = this.ulpsApart(x, y);
      if (ulps <= this.ulp) return Math.min(share, ulps / this.ulp);
      share = Math.min(share, ulps / this.ulp);
    }
    if (Math.abs(share - 1) > DOUBT && error < Infinity) return share;
    // Pixels often differ by just the limit, and small integers subtract without rounding.
    if (!this.isFloat && error <= this.abs && larger < Math.min(this.floor, 2 ** 52))
      return Math.min(share, 1);
    return this.agreesExactly(slice.sampleAt(at)) ? Math.min(share, 1) : Math.max(share, 1 + Number.EPSILON);
  }

  private shareOfAll(x: number, y: number, error: number, slice: Slice, at: number): number {
    const [smaller, larger] = [Math.min(Math.abs(x), Math.abs(y)), Math.max(Math.abs(x), Math.abs(y))];
    const { ulp } = this.tolerance;
    const ofUlp = ulp === undefined ? 0 : this.ulpsApart(x, y) / ulp;
    const share = Math.max(error / tightestLimit(this.tolerance, smaller, larger, 0, this.scale), ofUlp);
    // Near the smallest doubles, a limit may have lost its digits.
    return Math.abs(share - 1) > DOUBT && error > 1e-290 && error < Infinity
      ? share
      : this.exactShare(slice, at);
  }

  /** For two values that may be whole periods apart. Doubles settle only what plainly agrees. */
  private shareAround(x: number, y: number, error: number, slice: Slice, at: number): number {
    const { period, allLimits } = this.clause;
    if (!this.isStrict && !allLimits && isOnCircle(x, period) && isOnCircle(y, period)) {
      const larger = Math.max(Math.abs(x), Math.abs(y));
      const limit = Math.max(this.rel * Math.min(larger, period), this.absForAll);
      if (error + DOUBT * (larger + period) < limit) return error / limit;
    }
    return this.exactShare(slice, at);
  }

  private exactShare(slice: Slice, at: number): number {
    const { agree, share } = this.judge(slice.sampleAt(at));
    return agree ? Math.min(share, 1) : Math.max(share, 1 + Number.EPSILON);
  }

  private agreesExactly(sample: Sample): boolean {
    // A constant field would ask the same slow question for each of its values.
    if (this.lastDoubt?.base !== sample.base || this.lastDoubt.tst !== sample.tst)
      this.lastDoubt = { ...sample, agree: this.judge(sample).agree };
    return this.lastDoubt.agree;
  }

  /** The definition, which is that of text for the very values that the files hold. */
  judge({ base, tst }: Sample): NumberComparison {
    const [a, b] = [exactTextOf(base, this.type), exactTextOf(tst, this.type)];
    const result = { ...judgeNumbers(a, b, this.withoutUlp, exactTextOf(this.scale, "float64")) };
    if (result.strict === "nonfinite" || a === b) return result;
    if (this.clause.exact) return { ...result, agree: false, share: UNBOUNDED, strict: "exact" };
    if (this.takesAll) return { ...result, agree: true, share: 0 };
    const { ulp } = this.tolerance;
    if (ulp === undefined || result.absError === 0) return result;
    const judged = (value: number | bigint) =>
      this.clause.magnitude ? Math.abs(Number(value)) : Number(value);
    const ulps = this.ulpsApart(judged(base), judged(tst));
    if (this.clause.allLimits) {
      const { floor = Infinity, abs, ...others } = this.withoutUlp;
      const isAlone =
        !hasLimit(others) &&
        (abs === undefined || Math.min(Math.abs(judged(base)), Math.abs(judged(tst))) >= floor);
      const share = Math.min(
        Math.max(isAlone ? 0 : result.share, ulp > 0 ? ulps / ulp : Infinity),
        UNBOUNDED,
      );
      const agree = (isAlone || result.agree) && ulp > 0 && ulps <= ulp;
      return { ...result, ...(ulps < Infinity && { ulps }), agree, share };
    }
    if (ulp === 0 || ulps === Infinity) return result;
    return {
      ...result,
      ulps,
      agree: result.agree || ulps <= this.ulp,
      share: Math.min(result.share, ulps / this.ulp),
    };
  }

  private ulpsApart(x: number, y: number): number {
    if (this.type === "float16") return Math.abs(halvesFromZero(x) - halvesFromZero(y));
    return ulpsApart(x, y, this.tolerance.single);
  }
}

const SMALLEST_NORMAL_HALF = 2 ** -14;

/** A half has 13 bits fewer than a single, and 1024 even steps up to its smallest normal value. */
function halvesFromZero(value: number): number {
  if (Math.abs(value) < SMALLEST_NORMAL_HALF) return (1024 * value) / SMALLEST_NORMAL_HALF;
  return Math.sign(value) * (1024 + ulpsApart(Math.abs(value), SMALLEST_NORMAL_HALF, true) / 2 ** 13);
}
