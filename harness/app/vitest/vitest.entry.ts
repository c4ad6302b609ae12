// `basecheck/vitest`. Importing it adds the matchers to Vitest's `expect`.
import { chai, expect } from "vitest";
import type { CompareSettings, Tolerance } from "../../compare/index.ts";
import { type Comparable, toAgreeWith } from "../../kinds/code/api/agree-with.ts";
import { toBeWithin } from "../../kinds/code/api/within.ts";
import type { RunOptions } from "../library/run.ts";
import { toMatchBaseline } from "./baseline-matcher.ts";
import { asTest } from "./current-test.ts";

interface OwnMatchers<Result> {
  /** Numbers, or arrays and objects of them, agree by the comparator's rules. The default is `rel` 1e-9. */
  toBeWithin(expected: number | bigint | object, tolerance?: Tolerance): Result;
  /** Two outputs agree by the comparator's rules. A failure has its report. */
  toAgreeWith(expected: Comparable, settings?: CompareSettings): Result;
  /** The value agrees with its baseline in `__baselines__`, beside the test file. */
  toMatchBaseline(...args: [name?: string, settings?: CompareSettings] | [settings: CompareSettings]): Result;
}

// Vitest's own `Matchers` has other type parameters in each release. These two have none.
declare global {
  namespace Chai {
    interface Assertion extends OwnMatchers<void> {}
  }
}
declare module "vitest" {
  // oxlint-disable-next-line typescript/no-explicit-any
  interface AsymmetricMatchersContaining extends OwnMatchers<any> {}
}

expect.extend({ toAgreeWith, toBeWithin, toMatchBaseline });
// Vitest 3 does not tell a matcher which test it serves, but the assertion knows.
chai.util.overwriteMethod(
  chai.Assertion.prototype,
  "toMatchBaseline",
  (original: (...args: unknown[]) => unknown) =>
    function (this: object, ...args: unknown[]) {
      return asTest(chai.util.flag(this, "vitest-test"), () => original.apply(this, args));
    },
);

export { toAgreeWith, toBeWithin, toMatchBaseline };

/** Declares a Vitest test for each case of a basecheck project. Await it at the top of a test file. */
export async function registerSuite(options: Omit<RunOptions, "update"> = {}): Promise<void> {
  await (await import("./register.ts")).register(options);
}
