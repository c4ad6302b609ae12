import { VERDICTS, type Verdict } from "../../../harness/store/results/verdicts.ts";

export { describeShare, shareText } from "../../../harness/compare/report/share.ts";

/** The share of a pair that no tolerance could cover. */
export const UNBOUNDED = Number.MAX_VALUE;

export const count = (number: number): string => number.toLocaleString("en");

export function duration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)}\u00a0ms`;
  const seconds = milliseconds / 1000;
  return seconds < 120 ? `${seconds.toFixed(1)}\u00a0s` : `${Math.round(seconds / 60)} min`;
}

export function shortNumber(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e5)
    ? rounded.toExponential().replace("+", "")
    : String(rounded);
}

/** The class that gives a verdict its colour. */
export function toneOf(verdict: Verdict): "good" | "bad" | "warn" | "quiet" {
  if (verdict === "pass") return "good";
  if (verdict === "skip" || verdict === "notrun" || verdict === "xfail") return "quiet";
  return VERDICTS[verdict].fails && verdict !== "new" ? "bad" : "warn";
}
