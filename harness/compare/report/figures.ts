// Numbers as reports write them.
import { plural } from "../../support/text.ts";
import { UNBOUNDED } from "../numbers/judge.ts";

/** The shortest text that gives the number back, with an exponent where zeros would have to be counted. */
export function shortestText(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? value.toExponential() : String(value);
}

export function roundedNumber(value: number, digits = 4): string {
  if (value === UNBOUNDED) return "above 1e+308";
  return value === Number.MIN_VALUE ? "below 1e-323" : shortestText(Number(value.toPrecision(digits)));
}

export function countOfDiffering(differing: number, compared: number): string {
  return `${differing} of ${plural(compared, "value")} ${differing === 1 ? "differs" : "differ"}`;
}
