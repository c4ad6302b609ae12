import { type CompareOptions, compareSeries } from "../../compare/index.ts";
import type { Content } from "../../support/content.ts";
import { mayHoldStandIn } from "../accept/stand-ins.ts";
import { compareStep } from "../compare-output.ts";
import type { Step } from "../workers/step.ts";

/** Whether a value that is compared is NaN. Those that a rule ignores do not count. */
export const nanStep: Step<{ content: Content; options: CompareOptions }, boolean> = {
  name: "nan",
  async run({ content, options }) {
    if (!(await mayHoldStandIn(content))) return false;
    let found = false;
    await compareSeries(content, content, { ...options, maySkip: () => found }, (values) => {
      found ||= values.some(({ tst, tstValue }) => tstValue === null && /nan|#ind/i.test(tst));
    });
    return found;
  },
  describe: ({ options }) => `reading ${options.outputName}`,
  reads: ({ content }) => [content],
  hasRegex: ({ content, options }) =>
    compareStep.hasRegex?.({ base: content, tst: content, options }) ?? false,
};
