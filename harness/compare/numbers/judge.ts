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
  const result: NumberComparison = {
    agree: false,
    absError: ratio(difference),
    relError: ratio(difference, absolute(larger)),
    share: UNBOUNDED,
  };
  if (!tolerance.integers && INTEGER.test(base) && INTEGER.test(tst))
    return { ...result, strict: "integers" };

  const allow = (limit: Decimal): void => {
    result.agree ||= atMost(difference, limit);
    result.share = Math.min(result.share, ratio(difference, limit));
  };
  const { rel, abs, floor, digits, absOfMax, ulp, single } = tolerance;
  if (rel) allow(times(decimalOf(rel), absolute(larger)));
  if (abs && (floor === undefined || !atMost(decimalOf(floor), absolute(smaller)))) allow(decimalOf(abs));
  if (digits) allow(times(decimalOf(digits), { units: 1n, exponent: Math.min(a.exponent, b.exponent) }));
  if (absOfMax) allow(times(decimalOf(absOfMax), absolute(parseDecimal(String(columnMax)))));
  const ulps = ulp && fitsDouble(a) && fitsDouble(b) ? ulpsApart(toDouble(a), toDouble(b), single) : Infinity;
  if (ulp && ulps < Infinity) {
    result.ulps = ulps;
    result.agree ||= ulps <= ulp;
    result.share = Math.min(result.share, ulps / ulp);
  }
  return result;
}

/** A value that underflows to zero has no place among the doubles. */
function fitsDouble(value: Decimal): boolean {
  return value.units === 0n || toDouble(value) !== 0;
}

/** Whether a number is written without a point or an exponent. */
export const isInteger = (written: string): boolean => INTEGER.test(written);
