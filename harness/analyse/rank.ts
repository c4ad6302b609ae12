// Which case a person should look at first.

import { addressOf, type Comparison, UNBOUNDED, type ValuePair } from "../compare/index.ts";
import type { CaseResult } from "../store/results/result.ts";
import type { Verdict } from "../store/results/verdicts.ts";

const URGENCY: Record<Verdict, number> = {
  crash: 0,
  timeout: 0,
  error: 1,
  fail: 2,
  diff: 3,
  xpass: 4,
  new: 5,
  notrun: 6,
  flaky: 7,
  xfail: 8,
  pass: 9,
  skip: 10,
};

/** How far a case is from its baseline. */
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

/** None for a case that was not compared with a baseline. */
export function distanceOf({ outputs }: CaseResult): Distance | undefined {
  const distances = outputs.flatMap(({ state, comparison }) => {
    if (state === "vanished") return { ...INCOMPARABLE, cause: "missing" };
    if (comparison) return distanceIn(comparison);
    return state === "diff" ? { ...INCOMPARABLE, cause: "differs" } : [];
  });
  return distances.sort(furthestFirst)[0];
}

/** A distance in a word or two. */
export function labelOfDistance({ cause, size }: Distance): string {
  return [cause, size].filter(Boolean).join(", ");
}

function distanceIn(comparison: Comparison): Distance {
  const { same, onlyNumbers, worst, largestShare: share } = comparison;
  const relError = worst?.relError ?? 0;
  if (same) return { share, relError, size: percent(share) };
  if (onlyNumbers && share < UNBOUNDED) return { share, relError, size: times(share) };
  const measured = worstMeasured(comparison)?.share;

  const isCount = onlyNumbers && worst?.strict === "integers";
  return {
    share: UNBOUNDED,
    measured,
    isCount,
    relError,
    cause: causeIn(comparison),
    size: measured ? times(measured) : undefined,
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

/** Of the failing values that a comparison lists, the worst that a wider tolerance could cover. */
export function worstMeasured({ differences, worst }: Comparison): ValuePair | undefined {
  return [worst ?? [], ...differences.map(({ values }) => values)]
    .flat()
    .filter(({ agree, share }) => !agree && share < UNBOUNDED)
    .sort((a, b) => b.share - a.share)[0];
}

function percent(share: number): string {
  return share > 0 && share < 0.01 ? "<1%" : `${Math.floor(share * 100)}%`;
}

function times(share: number): string {
  const rounded = Number(share.toPrecision(3));
  return `${rounded < 1e4 ? rounded : share.toExponential(1).replace("+", "")}×`;
}

function furthestFirst(a?: Distance, b?: Distance): number {
  const by = (key: "share" | "measured" | "relError") => (b?.[key] ?? -1) - (a?.[key] ?? -1);
  return by("share") || Number(a?.isCount ?? 0) - Number(b?.isCount ?? 0) || by("measured") || by("relError");
}

/** Cases that broke, then those that differ by how far, then the rest; passes by how near they are to failing. */
export function worstFirst<Item>(items: Item[], resultOf: (item: Item) => CaseResult): Item[] {
  return items
    .map((item) => ({ item, urgency: URGENCY[resultOf(item).verdict], distance: distanceOf(resultOf(item)) }))
    .sort((a, b) => a.urgency - b.urgency || furthestFirst(a.distance, b.distance))
    .map(({ item }) => item);
}
