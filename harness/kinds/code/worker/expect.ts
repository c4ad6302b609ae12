// Vitest's matchers without Vitest, and our own.

import { stripVTControlCharacters } from "node:util";
import {
  ASYMMETRIC_MATCHERS_OBJECT,
  addCustomEqualityTesters,
  chai,
  customMatchers,
  type ExpectStatic,
  GLOBAL_EXPECT,
  iterableEquality,
  JestAsymmetricMatchers,
  JestChaiExpect,
  JestExtend,
  type MatchersObject,
  setState,
} from "@vitest/expect";
import { diff } from "@vitest/utils/diff";
import { messageOf } from "../../../support/errors.ts";
import { toAgreeWith } from "../api/agree-with.ts";
import type { AsymmetricMatchers } from "../api/matchers.ts";
import { toBeWithin } from "../api/within.ts";
import { toBeFasterThan } from "./benchmark.ts";
import { guardedEquality } from "./equality.ts";
import { refusingAsyncMatch, toSatisfy } from "./promises.ts";

const LONGEST_MESSAGE = 400;
const MOST_DIFF_LINES = 40;

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);
// Chai would cut a value short in the middle of a number.
chai.config.truncateThreshold = 0;

const expect = chai.expect as unknown as ExpectStatic;
Object.assign(expect, Reflect.get(globalThis, ASYMMETRIC_MATCHERS_OBJECT));
if (!(GLOBAL_EXPECT in globalThis)) Reflect.set(globalThis, GLOBAL_EXPECT, expect);
setState({}, expect);
// Without the second, `toContainEqual` would take any two maps or sets for equal.
addCustomEqualityTesters([guardedEquality, iterableEquality]);

export const asymmetricMatchers = expect as unknown as AsymmetricMatchers;
export const matcherNames = new Set(
  Object.getOwnPropertyNames(chai.Assertion.prototype).filter((name) => /^to[A-Z]/.test(name)),
);

export function addMatchers(matchers: MatchersObject): void {
  const guarded = Object.entries(matchers).map(([name, matcher]) => [
    name,
    refusingAsyncMatch(name, matcher),
  ]);
  // Here it takes the `expect` to extend too, which its type leaves out.
  Reflect.apply(expect.extend, expect, [expect, Object.fromEntries(guarded)]);
  for (const name of Object.keys(matchers)) matcherNames.add(name);
}

addMatchers({ ...customMatchers, toSatisfy, toBeWithin, toAgreeWith, toBeFasterThan });

/** Throws or rejects unless the matcher holds. `words` are `not`, `resolves` and `rejects`. */
export function applyMatcher(actual: unknown, words: string[], matcher: string, args: unknown[]): unknown {
  const assertion = words.reduce<object>((chain, word) => Reflect.get(chain, word), expect(actual));
  const outcome: unknown = Reflect.apply(Reflect.get(assertion, matcher), assertion, args);
  return outcome instanceof chai.Assertion ? undefined : outcome;
}

/** The first line of a matcher's error; then its other lines, and a diff where that says more. */
export function explain(error: unknown): { text: string; difference: string[] } {
  const { actual, expected }: { actual?: unknown; expected?: unknown } = Object(error);
  const isLarge = (value: unknown) =>
    typeof value === "string" ? /\n|.{80}/.test(value) : typeof value === "object" && value !== null;
  const worthIt = isLarge(actual) && isLarge(expected) && typeof actual === typeof expected;
  const shown = worthIt ? diff(expected, actual, { expand: false, contextLines: 2 }) : undefined;
  const [text = "", ...more] = messageOf(error).split("\n");
  const lines = [...more.map(abridge), ...stripVTControlCharacters(shown ?? "").split("\n")];
  const rest = lines.length > MOST_DIFF_LINES ? [`and ${lines.length - MOST_DIFF_LINES} more lines`] : [];
  return {
    text: abridge(text),
    difference: [...lines.slice(0, MOST_DIFF_LINES), ...rest].filter(Boolean),
  };
}

/** Cuts the middle out of a long text, between words, so that no number loses digits. */
export function abridge(text: string): string {
  if (text.length <= LONGEST_MESSAGE) return text;
  const half = LONGEST_MESSAGE / 2;
  return `${text.slice(0, half).replace(/[\d.e+-]*$/, "")} ... ${text.slice(-half).replace(/^[\d.e+-]*/, "")}`;
}
