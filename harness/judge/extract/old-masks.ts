// A baseline may have been made when the masks hid more, or less, than they do now.

import type { Comparison } from "../../compare/index.ts";
import { allListed, isDumpFormat } from "../../compare/index.ts";
import type { OutputSpec } from "../../project/outputs.ts";
import type { StaleMask } from "../../store/results/result.ts";
import type { Content } from "../../support/content.ts";
import { runHere, type Step } from "../workers/step.ts";
import { isBinaryOutput } from "./binary.ts";
import { CLOCK_HINT } from "./clocks.ts";
import { isJsonOutput, jsonQuoter } from "./json-masks.ts";
import { MASK_TEXTS } from "./mask-texts.ts";
import { Masks } from "./masks.ts";
import { textBlocks } from "./text-blocks.ts";

const LINE = /[^\r\n]+/g;

/**
 * A baseline with the clocks masked that are known today, and with its masks in quotes if it is JSON. The output gets
 * the same, so without this the two would differ. Undefined when nothing changes, as is usual.
 */
export async function remasked(
  spec: OutputSpec,
  baseline: Content,
  runStep = runHere,
): Promise<Content | undefined> {
  const { name, filters, values, compareWith, isText } = spec;
  const hidesTimings = filters.some(({ hide }) => hide === "timings");
  const quotes = filters.some(({ mask, hide }) => mask ?? hide) && isJsonOutput(spec);
  // A value's name may be a clock's, but no mask ever sees it.
  if (isDumpFormat(spec.options.format)) return undefined;
  if (compareWith || values.length > 0 || (!hidesTimings && !quotes)) return undefined;
  return runStep(remaskStep, { name, filters, isText, quotes, baseline });
}

interface RemaskJob extends Pick<OutputSpec, "name" | "filters" | "isText"> {
  quotes: boolean;
  baseline: Content;
}

export const remaskStep: Step<RemaskJob, Content | undefined> = {
  name: "remask",
  run: remask,
  describe: ({ name }) => `masking the baseline of ${name}`,
  reads: ({ baseline }) => [baseline],
};

async function remask({ name, filters, isText, quotes, baseline }: RemaskJob): Promise<Content | undefined> {
  if (!isText && (await isBinaryOutput(name, baseline, true))) return undefined;

  const masks = new Masks(filters.filter(({ hide }) => hide === "timings"));
  const quote = quotes && jsonQuoter(filters);
  const rewrite = (text: string): string => {
    const masked = CLOCK_HINT.test(text) ? text.replace(LINE, (line) => masks.apply(line)) : text;
    return quote ? masked.replace(LINE, quote) : masked;
  };
  let changes = false;
  for await (const { text } of textBlocks(baseline, name)) changes ||= rewrite(text) !== text;
  if (!changes) return undefined;
  const blocks: Buffer[] = [];
  for await (const { text, encoding } of textBlocks(baseline, name))
    blocks.push(Buffer.from(rewrite(text), encoding));
  return { bytes: Buffer.concat(blocks) };
}

/** The first listed difference where the baseline has a mask, and the output has text of its own. */
export function staleMaskIn(comparison: Comparison, { filters }: OutputSpec): StaleMask | undefined {
  const differences = allListed(comparison);
  const own = filters.flatMap(({ as }) => (as && /^<.+>$/.test(as) ? as : []));
  const added = differences.filter(({ kind }) => kind === "added").map(({ tst }) => tst);
  const wordsOf = (text: string) => text.replace(/<\w+>|[^\p{L}]/gu, "");
  for (const { base = "", baseLine: line, tst } of differences) {
    for (const mask of [...MASK_TEXTS, ...own]) {
      const [start = "", ...rest] = base.split(mask);
      // The line has this mask more often than the output's, and the words before it are the same.
      const lacksMask = (text?: string) =>
        text !== undefined &&
        text.split(mask).length <= rest.length &&
        wordsOf(text).startsWith(wordsOf(start));
      if (line !== undefined && (tst === undefined ? added : [tst]).some(lacksMask)) return { mask, line };
    }
  }
  return undefined;
}
