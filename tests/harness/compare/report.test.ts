import { describe, expect, test } from "vitest";
import { summarizeComparison } from "../../../harness/compare/index.ts";
import { diff, lines, report } from "./support.ts";

test("a failure gives both places, both numbers as written, the errors and the tolerance", () => {
  expect(report("a\nx 1.234e-16 5\n", "a\nx 0 5\n").split("\n")).toEqual([
    "base:2 vs tst:2",
    "  - x 1.234e-16 5",
    "  + x 0 5",
    '  "x" in column 2: 1.234e-16 became 0 (abs error 1.234e-16, rel error 1; tolerance rel=1e-9)',
    "1 line changed; 1 of 2 values differs (worst: 1e9× the tolerance, rel error 1)",
    "Smallest tolerance that would pass: rel=1 or abs=1.24e-16.",
  ]);
});

test("the list is capped, but the counts and the worst pair cover everything", () => {
  const tst = lines(50, (row) => (row === 40 ? "4.0" : "1.5"));
  const result = diff(
    lines(50, () => "1.0"),
    tst,
    { maxDifferences: 2 },
  );
  expect(result).toMatchObject({
    counts: { changed: 50 },
    values: { compared: 50, differing: 50 },
    onlyNumbers: true,
  });
  expect(result.differences).toHaveLength(2);
  expect(result.worst).toMatchObject({ tstLine: 41, tst: "4.0", absError: 3, relError: 0.75 });
  expect(
    report(
      lines(50, () => "1.0"),
      tst,
    ),
  ).toMatch(/and 29 more differences\n.*\nWorst: 7.5e8× the tolerance, at base:41 vs tst:41/);
});

test("a pass tells how much of its tolerance it used", () => {
  const result = diff("1.0 1.0", "1.1 1.25", { tolerance: { abs: 0.5 } });
  expect(result).toMatchObject({ same: true, largestShare: 0.5, worst: { field: 2, agree: true } });
  expect(summarizeComparison(result)).toBe("same: 2 values compared, using at most 50% of the tolerance");
});

test.each([
  ["x 1", "x 2"],
  ["1.0", "nan"],
  ["a 1.0", "b 1.0"],
  ["1.0", "1.0\n2.0"],
])("no tolerance is offered for %j against %j", (base, tst) =>
  expect(report(base, tst)).toContain("No rel or abs would make this pass."),
);

test("values near zero that abs covers do not inflate the rel that is offered beside it", () => {
  const { wouldPass } = diff("1e-20 1.0", "2e-20 0.999", { tolerance: { rel: 1e-9, abs: 1e-12 } });
  expect(wouldPass).toEqual({ rel: 0.5, abs: 0.001, raisedRel: 0.001 });
});

test("a comparison survives JSON, whatever its numbers", () => {
  const result = diff("nan inf 1e400 1e-400 -0.0 1", "1.0 -inf 2e400 0 1.0 2");
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test("control codes are spelt out, also where they are the difference", () => {
  expect(report("colour off now, on the line", "\x1b[31mcolour off now, on the line")).toContain(
    "+ \\x1b[31mcolour",
  );
});

test("a difference that cannot be seen is explained", () => {
  expect(report("caf\u00e9", "cafe\u0301")).toContain("the text differs (in characters that look alike)");
});

test("a visitor sees every pair, also in equal files", () => {
  const seen = [];
  const options = { format: "csv", rules: [{ column: "b", abs: 1 }], onValue: (value) => seen.push(value) };
  diff("a,b\n1,2.5\n", "a,b\n1,2.5\n", options);
  expect(seen).toMatchObject([
    { baseLine: 2, field: 1, column: "a", base: "1", share: 0 },
    { tstLine: 2, field: 2, column: "b", tstValue: 2.5, rule: 0, tolerance: { abs: 1 } },
  ]);
});

test("maySkip is told the share of every line, also of one that sets no record", () => {
  const shares = [];
  const maySkip = (_, share) => shares.push(Number(share.toFixed(6))) > 0;
  diff(" 1.00\n 1.00\n", " 1.50\n 1.25\n", { tolerance: { abs: 1 }, onValue() {}, maySkip });
  expect(shares).toEqual([0.5, 0.25]);
});

describe.each([0, 100])("the pattern, with %i differences listed", (maxDifferences) => {
  const value = (row) => 2 + Math.sin(row);
  const patternOf = (change, digits = 12) => {
    const table = (make) => lines(100, (row) => `node${row} ${make(value(row), row).toFixed(digits)}`);
    return diff(
      table((value) => value),
      table(change),
      { maxDifferences },
    ).pattern;
  };

  test("is named when all values fit it", () => {
    expect(patternOf((value) => -value)).toEqual({ kind: "sign" });
    expect(patternOf((value) => value * 1000)).toEqual({ kind: "factor", factor: 1000 });
    expect(patternOf((value) => value - 273.15)).toEqual({ kind: "offset", offset: -273.15 });
    expect(patternOf((value, row) => value + 4e-6 * Math.cos(row), 5)).toEqual({ kind: "rounding" });
    expect(patternOf((value, row) => (row < 60 ? value : NaN))).toEqual({ kind: "nan", line: 61 });
    expect(patternOf((value, row) => (row < 30 ? value : value * (1 + 1e-8 * 1.2 ** (row - 30))))).toEqual({
      kind: "growth",
      line: 31,
    });
  });

  test("is not named on thin or mixed evidence", () => {
    expect(patternOf((value, row) => (row === 5 ? 2 * value : value))).toBeUndefined();
    expect(patternOf((value, row) => (row === 5 ? 2 * value : -value))).toBeUndefined();
    expect(patternOf((value, row) => (row === 5 || row === 6 ? NaN : value))).toBeUndefined();
    expect(patternOf((value, row) => value + 1e-3 * Math.cos(row * row))).toBeUndefined();
  });
});

test("NaNs that only change places are not a breakdown", () => {
  expect(report("1.5 nan\n".repeat(5), "nan 1.5\n".repeat(5))).not.toContain("Pattern");
  expect(report("1.5 2.5\n".repeat(5), "nan 2.5\n".repeat(5))).toContain("Pattern");
});
