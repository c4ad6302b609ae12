// Rules with `where`, `mean` and `spread`.
import { describe, expect, test } from "vitest";
import { diff, report, same } from "./support.ts";

const ruled = (...rules) => ({ rules });
const SPELLINGS = {
  text: (rows) => `Step T\n${rows.map((row) => `${row.join(" ")}\n`).join("")}Done in 5 s\n`,
  csv: (rows) => `Step,T\n${rows.map((row) => `${row.join()}\n`).join("")}`,
  jsonl: (rows) => rows.map(([step, value]) => `{"Step": ${step}, "T": ${value}}\n`).join(""),
};
const run = (...values) =>
  values.map((value, at) => [100 * at, Number.isFinite(value) ? value.toFixed(3) : value]);

describe.each(Object.keys(SPELLINGS))("in %s", (format) => {
  const spell = SPELLINGS[format];
  const agrees = (base, tst, ...rules) => same(spell(base), spell(tst), { format, rules, maxDifferences: 0 });

  test("where picks rows by a column's value", () => {
    const late = { where: "Step >= 200", abs: 0.5 };
    expect(agrees(run(1, 2, 3), run(1, 2, 3.4), late)).toBe(true);
    expect(agrees(run(1, 2, 3), run(1, 2.4, 3), late)).toBe(false);
    expect(agrees(run(1, 2, 3), run(1, 2, 3.4), { ...late, where: ["Step>0", "Step<200"] })).toBe(false);
    // A result cannot excuse itself by moving into a looser rule.
    expect(agrees(run(1, 2, 3), run(1, 2, 3.4), { ...late, where: "T > 3.2" })).toBe(false);
    expect(agrees(run(1, 2, 3), run(1, 2, 30), { where: "T > 10", ignore: true })).toBe(false);
    expect(
      diff(spell(run(1)), spell(run(1)), { format, rules: [{ ...late, where: "Stpe > 0" }] }).usedRules,
    ).toEqual([]);
  });

  // The late rows have a mean of 3 and a standard deviation of 2.
  const BASE = run(7, 8, 1, 3, 5);
  const RULE = { where: "Step > 100", mean: 0.5, spread: 2 };

  test.each([
    ["other rows with the same figures", run(7, 8, 5, 1, 3), true],
    ["a mean within its limit", run(7, 8, 5.9, 1.9, 3.9), true],
    ["a mean beyond it", run(7, 8, 6.1, 2.1, 4.1), false],
    ["a spread within its limit", run(7, 8, -0.9, 3, 6.9), true],
    ["a wider spread", run(7, 8, -1.1, 3, 7.1), false],
    ["a run that froze", run(7, 8, 3, 3, 3), false],
    ["a wider spread that would excuse its mean", run(7, 8, 0.6, 4.5, 8.4), false],
    ["an early row", run(7, 8.001, 1, 3, 5), false],
    ["a NaN", run(7, 8, 1, Number.NaN, 5), false],
    ["a blow-up", [...run(7, 8, 1, 3), [400, "1e300"]], false],
    ["a run that ends early", run(7, 8, 1, 5), false],
    ["another step", [...run(7, 8, 1, 3), [401, "5.000"]], false],
  ])("mean and spread: %s", (_, tst, expected) => {
    const options = { format, rules: [RULE], maxDifferences: 0 };
    expect(diff(spell(BASE), spell(tst), options).same).toBe(expected);
    expect(diff(spell(BASE), spell(tst), { ...options, onValue() {} }).same).toBe(expected);
  });

  test("a NaN in both hides nothing, and a steady column keeps the tolerance", () => {
    expect(agrees(run(7, 8, 1, NaN, 3), run(7, 8, 3, NaN, 1), RULE)).toBe(true);
    expect(agrees(run(7, 8, 1, NaN, 3), run(7, 8, 11, NaN, 13), RULE)).toBe(false);
    expect(agrees(run(7, 8, 4, 4), run(7, 8, 4.001, 4), RULE)).toBe(false);
    expect(agrees(run(7, 8, 4, 4), run(7, 8, 4.001, 4), { ...RULE, rel: 1e-3 })).toBe(true);
  });
});

test("where reads positions, words, glued numbers and a table's own order", () => {
  expect(same("a 1.5\nb 2.5\n", "a 1.5\nb 2.6\n", ruled({ where: "$1 = b", abs: 0.2 }))).toBe(true);
  expect(same("a 1.5\nb 2.5\n", "a 1.5\nb 2.6\n", ruled({ where: "$1 != b", abs: 0.2 }))).toBe(false);
  expect(same("1.5-2.5 3.5", "1.5-2.5 3.6", ruled({ where: "$2 < -2", abs: 0.2 }))).toBe(true);
  const table = { format: "csv", ...ruled({ where: "t > 1.2", column: "u", abs: 0.2 }) };
  expect(same("t;u\n1,1;2,5\n1,5;0,5\n", "u,t\n2.5,1.1\n0.6,1.5\n", table)).toBe(true);
  expect(same("t;u\n1,1;2,5\n1,5;0,5\n", "u,t\n2.6,1.1\n0.5,1.5\n", table)).toBe(false);
});

test("text with two readings is not pooled, as its second number would be lost", () => {
  expect(same("1.5-200\n2.5\n", "1.5-300\n2.5\n", ruled({ mean: 1, spread: 2 }))).toBe(false);
});

test("each table, and each label, has its own figures", () => {
  const rule = ruled({ where: "Step > 0", mean: 0.5, spread: 2 });
  const tables = (a, b) => SPELLINGS.text(run(0, ...a)) + SPELLINGS.text(run(0, ...b));
  expect(same(tables([1, 2], [8, 9]), tables([2, 1], [9, 8]), rule)).toBe(true);
  expect(same(tables([1, 2], [8, 9]), tables([8, 9], [1, 2]), rule)).toBe(false);
  const log = (a, b) => a.map((value, at) => `T ${value}\nP ${b[at]}\n`).join("");
  const labelled = ruled({ lines: "^[TP] ", mean: 0.5, spread: 2 });
  expect(same(log([1.5, 2.5], [8.5, 9.5]), log([2.5, 1.5], [9.5, 8.5]), labelled)).toBe(true);
  expect(same(log([1.5, 2.5], [8.5, 9.5]), log([8.5, 9.5], [1.5, 2.5]), labelled)).toBe(false);
});

test.each(["json", "yaml"])("in %s, a column is one place in all the items", (format) => {
  const options = { format, ...ruled({ path: "$.rows", mean: 0.5, spread: 2 }) };
  const agrees = (rows) => same('{"rows": [[1.5, 8.5], [2.5, 9.5]]}', JSON.stringify({ rows }), options);
  expect(
    agrees([
      [2.5, 9.5],
      [1.5, 8.5],
    ]),
  ).toBe(true);
  expect(
    agrees([
      [8.5, 1.5],
      [9.5, 2.5],
    ]),
  ).toBe(false);
});

test("the report says what was pooled, and which figure moved", () => {
  const { text } = SPELLINGS;
  const rule = ruled({ where: "Step > 100", mean: 0.5, spread: 2 });
  expect(report(text(run(7, 8, 1, 3, 5)), text(run(7, 8, 5, 1, 3)), rule)).toContain(
    "3 of them only by mean and spread",
  );
  expect(report(text(run(7, 8, 1, 3, 5)), text(run(7, 8, 3, 5, 7)), rule)).toMatch(
    /base:4 vs tst:4\n.*\n.*\n {2}mean of T: 3 became 5 \(abs error 2, .*it may move by 1; rule where="Step > 100"/,
  );
});

test.each([
  [{ where: "Step", abs: 1 }, "is not a condition"],
  [{ where: "Step > late", abs: 1 }, "is not a condition"],
  [{ where: "Step != 5,6", abs: 1 }, "is not a condition"],
  [{ where: "phase != solid or gas", abs: 1 }, "is not a condition"],
  [{ where: "1 < Step < 5", abs: 1 }, "is not a condition"],
  [{ mean: 1 }, "go together"],
  [{ mean: 1, spread: 0.5 }, "is a factor"],
  [{ mean: 1, spread: 2, ignore: true }, "only one of"],
  [{ variable: "T", mean: 1, spread: 2 }, "is for text"],
])("%j is refused", (rule, message) => {
  expect(() => diff("1", "1", ruled(rule))).toThrow(message);
});

test("no value escapes both the mean and its own row", () => {
  const pooled = ruled({ mean: 1, spread: 2 });
  // A whole number before a unit counts as a number only beside a fraction.
  expect(same("5ms\n5.1ms\n5.2ms\n", "5.1ms\n9999ms\n5.2ms\n", pooled)).toBe(false);
  expect(same("-1e-200\n0.0\n1e-200\n", "-1e-180\n0.0\n1e-180\n", pooled)).toBe(false);
  expect(same("-1e-200\n0.0\n1e-200\n", "1.1e-200\n0.0\n-1e-200\n", pooled)).toBe(true);
});
