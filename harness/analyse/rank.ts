// Which case a person should look at first.

import { UNBOUNDED } from "../compare/index.ts";
import { type Distance, distanceOfOutput, furthestFirst } from "../store/results/distance.ts";
import { type CaseResult, hasNewOutput } from "../store/results/result.ts";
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

/** None for a case that was not compared with a baseline. */
export function distanceOf(result: CaseResult): Distance | undefined {
  const [worst] = result.outputs.flatMap((output) => distanceOfOutput(output) ?? []).sort(furthestFirst);
  if (!worst || worst.cause || result.verdict !== "diff" || !hasNewOutput(result)) return worst;
  // A size alone would make the case look like noise.
  return { ...worst, share: UNBOUNDED, measured: worst.share, cause: "new output" };
}

/** A distance in a word or two. */
export function labelOfDistance({ cause, size }: Distance): string {
  return [cause, size].filter(Boolean).join(", ");
}

/** Cases that broke, then those that differ by how far, then the rest; passes by how near they are to failing. */
export function worstFirst<Item>(items: Item[], resultOf: (item: Item) => CaseResult): Item[] {
  return items
    .map((item) => ({ item, urgency: URGENCY[resultOf(item).verdict], distance: distanceOf(resultOf(item)) }))
    .sort((a, b) => a.urgency - b.urgency || furthestFirst(a.distance, b.distance))
    .map(({ item }) => item);
}
