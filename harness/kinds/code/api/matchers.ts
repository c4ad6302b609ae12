import type { AsymmetricMatchersContaining, JestAssertion, MatchersObject } from "@vitest/expect";
import type { CompareSettings, Tolerance } from "../../../compare/index.ts";
import type { Comparable } from "./agree-with.ts";
import type { Benchmark } from "./context.ts";
import { registry } from "./registry.ts";

/** Augment this with the types of your own matchers: `toBeUnit(): Result`. */
// oxlint-disable-next-line no-unused-vars
export interface CustomMatchers<Result> {}

type VitestMatchers<Result> = {
  [Name in keyof JestAssertion as Name extends `to${string}` ? Name : never]: (
    ...args: JestAssertion[Name] extends (...args: infer Args) => unknown ? Args : never
  ) => Result;
};

export interface Matchers<Result> extends VitestMatchers<Result>, CustomMatchers<Result> {
  /** Numbers, or arrays and objects of them, agree by the comparator's rules. The default is `rel` 1e-9. */
  toBeWithin(expected: number | bigint | object, tolerance?: Tolerance): Result;
  /** Two outputs agree by the comparator's rules. A failure has its report. */
  toAgreeWith(expected: Comparable, settings?: CompareSettings): Result;
  /** A benchmark's median is at least `ratio` times shorter than another's. It holds when nothing was measured. */
  toBeFasterThan(other: Benchmark, ratio?: number): Result;
  toBeTypeOf(type: string): Result;
}

type Negatable<Result> = Matchers<Result> & { not: Matchers<Result> };

export type Assertion<Result> = Negatable<Result> & {
  resolves: Negatable<Promise<Result>>;
  rejects: Negatable<Promise<Result>>;
};

/** Starts an assertion. `label` goes before the message of a failure. */
export type Assert<Result> = (actual: unknown, label?: string) => Assertion<Result>;

export interface AsymmetricMatchers extends AsymmetricMatchersContaining, CustomMatchers<unknown> {
  anything(): unknown;
  any(type: unknown): unknown;
  toBeWithin(expected: number | bigint | object, tolerance?: Tolerance): unknown;
  not: AsymmetricMatchersContaining;
}

/** Adds matchers, written as for Vitest's `expect.extend`. */
export function defineMatchers(matchers: MatchersObject): void {
  registry().addMatchers(matchers);
}
