// How far a result is from its baseline.

import { addressOf, type Comparison, shareText, UNBOUNDED, worstMeasuredIn } from "../../compare/index.ts";
import type { OutputResult } from "./result.ts";

/** How far an output is from its baseline. */
export interface Distance {
  /** The largest error as a share of its tolerance; `Number.MAX_VALUE` where no tolerance could cover it. */
  share: number;
  /** When `share` is unbounded: the share of the worst value that does have a tolerance. */
  measured?: number;
  /** An integer changed. That usually follows from another change, so it ranks below changed text and NaN. */
  isCount?: boolean;
  relError: number;
  /** In a word, what no tolerance could cover, such as `text`. */
  cause?: string;
  /** The share, or else the measured one, for people: `12%` or `340×`. */
  size?: string;
}

const INCOMPARABLE = { share: UNBOUNDED, relError: 1 };

/** None for an output that was not compared with a baseline. */
export function distanceOfOutput({ state, comparison }: OutputResult): Distance | undefined {
  if (state === "vanished") return { ...INCOMPARABLE, cause: "missing" };
  if (comparison) return distanceIn(comparison);
  return state === "diff" ? { ...INCOMPARABLE, cause: "differs" } : undefined;
}

const URGENCY: Record<OutputResult["state"], number> = { diff: 0, vanished: 0, new: 1, same: 2 };

/** Those that differ by how far, then the new ones, then the rest by how near they are to failing. */
export function worstOutputsFirst(outputs: OutputResult[]): OutputResult[] {
  return outputs.toSorted(
    (a, b) => URGENCY[a.state] - URGENCY[b.state] || furthestFirst(distanceOfOutput(a), distanceOfOutput(b)),
  );
}

function distanceIn(comparison: Comparison): Distance {
  const { same, onlyNumbers, worst, largestShare: share } = comparison;
  const relError = worst?.relError ?? 0;
  if (same) return { share, relError, size: shareText(share) };
  if (onlyNumbers && share < UNBOUNDED) return { share, relError, size: shareText(share) };
  const measured = measuredShareIn(comparison) || undefined;

  const isCount = onlyNumbers && worst?.strict === "integers";
  return {
    share: UNBOUNDED,
    measured,
    isCount,
    relError,
    cause: causeIn(comparison),
    size: measured ? shareText(measured) : undefined,
  };
}

/** What no tolerance could cover. */
function causeIn(comparison: Comparison): string {
  const { onlyNumbers, counts, worst } = comparison;
  if (addressOf(comparison) === "offset") return "bytes";
  if (!onlyNumbers && addressOf(comparison) === "variable") return "structure";
  if (!onlyNumbers) return counts.added + counts.removed > 0 ? "lines" : "text";
  return { integers: "integer", nonfinite: "NaN/Inf", exact: "exact" }[worst?.strict ?? "exact"];
}

/** The largest share that a wider tolerance could cover, also in the files that an index names. */
function measuredShareIn(comparison: Comparison): number {
  const named = (comparison.files ?? []).flatMap((file) => file.comparison ?? []);
  return [comparison, ...named].reduce((most, each) => Math.max(most, worstMeasuredIn(each)?.share ?? 0), 0);
}

export function furthestFirst(a?: Distance, b?: Distance): number {
  const by = (key: "share" | "measured" | "relError") => (b?.[key] ?? -1) - (a?.[key] ?? -1);
  return by("share") || Number(a?.isCount ?? 0) - Number(b?.isCount ?? 0) || by("measured") || by("relError");
}
