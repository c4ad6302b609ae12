// The one place that decides whether an output agrees with its baseline.

import type { CompareOptions, Comparison, SeriesVisitor, Source } from "../compare/index.ts";
import { compareSeries, scannersOn } from "../compare/index.ts";
import type { OutputSpec } from "../project/outputs.ts";
import type { Content } from "../support/content.ts";
import { compareByCommand } from "./compare-command.ts";
import { guardRegexes, rehearse } from "./workers/guard-regexes.ts";
import type { RunStep, Step } from "./workers/step.ts";

export interface Agreement {
  same: boolean;
  /** What our comparator found. An output with a `compareWith` command has none, unless a visitor asked for it. */
  comparison?: Comparison;
  /** What that command said of a difference. */
  report?: string[];
}

type CompareSpec = Pick<
  OutputSpec,
  "name" | "options" | "timeout" | "compareWith" | "diffExitCodes" | "caseFiles"
>;

/** A visitor sees the values as our comparator reads them, also where the output's own command decides. */
export function compareOutput(
  spec: CompareSpec,
  base: Source,
  tst: Source,
  visiting: Visiting,
): Promise<Agreement & { comparison: Comparison }>;
export function compareOutput(
  spec: CompareSpec,
  base: Source,
  tst: Source,
  visiting?: Visiting,
): Promise<Agreement>;
export async function compareOutput(
  spec: CompareSpec,
  base: Source,
  tst: Source,
  visiting?: Visiting,
): Promise<Agreement> {
  const { options, compareWith } = spec;
  const pair = () => ({ base: contentOf(base), tst: contentOf(tst) });
  if (compareWith && !visiting) return compareByCommand(spec, compareWith, pair());
  const { visit, ...limits } = visiting ?? {};
  if (visit) await rehearseRules(spec, base, tst);
  const comparison = visit
    ? await compareSeries(base, tst, { ...options, ...limits }, visit)
    : await guardRegexes(spec.timeout)(compareStep, { base, tst, options });
  if (!compareWith) return { same: comparison.same, comparison };
  return { ...(await compareByCommand(spec, compareWith, pair())), comparison };
}

export const compareStep: Step<{ base: Source; tst: Source; options: CompareOptions }, Comparison> = {
  name: "compare",
  run: ({ base, tst, options }, cores) =>
    compareSeries(base, tst, { ...options, startScanners: cores && scannersOn(cores) }),
  describe: ({ options }) => `comparing ${options.outputName}`,
  reads: ({ base, tst }) => [contentOf(base), contentOf(tst)],
  hasRegex: ({ options: { rules = [] } }) => rules.some(({ lines, from }) => (lines ?? from) !== undefined),
};

/** To be called before `compareSeries` with a visitor. Throws an `InputError` if a rule's regex would hang it. */
export function rehearseRules({ options, timeout }: CompareSpec, base: Source, tst = base): Promise<void> {
  return rehearse(compareStep, { base, tst, options }, timeout);
}

/** `compareOutput`, with our comparator's work as a step. */
export async function compareInSteps(
  spec: CompareSpec,
  base: Source,
  tst: Source,
  runStep: RunStep,
): Promise<Agreement> {
  if (spec.compareWith) return compareOutput(spec, base, tst);
  const comparison = await runStep(compareStep, { base, tst, options: spec.options });
  return { same: comparison.same, comparison };
}

export interface Visiting extends Pick<CompareOptions, "maySkip" | "maxDifferences"> {
  visit: SeriesVisitor;
}

export function contentOf(source: Source): Content {
  if ("path" in source) return { path: source.path, gzip: source.path.endsWith(".gz") };
  if ("text" in source) return { bytes: Buffer.from(source.text) };
  const { buffer, byteOffset, length } = source.bytes;
  return { bytes: Buffer.from(buffer, byteOffset, length) };
}
