// `basecheck/vitest`. Importing it adds the matchers to Vitest's `expect`.
import { expect } from "vitest";
import type { CompareSettings, Tolerance } from "../../compare/index.ts";
import { type Comparable, toAgreeWith } from "../../kinds/code/api/agree-with.ts";
import { toBeWithin } from "../../kinds/code/api/within.ts";
import type { RunOptions } from "../library/run.ts";
import { toMatchBaseline } from "./baseline-matcher.ts";

declare module "vitest" {
  // oxlint-disable-next-line typescript/no-explicit-any
  interface Matchers<T = any> {
    /** Numbers, or arrays and objects of them, agree by the comparator's rules. The default is `rel` 1e-9. */
    toBeWithin(expected: number | bigint | object, tolerance?: Tolerance): T;
    /** Two outputs agree by the comparator's rules. A failure has its report. */
    toAgreeWith(expected: Comparable, settings?: CompareSettings): T;
    /** The value agrees with its baseline in `__baselines__`, beside the test file. */
    toMatchBaseline(...args: [name?: string, settings?: CompareSettings] | [settings: CompareSettings]): T;
  }
}

expect.extend({ toAgreeWith, toBeWithin, toMatchBaseline });

export { toAgreeWith, toBeWithin, toMatchBaseline };

/** Declares a Vitest test for each case of a basecheck project. Await it at the top of a test file. */
export async function registerSuite(options: Omit<RunOptions, "update"> = {}): Promise<void> {
  await (await import("./register.ts")).register(options);
}
