// Numbers that can be read in more than one way.
import type { NumberComparison } from "../types.ts";
import { isInteger } from "./judge.ts";
import type { NumberSpan } from "./span.ts";

interface Readings extends Pick<NumberSpan, "otherReading" | "doubtful"> {
  value: string;
}

const isLooseExponent = (reading?: string[]): reading is string[] => /^[+-]/.test(reading?.[1] ?? "");

/** The second reading of a pair, unless the spelling of one side rules it out. */
function otherReadings(base: Readings, tst: Readings): [string[], string[]] | undefined {
  const [a, b] = [base.otherReading, tst.otherReading];
  if (a && b && a.length === b.length) return [a, b];
  // 1.0E-100 shows that its partner 1.0-100 is one number. 0.0 does not: the second of two may have gone.
  if (isLooseExponent(a) && !/[edq]/i.test(tst.value)) return [a, [tst.value, "0"]];
  if (isLooseExponent(b) && !/[edq]/i.test(base.value)) return [[base.value, "0"], b];
  return undefined;
}

/** Judges a pair under each of its readings, and gives the largest errors of any. */
export function judgeReadings(
  base: Readings,
  tst: Readings,
  judge: (base: string, tst: string) => NumberComparison,
): NumberComparison {
  const first = judge(base.value, tst.value);
  const other = (base.otherReading ?? tst.otherReading) && otherReadings(base, tst);
  if (!other) return first;
  const [a, b] = other;
  const results = [first, ...a.map((value, at) => judge(value, b[at] ?? value))];
  const largest = (key: "absError" | "relError" | "share"): number =>
    Math.max(...results.map((result) => result[key]));
  const failing = results.find(({ strict }) => strict) ?? results.find(({ agree }) => !agree);
  return {
    ...(failing ?? first),
    absError: largest("absError"),
    relError: largest("relError"),
    share: largest("share"),
    ...(failing && first.agree && { readAs: { base: a.join(" and "), tst: b.join(" and ") } }),
  };
}

/** 1.1 and 1.10 are one number, but two versions. */
export function differInZeros(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return /\.\d+$/.test(short) && long.startsWith(short) && /^0+$/.test(long.slice(short.length));
}

/** A doubtful number is one when its partner is plainly a fraction: 5ms beside 5.01ms, but not run-7 beside run-8. */
export function settlesDoubt(a: Readings, b: Readings): boolean {
  if (!a.doubtful && !b.doubtful) return true;
  const partner = a.doubtful ? b : a;
  return !partner.doubtful && !isInteger(partner.value) && !differInZeros(a.value, b.value);
}
