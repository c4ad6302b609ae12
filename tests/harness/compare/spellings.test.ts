// The pairs are model-written and model-labelled. Those of NumPy are as NumPy 2.4 prints them.
import { describe, expect, test } from "vitest";
import { diff, report, same } from "./support.ts";

const rel = { tolerance: { rel: 1e-6 } };
const noise = { tolerance: { rel: 1e-6, abs: 1e-12 } };
const hundredth = { tolerance: { abs: 0.01 } };
const loose = { tolerance: { rel: 0.5, abs: 5, integers: true } };
const green = (text) => `\x1b[32m${text}\x1b[0m`;

/** The verdict, which must also be that of the fast path alone, of a table's cell, and of rows in any order. */
function verdict(base, tst, options) {
  const cell = (text) => `a\tb\nx\t${text}\n`;
  const verdicts = new Set([
    same(base, tst, options),
    diff(`x ${base}`, `x ${tst}`, { ...options, maxDifferences: 0 }).same,
    same(cell(base), cell(tst), { ...options, format: "tsv", decimal: "point" }),
    same(`${base}\nend`, `end\n${tst}`, { ...options, rules: [{ unordered: true }] }),
  ]);
  expect(verdicts.size).toBe(1);
  return verdicts.has(true);
}

test.each([
  ["band 2.5-250 Hz\n", "band 7.5-999 Hz\n", { tolerance: { rel: 1e-6, abs: 1e-12 } }, false],
  [" 1.234567+8\n", " 1.239567+8\n", { tolerance: { abs: 0.01 } }, false],
  ["n 1.234(5)e+10\n", "n 1.235(5)e+10\n", { tolerance: { abs: 0.01 } }, false],
  ["E = \u001b[32m1.5\u001b[0m\n", "E = \u001b[32m1.5000001\u001b[0m\n", { tolerance: { rel: 1e-6 } }, true],
  ["[1.5+0.j 2.5+0.j]\n", "[1.5-0.j 2.5+0.j]\n", { tolerance: { rel: 1e-6, abs: 1e-12 } }, true],
  ["z = 1.5 + 1.0e-17im\n", "z = 1.5 - 2.0e-17im\n", { tolerance: { rel: 1e-6, abs: 1e-12 } }, true],
  ["solve(B+0.5*A) ok\n", "solve(B+0.50000001*A) ok\n", { tolerance: { rel: 1e-6 } }, true],
  ["dt = 5ms\n", "dt = 5.0000001ms\n", { tolerance: { rel: 1e-6 } }, true],
  ["x = 1.5f0\n", "x = 1.5000001f0\n", { tolerance: { rel: 1e-6 } }, true],
  ["x 0x1.921fb54442d18p+1\n", "x 0x1.921fb54442d19p+1\n", { tolerance: { ulp: 2 } }, true],
  [
    "t,T(x=0.30000000000000004)\n1,2.5\n",
    "t,T(x=0.3)\n1,2.5\n",
    { tolerance: { rel: 1e-6 }, format: "csv" },
    true,
  ],
])("%j against %j under %j: %s", (base, tst, options, expected) =>
  expect(same(base, tst, options)).toBe(expected),
);

describe("a number in each spelling", () => {
  test.each([
    [`E = ${green("1.5")}`, `E = ${green("1.5000001")}`, `E = ${green("1.51")}`],
    [
      "\x1b[1;31m\x1b[K-1.5\x1b(B\x1b[m",
      "\x1b[1;31m\x1b[K-1.5000001\x1b(B\x1b[m",
      "\x1b[1;31m\x1b[K1.5\x1b(B\x1b[m",
    ],
    ["step\x1b[20G1.5", "step\x1b[20G1.5000001", "step\x1b[20G1.6"],
    ["[1.5+0.j 2.5+0.j]", "[1.5-0.j 2.5+0.j]", "[1.5+1.j 2.5+0.j]"],
    ["[1. +2.j  1.5-2.5j]", "[1. +2.0000001j 1.5-2.5j]", "[1. -2.j  1.5-2.5j]"],
    ["[1.+0.j]", "[1.+1.e-17j]", "[1.+1.e-07j]"],
    ["z = 1.5 + 1.0e-17im", "z = 1.5 - 2.0e-17im", "z = 1.5 - 2.0e-7im"],
    ["1 + 2im", "1.0+2.0000001im", "1 - 2im"],
    ["1.0f0 + 1.0f-17im", "1.0f0 - 0.0f0im", "1.0f0 - 1.0f-7im"],
    ["1.5000 +      0i", "1.5000 - 0.0000i", "1.5000 - 0.0001i"],
    ["1.5000 + 2.0000i", "1.5000 + 2.000001i", "1.5000 - 2.0000i"],
    ["NaN + NaNi", "NaN - NaNi", "NaN - Infi"],
    ["(0, 1. + 1e-17 i)", "(0, 1. - 2e-17 i)", "(0, 1. - 2. i)"],
    ["1.5 + 2 i", "1.5 + 2.000001 i", "1.5 - 2 i"],
    ["1.5 + 1.00000000000000e-17*I", "1.5 - 3.00000000000000e-17*I", "1.5 - 3.00000000000000e-7*I"],
    ["solve(B+0.5*A)", "solve(B+0.50000001*A)", "solve(B-0.50000001*A)"],
    ["B-0.5*A", "B-0.50000001*A", "B-0.51*A"],
    ["B+2*A", "B+2.0000001*A", "B+2.001*A"],
    ["(x-0.5)^2", "(x-0.49999999)^2", "(y-0.49999999)^2"],
    ["x+1e-17*y", "x-2e-17*y", "x-2e-7*y"],
    ["2.5m+0.5m-1", "2.5m+0.50000001m-1", "2.5m+0.50000001m-2"],
    ["dt = 5ms", "dt = 5.0000001ms", "dt = 5.0000001us"],
    ["run-7 -5K", "run-7 -4.9999999K", "run-8 -4.9999999K"],
    ["1e5Pa", "1.0000001e5Pa", "1.1e5Pa"],
    ["1.5m2 9.81m/s2", "1.5000001m2 9.810001m/s2", "1.5m3 9.81m/s2"],
    ["x = 1.5f0", "x = 1.5000001f0", "x = 1.5f1"],
    ["2.25f10 1.0f-5", "2.25e10 9.999999f-6", "2.25f10 1.0f-6"],
    ["0x1.8p+1 -0X1P-2", "3.000001 -0.25", "0x1.8p+1 0X1P-2"],
    ["1.0000000(5)e+10", "9.9999999(5)e+9", "1.0000000(6)e+10"],
    ["1.234(5)e-17", "7.234(5)e-18", "1.234(5)e-7"],
    ["(1.5 ± 0.1)e-17", "(2.5 ± 0.3)e-17", "(1.5 ± 0.1)e-7"],
    ["1.5×10⁻⁸", "1.5e-8", "1.5×10⁸"],
    ["1.5x10^8", "1.5000001 * 10**8", "1.5x10^9"],
    ["101\u202f325.25", "101'325.26", "101\u202f326.25"],
    ["band 2.5-250 Hz", "band 2.5000001-250 Hz", "band 7.5-999 Hz"],
    [" 1.234567+8-2.5-3", " 1.234568+8-2.5-3", " 1.234567+9-2.5-3"],
  ])("%j agrees with %j, and not with %j", (base, near, far) => {
    expect(verdict(base, near, noise)).toBe(true);
    expect(verdict(base, far, noise)).toBe(false);
  });

  test("a hex float is read exactly", () => {
    const ulp = (count) => ({ tolerance: { ulp: count } });
    expect(verdict("0x1.921fb54442d18p+1", "0x1.921fb54442d1ap+1", ulp(2))).toBe(true);
    expect(verdict("0x1.921fb54442d18p+1", "0x1.921fb54442d1bp+1", ulp(2))).toBe(false);
    const values = diff("0x1.921fb54442d18p+1 0x0.0000000000001p-1022", "1.0 1.0").differences[0].values;
    expect(values.map(({ baseValue }) => baseValue)).toEqual([Math.PI, Number.MIN_VALUE]);
  });

  test("the parts of a complex number keep their columns", () => {
    const rules = [{ column: 5, abs: 1 }];
    expect(same("z = 1.5 + 0.25im", "z = 1.5 - 0.25im", { rules })).toBe(true);
    expect(report("z = 1.5 + 2.0im", "z = 1.5 - 2.0im")).toContain("column 5: + 2.0 became - 2.0");
    expect(same("1.5 + 2.0im", "1.5 - 2.0im", { rules: [{ column: 3, key: true }] })).toBe(false);
  });
});

describe("abs applies at the scale of the whole number", () => {
  test.each([
    " 1.23#567+8",
    " 1.23#567+89228 3  1    2",
    "1.23#+10",
    "12.23#+250",
    "n 1.23#(5)e+10",
    "1.23#(5)(12)E10",
    "(1.23# ± 0.005)e+10",
    "(1.234+/-0.00#)e+10",
    "1.23#?e10",
    "1.23# × 10^8",
    "1.23#*10**8",
    "1.23#*^8",
    "1.23#·10⁸",
    String.raw`$1.23# \times 10^{8}$`,
    "0.123#E 08",
    "1.23# E+08",
  ])("%j", (pattern) => {
    const [base, tst] = [pattern.replace("#", "4"), pattern.replace("#", "5")];
    expect(verdict(base, tst, hundredth)).toBe(false);
    expect(verdict(base, tst, { tolerance: { rel: 0.3 } })).toBe(true);
  });
});

describe("what stays text", () => {
  test.each([
    [green("1.5"), "\x1b[31m1.5\x1b[0m"],
    ["\x1b[1;32mok", "\x1b[2;32mok"],
    [`gcc-${green("12.10")}`, `gcc-${green("12.1")}`],
    [`v${green("1.10")}`, `v${green("1.1")}`],
    [`1.${green("5")}`, "1.5"],
    ["python-3.1", "python-3.100"],
    ["tol-1e-5", "tol-1e-6"],
    ["1.2.3+4.10", "1.2.3+4.1"],
    ["pkg+1.2.3", "pkg+1.2.4"],
    ["run-7", "run -7"],
    ["3rd", "3 rd"],
    ["run-7", "run-07"],
    ["x-1", "x -2"],
    ["5ab", "6ab"],
    ["2D", "3D"],
    ["1.txt", "2.txt"],
    ["1.i", "2.i"],
    ["12f0", "13f0"],
    ["2019.4f1", "2019.5f1"],
    ["1.5f0a", "1.5f0b"],
    ["3.1b2", "3.10b2"],
    ["0x1f", "0x20"],
    ["550e8400-123e-4567-a456", "550e8400-124e-4567-a456"],
    ["1.0 - 2.0", "1.0 -2.0"],
    ["1.0 - 0.0 in", "1.0 + 0.0 in"],
    ["X10.5", "X10.6"],
    ["p 2,05", "p 2,5"],
    ["p -0,5", "p 0,5"],
  ])("%j and %j", (base, tst) => expect(verdict(base, tst, loose)).toBe(false));

  test("a name is not counted as a value", () =>
    expect(diff("run-7 5ms 3rd 1.0", "run-7 5.0ms 3rd 1.00").values.compared).toBe(2));

  test("a zero in a bracketed pair may change its sign", () => expect(same("(-0,1)", "(0,1)")).toBe(true));
});

describe("two readings", () => {
  test("the report gives the one that fails, and a tolerance that passes both", () => {
    expect(report("band 2.5-250", "band 7.5-250", noise)).toContain(
      "2.5-250 became 7.5-250 (may also be read as 2.5 and -250 against 7.5 and -250, abs error 5,",
    );
    expect(diff("1.234567+8", "1.239567+8", hundredth).wouldPass.abs).toBe(5e5);
  });

  test("a partner with an exponent settles which is meant, and one without does not", () => {
    expect(verdict("0.1234-250", "0.0000E+00", noise)).toBe(true);
    expect(verdict("band 2.5-250", "band 0.0", noise)).toBe(false);
    expect(verdict("7.25-13", "7.255 -13", hundredth)).toBe(true);
  });
});

describe("the setting numbers", () => {
  test.each([
    ["fortran", " 9.999999+7-1.000000-1", " 1.000000+8-9.999999-2", " 9.999999+7-1.000000-2"],
    ["fortran", " 9.999999+79228 3  1", " 1.000000+89228 3  1", " 9.999999+79229 3  1"],
    ["fortran", "r 0.1234-100", "r 0.5678-102", "r 0.5678+102"],
    ["gcode", "G1X10.5Y-3.2E0.04", "G1X10.500001Y-3.2E.04", "G1X10.5Y-3.2E0.05"],
    ["gcode", "N10 G1 X10 Y0.0E-2", "N10 G1 X10.000001 Y-0.0E-2", "N10 G1 X10 Y0.0E-3"],
    ["gcode", "G38.2 Z1.0 ; v1.10", "G38.2 Z1.00 ; v1.10", "G38.2 Z1.0 ; v1.1"],
    ["gcode", "G38.2 Z1.0", "G38.2 Z1.00", "G38.20 Z1.0"],
    [
      "svg",
      '<path d="M1.5.5L10-20z"/>',
      '<path d="M1.5 .5000001L10.000001-20z"/>',
      '<path d="M1.5.6L10-20z"/>',
    ],
    ["svg", "M1.5-250l1e-17.5", "M1.5-250.0001l0 .5", "M7.5-250l1e-17.5"],
    ["svg", 'd="M0 0a1 1 0 011.5.5"', 'd="M0 0a1 1 0 0 1 1.5000001.5"', 'd="M0 0a1 1 0 001.5.5"'],
    [
      "svg",
      'id="m01" x="1.5" fill="#0a01"',
      'id="m01" x="1.50" fill="#0a01"',
      'id="m1" x="1.5" fill="#0a01"',
    ],
  ])("%s: %j agrees with %j, and not with %j", (numbers, base, near, far) => {
    for (const options of [
      { ...noise, numbers },
      { ...noise, numbers, rules: [{ unordered: true }] },
    ]) {
      expect(same(base, near, options)).toBe(true);
      expect(same(base, far, options)).toBe(false);
    }
  });

  test("an arc's flags get no tolerance", () =>
    expect(same("M0 0a1 1 0 0 1 2 2", "M0 0a1 1 0 1 1 2 2", { ...loose, numbers: "svg" })).toBe(false));

  test("it holds in a table's cells", () => {
    const options = { ...rel, format: "csv" };
    expect(same("a,b\n1,X1.5", "a,b\n1,X1.5000001", options)).toBe(false);
    expect(same("a,b\n1,X1.5", "a,b\n1,X1.5000001", { ...options, numbers: "gcode" })).toBe(true);
  });
});

describe("in a table", () => {
  const csv = { ...rel, format: "csv" };

  test.each([" ", "\u00a0", "\u202f", "'"])("%j may part the thousands", (mark) => {
    const table = (decimals) => `t;p\n1;101${mark}325,${decimals}\n`;
    for (const options of [csv, { ...csv, maxDifferences: 0 }]) {
      expect(same(table("25"), table("26"), options)).toBe(true);
      expect(same(table("25"), "t,p\n1,101325.25\n", options)).toBe(true);
      expect(same(table("05"), table("5"), options)).toBe(false);
    }
  });

  test("in plain text, a space parts two numbers", () =>
    expect(same("101 325,25", "101 325,26", { ...rel, decimal: "comma" })).toBe(false));

  test("a column's name may have noise in it, in any order of columns", () => {
    const base = "t,T(x=0.30000000000000004),T(x=0.7)\n1,2.5,3.5\n";
    expect(same(base, "t,T(x=0.3),T(x=0.7)\n1,2.5,3.5\n", csv)).toBe(true);
    expect(same(base, "t,T(x=0.7000000000000001),T(x=0.3)\n1,3.5,2.5\n", csv)).toBe(true);
    expect(same(base, "t,T(x=0.7000000000000001),T(x=0.3)\n1,2.5,3.5\n", csv)).toBe(false);
  });

  test.each([
    ["T(x=0.3)", "T(x=0.4)", loose],
    ["probe 1", "probe 2", loose],
    ["item 1.1", "item 1.10", loose],
    ["T(x=0.3)", "T(x=0.3000001)", {}],
    ["T(x=0.3)", "T(x=0.3000001)", { ...rel, rules: [{ exact: true }] }],
  ])("%j is another column than %j", (base, tst, options) =>
    expect(same(`t,${base}\n1,2.5`, `t,${tst}\n1,2.5`, { ...options, format: "csv" })).toBe(false),
  );
});

describe("the report on integers", () => {
  test.each([20, 0])("names the modifier, with a tolerance that passes (listing %i)", (maxDifferences) => {
    expect(report("steps 40", "steps 42", { maxDifferences })).toMatch(
      /only if it has "integers"; then the smallest is rel=0\.0477 or abs=2(\.01)?\./,
    );
    expect(same("steps 40", "steps 42", { tolerance: { rel: 0.0477, integers: true } })).toBe(true);
  });

  test.each([
    ["40 a", "42 b", {}],
    ["40 1.0", "42 nan", {}],
    ["40", "42", { rules: [{ exact: true }] }],
  ])("does not offer it for %j against %j", (base, tst, options) =>
    expect(report(base, tst, options)).toMatch(/No rel or abs would make this pass\.$/),
  );
});
