import { describe, expect, test } from "vitest";
import { describeRule, ruleSchema } from "../../../harness/compare/index.ts";
import { validate } from "../../../harness/support/validate.ts";
import { diff, edits, lines, report, same } from "./support.ts";

const under = (...rules) => ({ rules });

describe("scopes", () => {
  test("a rule on lines leaves the others alone, and the report names it", () => {
    const options = under({ lines: "^residual", abs: 1e-8 });
    expect(same("residual 1e-9\nx 1.0", "residual 3e-9\nx 1.0", options)).toBe(true);
    expect(same("residual 1e-9\nx 1e-9", "residual 1e-9\nx 3e-9", options)).toBe(false);
    expect(report("residual 1e-9", "residual 3e-7", options)).toContain('rule lines="^residual" abs=1e-8');
  });

  test("a rule's limits replace the tolerance, and a rule without limits adds to it", () => {
    const tolerance = { rel: 0.1 };
    expect(same("1.0", "1.01", { tolerance, rules: [{ ulp: 2 }] })).toBe(false);
    expect(same("1.0", "-1.01", { tolerance, rules: [{ magnitude: true }] })).toBe(true);
  });

  test("the last rule wins", () => {
    const [loose, tight] = [{ rel: 0.1 }, { lines: "x", rel: 0 }];
    expect(same("x 1.0", "x 1.01", under(loose, tight))).toBe(false);
    expect(same("x 1.0", "x 1.01", under(tight, loose))).toBe(true);
    const onlySecond = under({ ignore: true }, { column: 2, rel: 0.1 });
    expect(same("a 1.0 5", "b 1.01 6", onlySecond)).toBe(true);
    expect(same("a 1.0 5", "a 2.0 5", onlySecond)).toBe(false);
  });

  test("where only one side matches a rule, both tolerances must hold", () => {
    expect(same("x 1.0", "x 9.0", under({ lines: "x 1", abs: 100 }))).toBe(false);
  });

  test("a block runs from one marker to the next, again and again", () => {
    const text = (inner, outer) => `BEGIN\n${inner}\nEND\n${outer}\nBEGIN\n${inner}\nEND\n`;
    const options = under({ from: "^BEGIN", to: "^END", rel: 0.1 });
    expect(same(text("1.0", "1.0"), text("1.01", "1.0"), options)).toBe(true);
    expect(same(text("1.0", "1.0"), text("1.0", "1.01"), options)).toBe(false);
  });

  test("ignored lines may come and go", () => {
    expect(same("a\ntime 1\nb", "time 2\ntime 3\na\nb", under({ lines: "^time", ignore: true }))).toBe(true);
  });

  test("an ignored block that never ends is refused", () => {
    const options = under({ from: "^timing", to: "^done", ignore: true });
    expect(() => diff("a\ntiming\ndone", "a\ntiming\nwrong", options)).toThrow(/^tst:2: the ignored block/);
    expect(same("a\ntiming\n1", "a\ntiming\n2", under({ from: "^timing", to: "^$", ignore: true }))).toBe(
      true,
    );
  });

  test("exact makes numbers text", () => {
    expect(same("version 2.10", "version 2.1", under({ lines: "^version", exact: true }))).toBe(false);
  });

  test("a column is counted across a minus sign that fills the gap", () => {
    const options = under({ column: 2, abs: 1 });
    expect(same(" 1.0-2.0 3.0", " 1.0-2.5 3.0", options)).toBe(true);
    expect(same(" 1.0-2.0 3.0", " 1.0-2.0 3.5", options)).toBe(false);
  });

  test("a column's name holds for its own table in plain text", () => {
    const text = (time, mass) =>
      `# step time\n  -    s\n-------\n1 ${time}\n2 ${time}\nstep mass\n1 ${mass}\n`;
    const options = under({ column: "time", ignore: true });
    expect(same(text("0.1", "5.0"), text("0.2", "5.0"), options)).toBe(true);
    expect(same(text("0.1", "5.0"), text("0.1", "5.1"), options)).toBe(false);
  });

  test("a rule may be for one output", () => {
    const rules = [{ output: "*.log", rel: 0.1 }];
    expect(same("1.0", "1.01", { rules, outputName: "out/a.log" })).toBe(true);
    expect(same("1.0", "1.01", { rules, outputName: "stdout" })).toBe(false);
  });

  test("declared widths part numbers that run together", () => {
    const [base, tst] = ["row1.500123.400", "row1.501123.401"];
    const tolerance = { rel: 1e-3 };
    expect(same(base, tst, { tolerance })).toBe(false);
    expect(same(base, tst, { tolerance, rules: [{ widths: [3, 5, 7] }] })).toBe(true);
    expect(same(`${base} a`, `${tst} b`, { tolerance, rules: [{ widths: [3, 5, 7] }] })).toBe(false);
  });

  test("the rules that matched are known, also for equal files", () => {
    const rules = [
      { lines: "x" },
      { lines: "y" },
      { column: 2 },
      { column: 3 },
      { column: "z" },
      { path: "$.x" },
    ];
    const options = { rules: rules.map((rule) => ({ ...rule, rel: 0.1 })) };
    expect(diff("x 1.0", "x 1.0", options)).toMatchObject({ identical: true, usedRules: [0, 2] });
  });
});

describe("lines in any order", () => {
  const options = under({ from: "^step", to: "^end", unordered: true });
  const step = (...ranks) => `step\n${ranks.join("\n")}\nend\n`;

  test("agree within their block only", () => {
    expect(same(step("r 0 1.5", "r 1 2.5"), step("r 1 2.5000000001", "r 0 1.5"), options)).toBe(true);
    expect(same(step("a") + step("b"), step("b") + step("a"), options)).toBe(false);
    expect(same(step("a", "a", "b"), step("a", "b", "b"), options)).toBe(false);
  });

  test("a line that changed is shown beside the nearest one", () => {
    const base = step("r 0 1.5", "r 1 2.5", "r 2 3.5");
    expect(edits(diff(base, step("r 2 3.6", "r 0 1.5"), options))).toEqual(["removed 3:", "changed 4:2"]);
  });

  test("a line before the block does not spoil it", () => {
    const rules = [{ lines: "^r", unordered: true }];
    expect(edits(diff("r 1\nr 2\nend", "note\nr 2\nr 1\nend", { rules }))).toEqual(["added :1"]);
  });

  test("many rows that are all alike take no quadratic search", () => {
    const result = diff(
      lines(5000, () => "0.0"),
      `${lines(4999, () => "0.00")}1.0`,
      under({ unordered: true }),
    );
    expect(result.counts).toEqual({ changed: 1, added: 0, removed: 0 });
  });
});

test.each([
  [{ lines: "x" }, "does nothing"],
  [{ rel: 1, ignore: true }, "only one of"],
  [{ to: "x", rel: 1 }, '"to" needs "from"'],
  [{ key: true }, '"key" needs'],
  [{ floor: 1, rel: 1 }, '"floor" needs "abs"'],
  [{ rel: -1 }, "must not be negative"],
  [{ column: 0, rel: 1 }, "counts from 1"],
  [{ path: "$.a[", rel: 1 }, "is not a JSON path"],
  [{ lines: "(", rel: 1 }, "invalid regular expression"],
  [{ colum: 1, rel: 1 }, 'did you mean "column"'],
])("the rule %j is refused", (rule, fault) => {
  expect(() => validate(ruleSchema, rule, () => undefined)).toThrow(fault);
});

test("a rule is described as a header would give it", () => {
  expect(describeRule({ column: ["a b", 3], rel: 1e-6, integers: true })).toBe(
    'column="a b",3 rel=1e-6 integers',
  );
});
