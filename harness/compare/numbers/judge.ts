// When two numbers agree. This is the definition; the fast path only settles the pairs that are far from a limit.
import type { Tolerance } from "../settings.ts";
import type { NumberComparison } from "../types.ts";
import {
  absolute,
  atMost,
  type Decimal,
  decimalOf,
  distance,
  parseDecimal,
  ratio,
  times,
  toDouble,
} from "./decimal.ts";
import { aroundCircle } from "./period.ts";
import { ulpsApart } from "./ulps.ts";

export const UNBOUNDED = Number.MAX_VALUE;
export const DEFAULT_TOLERANCE: Tolerance = { rel: 1e-9 };
const LIMITS = ["rel", "abs", "ulp", "digits", "absOfMax"] as const;

/** A tolerance with a limit replaces the outer one. One without, such as `magnitude` alone, adds to it. */
export function resolveTolerance(tolerance: Tolerance = {}, outer = DEFAULT_TOLERANCE): Tolerance {
  const given = Object.fromEntries(Object.entries(tolerance).filter(([, value]) => value !== undefined));
  return hasLimit(tolerance) ? given : { ...outer, ...given };
}

export const hasLimit = (tolerance: Tolerance): boolean => LIMITS.some((key) => tolerance[key] !== undefined);

const INTEGER = /^[+-]?\d+$/;
const NONFINITE = /[n#]/i;

/** A finite number exactly, or NaN or an infinity as a double. */
export function parseNumber(text: string): Decimal | number {
  if (!NONFINITE.test(text)) return parseDecimal(text);
  if (!/^[+-]?(1\.#)?inf/i.test(text)) return Number.NaN;
  return text.startsWith("-") ? -Infinity : Infinity;
}

export function doubleOf(text: string): number {
  const plain = Number(text);
  if (!Number.isNaN(plain)) return plain;
  const value = parseNumber(text);
  return typeof value === "number" ? value : toDouble(value);
}

const EQUAL: NumberComparison = { agree: true, absError: 0, relError: 0, share: 0 };

/** Judges two numbers as written. `columnMax` is what `absOfMax` is a share of. */
export function judgeNumbers(
  base: string,
  tst: string,
  tolerance: Tolerance,
  columnMax: number | string = 0,
): NumberComparison {
  if (base === tst) return EQUAL;
  let a = parseNumber(base);
  let b = parseNumber(tst);
  if (tolerance.magnitude) {
    a = typeof a === "number" ? Math.abs(a) : absolute(a);
    b = typeof b === "number" ? Math.abs(b) : absolute(b);
  }
  if (typeof a === "number" || typeof b === "number") {
    if (Object.is(a, b)) return EQUAL;
    return { agree: false, absError: UNBOUNDED, relError: UNBOUNDED, share: UNBOUNDED, strict: "nonfinite" };
  }
  const difference = distance(a, b);
  if (difference.units === 0n) return EQUAL;

  const [smaller, larger] = atMost(absolute(a), absolute(b)) ? [a, b] : [b, a];
  const isStrict = !tolerance.integers && INTEGER.test(base) && INTEGER.test(tst);
  const pair = { smaller, larger, isStrict, columnMax };
  const straight = judgeGap(pair, difference, absolute(larger), tolerance);
  if (!tolerance.period) return straight;
  const period = decimalOf(tolerance.period);
  const around = aroundCircle(a, b, period);
  if (!around) return straight;
  if (around.units === 0n) return EQUAL;
  // Whole turns must not widen `rel`.
  const wrapped = judgeGap(
    pair,
    around,
    atMost(absolute(larger), period) ? absolute(larger) : period,
    tolerance,
  );
  return straight.agree && straight.share < wrapped.share ? straight : wrapped;
}

interface FinitePair {
  smaller: Decimal;
  larger: Decimal;
  /** They are integers that get no tolerance. */
  isStrict: boolean;
  columnMax: number | string;
}

/** Holds the distance between two numbers against each limit. `size` is what `rel` is a share of. */
function judgeGap(pair: FinitePair, gap: Decimal, size: Decimal, tolerance: Tolerance): NumberComparison {
  const { smaller, larger, columnMax } = pair;
  const result: NumberComparison = {
    agree: false,
    absError: ratio(gap),
    relError: ratio(gap, size),
    share: UNBOUNDED,
  };
  if (pair.isStrict) return { ...result, strict: "integers" };

  const { rel, abs, floor, digits, absOfMax, ulp, single, allLimits } = tolerance;
  let isFirst = true;
  const hold = (agree: boolean, share: number): void => {
    const needsAll = allLimits && !isFirst;
    result.agree = needsAll ? result.agree && agree : result.agree || agree;
    result.share = needsAll ? Math.max(result.share, share) : Math.min(result.share, share);
    isFirst = false;
  };
  const allow = (factor: number | undefined, unit: Decimal): void => {
    if (factor === undefined || (factor === 0 && !allLimits)) return;
    const limit = times(decimalOf(factor), unit);
    hold(atMost(gap, limit), ratio(gap, limit));
  };
  allow(rel, size);
  if (floor === undefined || !atMost(decimalOf(floor), absolute(smaller)))
    allow(abs, { units: 1n, exponent: 0 });
  allow(digits, { units: 1n, exponent: Math.min(smaller.exponent, larger.exponent) });
  if (absOfMax !== undefined) allow(absOfMax, absolute(parseDecimal(String(columnMax))));
  if (ulp === undefined) return result;
  const hasPlace = ulp > 0 && fitsDouble(smaller) && fitsDouble(larger);
  const ulps = hasPlace ? ulpsApart(toDouble(smaller), toDouble(larger), single) : Infinity;
  if (ulps < Infinity) result.ulps = ulps;
  hold(ulps <= ulp, Math.min(ulps / ulp, UNBOUNDED));
  return result;
}

/** A value that underflows to zero has no place among the doubles. */
function fitsDouble(value: Decimal): boolean {
  return value.units === 0n || toDouble(value) !== 0;
}

/** Whether a number is written without a point or an exponent. */
export const isInteger = (written: string): boolean => INTEGER.test(written);
