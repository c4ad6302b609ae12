// The words for what an output's comparison did not see.
import type { OutputResult } from "../store/results/result.ts";
import { plural } from "../support/text.ts";

type Counted = Pick<OutputResult, "filtered" | "comparison">;

/** Each way in which something escapes the comparison. The console and the HTML report show all of these. */
const COUNTS: [noun: string, verb: string, count: (output: Counted) => number | undefined][] = [
  ["value", "masked", ({ filtered }) => filtered?.maskedValues],
  ["line", "dropped", ({ filtered }) => filtered?.droppedLines],
  ["value", "ignored", ({ comparison }) => comparison?.values.ignored],
  ["outlier", "allowed", ({ comparison }) => comparison?.outliers],
  ["line", "ignored", ({ comparison }) => comparison?.ignoredLines],
];

/** Such as `2 values masked, 14 lines dropped`, over all these outputs. Undefined when nothing was left out. */
export function describeLeftOut(outputs: Counted[]): string | undefined {
  const parts = COUNTS.flatMap(([noun, verb, count]) => {
    const total = outputs.reduce((sum, output) => sum + (count(output) ?? 0), 0);
    return total > 0 ? `${plural(total, noun)} ${verb}` : [];
  });
  return parts.join(", ") || undefined;
}

export function describeStaleMask({
  staleMask,
  base,
}: Pick<OutputResult, "staleMask" | "base">): string | undefined {
  if (!staleMask) return undefined;
  const place = `${base?.file}:${staleMask.line}`;
  return `${place} holds ${staleMask.mask}, a mask that no longer applies there. Check the value and accept it, or hide it with a "mask" filter.`;
}
