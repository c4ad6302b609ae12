import { expect, test } from "vitest";
import { newProject } from "../../../support/project.ts";

test("a misspelt command exits 2 with a suggestion", () => {
  const { code, stderr } = newProject().run("dif");
  expect(stderr).toContain("Did you mean diff?");
  expect(code).toBe(2);
});

test.each([
  [["diff", "a", "b", "--rel", "much"], /^--rel needs a number/],
  [["run", "-j", "0"], /^--jobs needs a whole number of at least 1/],
  [["run", "--wrapper", "'open"], /^a quote is not closed/],
  [["run", "--bail"], /^Not enough arguments following: bail/],
  [["run", "--updat"], /^Unknown argument: updat/],
])("%j is one message and exit 2", (args, message) => {
  const { code, stderr } = newProject().run(...args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(code).toBe(2);
});
