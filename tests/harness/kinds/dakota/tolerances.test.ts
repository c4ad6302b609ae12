import { expect, test } from "vitest";
import { compareSync } from "../../../../harness/compare/index.ts";
import { dakotaTolerance, RULES } from "../../../../harness/kinds/dakota/tolerances.ts";
import { MARKED_OUTPUT, unmarked } from "./marked-output.ts";

const agree = (base, tst) =>
  compareSync({ text: base }, { text: tst }, { tolerance: dakotaTolerance(""), rules: RULES }).same;
const table =
  (title) =>
  (...rows) =>
    `${title}\n${rows.map((row) => `  ${row}\n`).join("")}`;
const expansion = table("Coefficients of Polynomial Chaos Expansion for f:");
const sobol = table("f Sobol' indices:\n     Main    Total");
const point = table("<<<<< Best parameters =");

test.each([
  ["1.00000e+00", "1.00009e+00", true],
  ["1.00000e+00", "1.00011e+00", false],
  ["8.0933e-07", "8.0963e-07", false],
  ["9.0e-09", "1.3e-08", true],
  ["1.1e-08", "1.3e-08", false],
  ["0.0e+00", "6.0e-09", false],
  ["100000", "100001", false],
  ["-nan", "1.#QNAN", true],
  ["inf", "-inf", false],
])("%s against %s: %s", (base, tst, same) => {
  expect(agree(point(base), point(tst))).toBe(same);
});

test("tiny coefficients may come, go and change, in every table of an expansion", () => {
  const base = expansion("1.0e+00 He0", "9.0e-09 He1") + expansion("0.0e+00 He0", "2.0e+00 He1");
  const tst = expansion("-9.0e-009 He2", "1.0e+00 He0") + expansion("2.0e+00 He1", "1.0e-100 He2");
  expect(agree(base, tst)).toBe(true);
  expect(agree(expansion("9.0e-09 He1"), expansion("1.0e-08 He1"))).toBe(false);
  expect(agree(expansion("1.0e+00 He1"), expansion("1.0e+00 He2"))).toBe(false);
});

test("a tiny value counts again after the expansion's table", () => {
  const start = expansion("1.0e+00 He0");
  expect(agree(start + point("9.0e-09"), start + point("-9.0e-09"))).toBe(false);
});

test("a tiny Sobol index is ignored, and the total beside it is not", () => {
  expect(
    agree(sobol("1.0e-30 1.0e-20 x", "5.0e-01 5.0e-01 y", "1.0e-20 x y"), sobol("5.0e-01 5.0e-01 y")),
  ).toBe(true);
  expect(agree(sobol("9.0e-09 2.0e-01 x"), sobol("-9.0e-09 2.0e-01 x"))).toBe(true);
  expect(agree(sobol("1.0e-30 2.0e-01 x"), sobol("1.0e-30 3.0e-01 x"))).toBe(false);
  expect(agree(sobol("1.0e-30 2.0e-01 x"), sobol("1.0e-01 2.0e-01 x"))).toBe(false);
  expect(agree(sobol("1.0e-01 2.0e-01 x"), sobol("1.0e-30 2.0e-01 x"))).toBe(false);
  expect(agree(sobol("1.0e-30 nan x"), sobol())).toBe(false);
});

test("a change to any one number of any kind of result is a difference", () => {
  const { kept } = unmarked(MARKED_OUTPUT);
  const digits = [...kept.matchAll(/(?<![\w.+])\d/g)];
  expect(digits.length).toBeGreaterThan(60);
  for (const { 0: digit, index } of digits) {
    const changed = kept.slice(0, index) + (digit === "1" ? "2" : "1") + kept.slice(index + 1);
    expect(agree(kept, changed), kept.slice(index, index + 40)).toBe(false);
  }
});

test("blank lines do not matter", () => {
  expect(agree(`${point(1)} \n${point(2)}\n\n`, point(1) + point(2))).toBe(true);
});

test("DAKDIFF_REL_EPSILON replaces the relative tolerance", () => {
  expect(dakotaTolerance("1.e-2")).toEqual({ rel: 0.01, abs: 5e-9, floor: 1e-8 });
  expect(() => dakotaTolerance("loose")).toThrow(
    'DAKDIFF_REL_EPSILON must be a number of at least 0, not "loose"',
  );
});
