import { type CompareOptions, compareSeries } from "../../compare/index.ts";
import type { Content } from "../../support/content.ts";
import { mayHoldStandIn } from "../accept/stand-ins.ts";
import { compareStep } from "../compare-output.ts";
import type { Step } from "../workers/step.ts";

/** The comparator reads the word in "inf norm" and "L-inf" as a number. */
const NAME_OF_NORM = /inf(?:inity)?[- ]norm|\bL[- ]inf(?:inity)?/gi;

type NonFinite = "NaN" | "an infinity";

/** Finds a compared value that is not finite. Those that a rule ignores do not count. */
export const nonFiniteStep: Step<{ content: Content; options: CompareOptions }, NonFinite | undefined> = {
  name: "nonFinite",
  async run({ content, options }) {
    if (!(await mayHoldStandIn(content))) return undefined;
    let found: NonFinite | undefined;
    const maySkip = () => found !== undefined;
    await compareSeries(content, content, { ...options, maySkip }, (values, line) => {
      const texts = values.filter(({ tstValue }) => tstValue === null).map(({ tst }) => tst);
      if (texts.length === 0) return;
      if (texts.some((text) => /nan|#ind/i.test(text))) found = "NaN";
      else if (/inf|∞/i.test(line?.tst?.replace(NAME_OF_NORM, "") ?? texts.join())) found ??= "an infinity";
    });
    return found;
  },
  describe: ({ options }) => `reading ${options.outputName}`,
  reads: ({ content }) => [content],
  hasRegex: ({ content, options }) =>
    compareStep.hasRegex?.({ base: content, tst: content, options }) ?? false,
};
