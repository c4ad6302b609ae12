import { expect, test } from "vitest";
import { diff, same } from "./support.ts";

test("a column's name ends with its table, where only the dialect sees the numbers", () => {
  const options = { numbers: "gcode", rules: [{ column: "feed", ignore: true }] };
  const text = (feed, total) => `move feed\nX1.5 F${feed}\nlength ${total}\n`;
  expect(same(text(100, 2.5), text(200, 2.5), options)).toBe(true);
  expect(same(text(100, 2.5), text(100, 9.5), options)).toBe(false);
});

test("a first row of Fortran's numbers is no header", () => {
  const options = { numbers: "fortran", format: "csv", tolerance: { rel: 1e-3 } };
  expect(same("1.0000+3,2.0000+3\n1.5+3,2.5+3\n", "1.0001+3,2.0000+3\n1.5+3,2.5+3\n", options)).toBe(true);
});

test("a later header ends a table of Fortran's numbers", () => {
  const options = { numbers: "fortran", format: "csv", rules: [{ column: "cost", ignore: true }] };
  const text = (cost, flux) => `e,cost\n1.0+3,${cost}\n2.0+3,1.0+0\ne,flux\n1.0+3,${flux}\n`;
  expect(same(text("1.0+0", "5.0+1"), text("2.0+0", "5.0+1"), options)).toBe(true);
  expect(same(text("1.0+0", "5.0+1"), text("1.0+0", "9.0+1"), options)).toBe(false);
});

test.each([
  ["G1X1.5Y2.5", { numbers: "gcode" }],
  ["1.5+3 2.5+3", { numbers: "fortran" }],
  ["é 1,5 2,5", { decimal: "comma" }],
])("the ignored line %s has two numbers under %j", (line, style) => {
  const text = `kept 1\n${line}\n`;
  expect(diff(text, text, { ...style, rules: [{ lines: "5", ignore: true }] }).values.ignored).toBe(2);
});

test("a name such as node-1 does not cost its row the scale of absOfMax", () => {
  const tolerance = { absOfMax: 1e-3 };
  const text = (...values) => values.map((u) => `node-1 ${u}\n`).join("");
  const unordered = { tolerance, rules: [{ unordered: true }] };
  const base = text("1000.0", "0.1", "0.9");
  expect(same(base, text("1.8", "1000.0", "1.0"), unordered)).toBe(true);
  expect(same(text("1000.0", "0.5", "1.2"), text("0.6", "1000.0", "-0.3"), unordered)).toBe(true);
  expect(same(base, text("2.8", "1000.0", "1.0"), unordered)).toBe(false);
  expect(
    same("1000.0 5ms\n0.1 5ms\n", "1000.0 5.001ms\n0.9 5.001ms\n", {
      tolerance: { ...tolerance, rel: 1e-3 },
    }),
  ).toBe(true);
});

test.each([
  ["2.00000E-039228 3  1", "2.00001E-039228 3  1", "9.00000E-039228 3  1"],
  ["2.00000E-39228 3  1", "2.00001E-39228 3  1", "9.00000E-39228 3  1"],
  ["2.0000E-03922812102", "2.0001E-03922812102", "9.0000E-03922812102"],
  ["1.00010+ 8", "1.0001000000000001+ 8", "1.00090+ 8"],
  ["1.0000000E+ 8", "1.0000000000000001E+ 8", "1.0000001E+ 8"],
  ["1.0000000+ 89228 3", "1.0000000000000001+ 89228 3", "1.0000001+ 89228 3"],
])("Fortran's %s is judged at its own scale", (base, near, far) => {
  const tolerance = { abs: base.includes("+") ? 1e-3 : 1e-6 };
  expect(same(base, near, { tolerance, numbers: "fortran" })).toBe(true);
  for (const numbers of ["fortran", "plain"]) expect(same(base, far, { tolerance, numbers })).toBe(false);
});

test("the blank in an exponent parts no columns", () => {
  const options = { numbers: "fortran", rules: [{ column: 2, ignore: true }] };
  expect(same("1.5+ 8 2.5+ 8-3.5+ 8", "1.5+8 9.5+10-3.5+ 8", options)).toBe(true);
  expect(same("1.5+ 8 2.5+ 8-3.5+ 8", "1.5+ 8 2.5+ 8-4.5+ 8", options)).toBe(false);
});

test.each([
  ["#00e000", "#000000"],
  ["#1e0", "#001"],
  ["#000100", "#100"],
  ["#10e001", "#1e0002"],
])("the colours %s and %s differ", (base, tst) => {
  for (const numbers of ["svg", "plain"])
    expect(same(`fill="${base}"`, `fill="${tst}"`, { numbers })).toBe(false);
});
