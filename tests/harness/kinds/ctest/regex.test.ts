import { expect, test } from "vitest";
import { regexOfCMake, textForCTest } from "../../../../harness/kinds/ctest/regex.ts";
import { REGEX_CASES } from "../../../support/ctest.ts";

// tests/external/cmake holds the same answers against the real CTest.
test.each(REGEX_CASES)("%j on %j: %s", (source, output, matches) => {
  expect(regexOfCMake(source).test(textForCTest(Buffer.from(output)))).toBe(matches);
});

test.each(["(a", "a)", "[ab", "a\\", "*a", "a+?", "(?:a)", "[z-a]"])("%s is refused", (source) => {
  expect(() => regexOfCMake(source)).toThrow(`"${source}" is no regular expression of CMake`);
});
