import { expect, test } from "vitest";
import { extractValues } from "../../../../harness/judge/extract/values.ts";

async function picked(text, value) {
  const lines = await extractValues([{ name: "v", ...value }], { bytes: Buffer.from(text) }, "out");
  return lines
    .split("\n")
    .slice(0, -1)
    .map((line) => line.slice("v = ".length));
}

test("pick takes the first so many matches", async () => {
  expect(await picked("e 1 e 2\ne 3\ne 4\n", { match: "e (\\d)", pick: 3 })).toEqual(["1", "2", "3"]);
});

test.each([
  ["E 1.5e3", "E ([-\\d.]+)", "1.5e3"],
  ["E 2D-07 eV", "E [-\\d.]+", "E 2D-07"],
  ["E 1.5eV", "E ([-\\d.]+)", "1.5"],
  ["E 1.5e3", "E ([-\\d.]+)e", "1.5"],
  ["id 1234e56", "id (\\d+)", "1234"],
])("a regex that stops before an exponent does not lose it: %s under %s", async (line, match, expected) => {
  expect(await picked(`${line}\n`, { match })).toEqual([expected]);
});

const FORCES = "f 0\nForces\n\nf 1\nf 2\n\nf 3\nForces\nf 4\nf 5\n";

test.each([
  [{}, ["1", "2", "4", "5"]],
  [{ pick: "first" }, ["1", "2"]],
  [{ pick: "last" }, ["4", "5"]],
  [{ lines: 2 }, ["1", "4", "5"]],
  [{ lines: 5, pick: 1 }, ["1", "2", "3"]],
])("the lines after a heading, with %j", async (more, expected) => {
  expect(await picked(FORCES, { match: "f (\\d)", after: "^Forces", ...more })).toEqual(expected);
});

test("a last heading without values is not passed over", async () => {
  const value = { match: "f (\\d)", after: "^Forces", pick: "last" };
  await expect(picked(`${FORCES}Forces\nfailed\n`, value)).rejects.toThrow("none of the values");
  expect(await picked(`${FORCES}Forces\nfailed\n`, { ...value, pick: "all" })).toEqual([
    "1",
    "2",
    "4",
    "5",
    "<nothing>",
  ]);
});

test.each([
  ["E = ([-\\d.]+)", "E = 1.5\nE = NaN\n", ["1.5", "NaN"]],
  ["E = (-?\\d+\\.\\d{3}) Ry", "E = 1.500 Ry\nE = -nan(ind) Ry\n", ["1.500", "-nan(ind)"]],
  ["E =\\s*(\\d\\.\\d+E[-+]\\d+)", "E = 1.5E+00\nE =********\n", ["1.5E+00", "********"]],
  ["inf norm ([\\d.]+) ([\\d.]+)", "inf norm 1.5 2.5\ninf norm 1.5 Infinity\n", ["1.5 2.5", "1.5 Infinity"]],
  ["E = (\\S+)", "E = 1.5\nE = NaN\n", ["NaN"]],
  // A NaN from which the run recovered, one of another quantity, a word and a ruled line are none of its values.
  ["E = ([\\d.]+)", "E = NaN\nE = 1.5\nF = NaN\nE = infeasible\n", ["1.5"]],
  ["([\\d.]+)", "1.5\n*********\n", ["1.5"]],
])("the last match of %s in %j", async (match, text, expected) => {
  expect(await picked(text, { match, pick: "last" })).toEqual(expected);
});

test("a first match that is NaN is not passed over either", async () => {
  expect(await picked("E = NaN\nE = 1.5\nE = NaN\n", { match: "E = ([\\d.]+)", pick: "first" })).toEqual([
    "NaN",
    "1.5",
  ]);
});
