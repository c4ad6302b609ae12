import { expect, test } from "vitest";
import { globMatcher } from "../../../harness/support/glob-matcher.ts";

test.each([
  ["mesh (fine)/*.csv", "mesh (fine)/a.csv", true],
  ["run[1-3]/*", "run[1-3]/a", true],
  ["run[1-3]/*", "run2/a", true],
  ["run[1-3]/*", "run4/a", false],
  ["a{1,2}/*", "a{1,2}/b", true],
  ["**/*.in", ".hidden/a.in", true],
  [String.raw`a\[1\]`, "a1", false],
  ["!a[12]", "a1", false],
])("%s against %s: %s", (glob, path, expected) => {
  expect(globMatcher(glob)(path)).toBe(expected);
});
