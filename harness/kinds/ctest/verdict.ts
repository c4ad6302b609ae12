import { bytesToMatch } from "../../judge/checks.ts";
import type { Step } from "../../judge/workers/step.ts";
import type { CaseResult } from "../../store/results/result.ts";
import type { Content } from "../../support/content.ts";
import type { Properties } from "./properties.ts";
import { regexOfCMake, textForCTest } from "./regex.ts";

export type Outcome = Pick<CaseResult, "verdict" | "message">;

/** Where the test has regular expressions, they may backtrack without end. */
export const verdictStep: Step<{ code: number; output: Content; properties: Properties }, Outcome> = {
  name: "ctest",
  async run({ code, output, properties }) {
    const text = readsOutput(properties) ? textForCTest(await bytesToMatch("its output", output)) : "";
    return verdictOfExit(code, text, properties);
  },
  describe: () => "trying its regular expressions",
  reads: ({ output, properties }) => (readsOutput(properties) ? [output] : []),
  hasRegex: ({ properties }) => readsOutput(properties),
};

function readsOutput(properties: Properties): boolean {
  const { PASS_REGULAR_EXPRESSION, FAIL_REGULAR_EXPRESSION, SKIP_REGULAR_EXPRESSION } = properties;
  return PASS_REGULAR_EXPRESSION.length + FAIL_REGULAR_EXPRESSION.length + SKIP_REGULAR_EXPRESSION.length > 0;
}

/** CTest's verdict on a test that ended by itself. */
function verdictOfExit(code: number, output: string, properties: Properties): Outcome {
  const skipping = matching(properties.SKIP_REGULAR_EXPRESSION, output);
  const failure = failureOf(code, output, properties);
  if (code === properties.SKIP_RETURN_CODE)
    return { verdict: "skip", message: `exit code ${code} is its SKIP_RETURN_CODE` };
  if (skipping !== undefined)
    return { verdict: "skip", message: `the output matches SKIP_REGULAR_EXPRESSION "${skipping}"` };
  if (properties.WILL_FAIL)
    return failure ? { verdict: "pass" } : { verdict: "fail", message: "it succeeded, but has WILL_FAIL" };
  return failure ? { verdict: "fail", message: failure } : { verdict: "pass" };
}

function failureOf(code: number, output: string, properties: Properties): string | undefined {
  const { PASS_REGULAR_EXPRESSION: wanted, FAIL_REGULAR_EXPRESSION: unwanted } = properties;
  const failing = matching(unwanted, output);
  if (failing !== undefined) return `the output matches FAIL_REGULAR_EXPRESSION "${failing}"`;
  // With an expression to pass by, CTest disregards the exit code.
  if (wanted.length === 0) return code === 0 ? undefined : `exit code ${code}`;
  if (matching(wanted, output) !== undefined) return undefined;
  return `the output does not match PASS_REGULAR_EXPRESSION "${wanted.join('" or "')}"`;
}

function matching(sources: string[], output: string): string | undefined {
  return sources.find((source) => regexOfCMake(source).test(output));
}
