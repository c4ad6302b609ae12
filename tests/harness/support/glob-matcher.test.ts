import { expect, test } from "vitest";
import { overrideMatcher } from "../../../harness/project/override-match.ts";
import { findFiles } from "../../../harness/support/find-files.ts";
import { globMatcher } from "../../../harness/support/glob-matcher.ts";
import { newProject } from "../../support/project.ts";

test.each([
  ["mesh (fine)/*.csv", "mesh (fine)/a.csv", true],
  ["run[1-3]/*", "run[1-3]/a", true],
  ["run[1-3]/*", "run2/a", true],
  ["run[1-3]/*", "run4/a", false],
  ["**/*.in", ".hidden/a.in", true],
  [String.raw`a\[1\]`, "a1", false],
  ["!a[12]", "a1", false],
])("%s against %s: %s", (glob, path, expected) => {
  expect(globMatcher(glob)(path)).toBe(expected);
});

test("files are found and left out below folders with brackets", () => {
  const { root } = newProject({ "m (f)/a": "", "m (f)/no": "", "r[1-3]/a": "", "r2/a": "" });
  const found = findFiles(root, ["m (f)/*", "r[1-3]/*"], { ignore: ["m (f)/no"] });
  expect(found).toEqual(["m (f)/a", "r2/a", "r[1-3]/a"]);
});

test("an override reaches scenarios in dot folders and in folders with parentheses", () => {
  expect(overrideMatcher(["**/a"])({ file: "s/.h/a.in", id: ".h/a" })).toBe(true);
  expect(overrideMatcher(["**", "!m (f)/*"])({ file: "s/m (f)/a.in", id: "m (f)/a" })).toBe(false);
});
