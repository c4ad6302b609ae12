import type { Point } from "../../../harness/analyse/view/types.ts";
import { describeShare, shareText } from "../../../harness/compare/report/share.ts";
import { VERDICTS, type Verdict } from "../../../harness/store/results/verdicts.ts";
import type { ListEntry } from "../data.ts";

export { describeShare, shareText };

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

export function describePoint({ line, place, base, tst, share }: Point): string {
  const where = [place, line > 0 && `line ${count(line)}`].filter(Boolean).join(", ");
  return `${where}: ${base} → ${tst}, ${describeShare(share)}`;
}

export type Label = Verdict | "accepted";

/** What a case is listed and filtered as. Once accepted, its verdict is a thing of the past. */
export function labelOf({ verdict, accepted }: ListEntry): Label {
  return accepted ? "accepted" : verdict;
}

/** The class that gives a verdict its colour. */
export function toneOf(verdict: Label): "good" | "bad" | "warn" | "quiet" | "accepted" {
  if (verdict === "accepted") return "accepted";
  if (verdict === "pass") return "good";
  if (verdict === "skip" || verdict === "notrun" || verdict === "xfail") return "quiet";
  return VERDICTS[verdict].fails && verdict !== "new" ? "bad" : "warn";
}
