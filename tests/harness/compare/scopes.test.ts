import { describe, expect, test } from "vitest";
import { compareSeries } from "../../../harness/compare/index.ts";
import { diff, edits, lines, report, same } from "./support.ts";

/** Whether the text may have `to` in place of `from`, where it has @. */
const passes = (text, from, to, options) => same(text.replace("@", from), text.replace("@", to), options);

describe("absOfMax", () => {
  const tolerance = { absOfMax: 1e-3 };

  test.each([
    ["its own column", "a", "1 1.0E+03\n2 @\n", true],
    ["a table below", "a", "u\n1 1.0\n2 @\nstress\n1 1.0E+03\n2 2.0E+03\n", false],
    ["a table after a blank line", "a", "1 1.0E+03\n2 1.0E+03\n\n1 1.0\n2 @\n", false],
    ["a table of another width", "a", "1 1.0E+03 1.0\n2 @\n", false],
    ["a heading with words", "a", "step 5000.0\n1 @\n2 1.0\n", false],
    ["a heading of bare integers", "a", "1 5000\n1 @\n2 1.0\n", false],
    ["a line with another label", "a", "my results\nenergy 5000.0\nerror @\n", false],
    ["another label under a title", "a", "Final field ranges\np 5000.0 1.0\nmach @ 1.0\n", false],
    ["a column of a CSV, past a blank line", "a.csv", "t,u\n1,5000\n\n2,@\n", true],
    ["another table of a CSV", "a.csv", "t,s\n1,5000.0\n\nt,u\n1,@\n", false],
    ["a CSV table with the same header", "a.csv", "t,u\n1,5000.0\nt,u\n1,@\n", false],
    ["a key of an array's items", "a.json", '[{"u": 5000}, {"u": @}]', true],
    ["another item's array", "a.json", '[{"u": [5000.0]}, {"u": [1.0, @]}]', false],
    ["other lines of JSON Lines", "a.jsonl", '{"u": 5000.0}\n{"u": @}', true],
  ])("takes its scale from %s in %s: %j is %s", (_, outputName, text, expected) => {
    expect(passes(text, "0.5", "0.6", { tolerance, outputName })).toBe(expected);
  });

  test.each([
    "-9999",
    "-999.9",
    "-999.25",
    "1e20",
    "-1.0E+30",
    "9.96921e+36",
    "3.4028235e38",
    "1.797693e308",
  ])("takes no scale from the fill value %s", (fill) => {
    const options = { tolerance, outputName: "a.csv" };
    expect(passes(`u\n${fill}\n2.0\n@\n`, "0.5", "0.6", options)).toBe(false);
    expect(passes(`u\n${fill}\n2.0\n@\n`, "0.5", "0.501", options)).toBe(true);
  });

  test("is exact at its limit", () => {
    const [base, atLimit] = ["-8.798586334575818628e+06", "-8.807384920910394446628e+06"];
    expect(same(base, atLimit, { tolerance })).toBe(true);
    expect(same(base, "-8.807384920910394447e+06", { tolerance })).toBe(false);
  });

  test("reaches across a table's columns when asked, but not to its row numbers or to another table", () => {
    const across = { tolerance: { ...tolerance, acrossColumns: true } };
    const table = "9000 2.0 @\n9001 1.0 0.0\nstress\n1 1.0E+06 0.0\n";
    expect(passes(table, "1e-17", "1e-3", { tolerance })).toBe(false);
    expect(passes(table, "1e-17", "1e-3", across)).toBe(true);
    expect(passes(table, "1e-17", "3e-3", across)).toBe(false);
    const nodes = '{"n": [{"id": 9000, "x": 2.0, "y": @}], "s": [1e6]}';
    expect(passes(nodes, "1e-17", "1e-3", { ...across, format: "json" })).toBe(true);
    expect(passes(nodes, "1e-17", "3e-3", { ...across, format: "json" })).toBe(false);
    expect(() => diff("", "", { tolerance: { acrossColumns: true } })).toThrow('needs "absOfMax"');
  });

  test("under a rule with lines, those with one label are a table wherever they stand", () => {
    const log = "residual 5000.0\nstep done\nresidual @\nresidual norm 0.5\n";
    const options = { rules: [{ lines: "^residual", ...tolerance }] };
    expect(passes(log, "0.5", "0.6", options)).toBe(true);
    expect(same(log, log.replace("norm 0.5", "norm 0.6"), options)).toBe(false);
  });

  test("rows with other labels are one table where a rule names a column of their header", () => {
    const rules = [{ column: ["x", "y"], ...tolerance }];
    expect(passes("atom x y\nH 5000.0 1.0\nO @ 1.0\n", "0.5", "0.6", { rules })).toBe(true);
  });

  test("an ignored heading still parts two tables", () => {
    const options = { tolerance, rules: [{ lines: "time", ignore: true }] };
    expect(passes("5000.0\ntime 1\n@\n", "0.5", "0.6", options)).toBe(false);
  });

  test("a visitor sees the scale that was used", async () => {
    const scales = [];
    const [base, tst] = ["1.0\n4.0\nb\n7.0\nc\n30.0\n20.0\n", "1.0\n3.0\nb\n8.0\nc\n30.0\n20.0\n"];
    await compareSeries({ text: base }, { text: tst }, { tolerance }, (values) => {
      scales.push(...values.map(({ scale }) => scale));
    });
    expect(scales).toEqual([3, 3, 7, 30, 30]);
  });
});

describe("a column's name", () => {
  const rules = [{ column: "cpu", ignore: true }];

  test.each([
    ["a", "step energy cpu\n\n1 1.5 0.5\n-----\n2 n/a @\n", true],
    ["a", "step energy cpu\n1 1.5 0.5\n\n2 1.5 @\n", false],
    ["a", "step energy cpu\n1 1.5 0.5\nTotal energy @\n", false],
    ["a", "no cpu used\n\nDone\nTotal energy @\n", false],
    ["a.csv", "t,cpu\n1,0.5\n\n2,@\n", true],
    ["a.csv", "t,cpu\n1,0.5\nNA,NA\n# restart\nt,cpu\n2,@\n", true],
    ["a.csv", "t,cpu\n1,0.5\n2,0.5\n\nname,value\nenergy,@\n", false],
    ["a.csv", "t,cpu\n1,0.5\n2,0.5\nt,mass\n3,@\n", false],
    ["a.csv", "t,cpu\n1,0.5\n2,0.5\n,\nenergy,@\n", false],
    ["a.csv", "t,cpu\ns,ms\n1,0.5\nt,mass\n3,@\n", false],
    ["a.csv", "host,cpu\nfast,yes\n\nname,value\nenergy,@\n", false],
    ["a.csv", "t,cpu,e\n1,0.5,2\n2,0.5,2\n\n1,@\n", false],
    ["a.csv", "t,cpu,e\n1,0.5,2\n2,0.5,2\n\n3,@,\n", true],
    ["a.csv", "name,cpu\na,n1\nb,n2\nc,n3\nquantity,value\nenergy,@\n", false],
    ["a.csv", "name,cpu\na,NA\nb,NA\nc,@\n", true],
    ["a.csv", "t,cpu\n1,0.5\n2,0.5\nt,T at 300 K\n3,@\n", false],
    ["a.csv", "t,cpu\n1,0.5\n2,0.5\nt,300 K\n3,@\n", false],
    ["a.csv", "t,cpu\n1,0.5\n2,0.5\np at 1 bar,T(x=0.3)\n3,@\n", false],
    ["a.csv", "t,cpu\n1,0.5\n2,0.5\nT at 300 K,cpu\n3,@\n", true],
    ["a.csv", "t,cpu\n1,0.5\n2,error 5\n3,@\n", true],
    ["a.csv", "t,cpu\n1,0.5\n\nSecond run\ncpu,t\n@,1\n", true],
    ["a.csv", "t,cpu\n1,0.5\n\nSecond run\ncpu,t\n0.5,@\n", false],
  ])("in %s, %j is covered: %s", (outputName, text, expected) => {
    expect(passes(text, "7.5", "99.5", { rules, outputName })).toBe(expected);
  });

  test("a tolerance reaches the numbers that follow words in its column", () => {
    const options = { format: "csv", rules: [{ column: "value", rel: 0.1 }] };
    expect(passes("key,value\nname,heat\nsolver,cg\nenergy,@\n", "7.5", "7.6", options)).toBe(true);
  });

  test("a column that the first table loses is not taken out of the second", () => {
    const [base, tst] = ["t,cpu,u\n1,0.5,2\n\nname,value\ne,1.5\n", "t,u\n1,2\n\nname,value\ne,9.5\n"];
    expect(edits(diff(base, tst, { rules, format: "csv", separator: "," }))).toEqual(["changed 5:5"]);
  });
});

test.each([
  ["a.csv", ",", "\n", { column: "id", key: true }],
  ["a.csv", ",", "", { unordered: true }],
  ["a.txt", " ", "\n", { column: "id", key: true }],
])("rows in any order stay in their table: %s, %j, %j, %j", (outputName, separator, gap, rule) => {
  const text = (u, v) => `id,u\n${u}\n${gap}id,v\n${v}\n`.replaceAll(",", separator);
  const options = { outputName, rules: [rule] };
  const base = text("1,1.5\n2,2.5", "1,3.5\n2,4.5");
  expect(same(base, text("2,2.5\n1,1.5", "2,4.5\n1,3.5"), options)).toBe(true);
  expect(same(base, text("1,3.5\n2,2.5", "1,1.5\n2,4.5"), options)).toBe(false);
  expect(
    same(`x\n${base}`, `x\n${base.replace(/[uv]/g, (name) => (name === "u" ? "v" : "u"))}`, options),
  ).toBe(false);
});

describe("a row of bare separators", () => {
  const csv = { format: "csv" };
  const clean = "x,y\n1.5,2.5\n3.5,4.5\n5.5,6.5\n";

  test("inside the data is a row of missing values", () => {
    const gap = clean.replace("3.5", ",\n3.5");
    expect(report(clean, gap, csv)).toContain("tst:3: row of missing values added");
    expect(same(gap, clean.replace("5.5", ",\n5.5"), csv)).toBe(false);
    expect(same(gap, gap.replaceAll(",", "\t").replace("2.5", "2.50"), csv)).toBe(true);
  });

  test("before, after or between tables does not matter, nor does a blank line", () => {
    expect(same(clean, `,\n${clean.replace("1.5", ",\n1.5").replace("5.5", " \n5.5")},\n\n,\n`, csv)).toBe(
      true,
    );
    expect(same(`${clean}\na,b\n1,2\n`, `${clean},\na,b\n,\n1,2\n`, csv)).toBe(true);
  });
});

describe("what rules ignore", () => {
  test.each([
    ["a", "time 1.5\n\n", { lines: "time" }],
    ["a", "1.5 2.5\n", { column: [1, 2] }],
    ["a", "x 1.5\n", {}],
    ["a.csv", "a,b\n1.5,2.5\n", { column: ["a", "b"] }],
    ["a.json", '{"a": [1.5]}', { path: "$.a" }],
    ["a.jsonl", '{"a": 1.5}', { path: "$.a" }],
  ])("must not be all of %s: %j", (outputName, text, scope) => {
    const options = { outputName, rules: [{ ...scope, ignore: true }] };
    for (const tst of [text, text.replace("1.5", "9.5")])
      expect(() => diff(text, tst, options)).toThrow("the rules ignore all of tst");
  });

  test("is named in the summary of a pass", () => {
    const rules = [{ column: 2 }, { lines: "time" }].map((scope) => ({ ...scope, ignore: true }));
    expect(report("1 2\ntime 3\n", "1 4\ntime 5\n", { rules })).toBe(
      "same: 1 value compared; 2 values and 1 line ignored",
    );
  });

  test("may be all but some words, or a column of a table without rows", () => {
    expect(same("done\ntime 1\n", "done\ntime 2\n", { rules: [{ lines: "time", ignore: true }] })).toBe(true);
    expect(same("a,b\n", "a,b\n", { format: "csv", rules: [{ column: "a", ignore: true }] })).toBe(true);
  });

  test.each([
    ["a", "é 1.5 2.5\nx 1.5 2.5\ntime 1 2\ntime é 3\n", { column: 3 }, 2, 5, 2],
    ["a.csv", `time 1\na,b\n${lines(9, (row) => `${row},0.5`)}`, { column: "b" }, 9, 10, 1],
    ["a.json", '{"a": 1, "b": [2, "x", 3]}', { path: "$.b" }, 1, 2, 0],
    ["a.jsonl", '{"a": 1, "b": 2}\n{"time": 3}\n', { path: "$.b" }, 1, 2, 1],
  ])("is counted in %s", (outputName, text, scope, compared, ignored, ignoredLines) => {
    const rules = [scope, { lines: "time" }].map((rule) => ({ ...rule, ignore: true }));
    for (const visitor of [{}, { onValue() {} }]) {
      const result = diff(text, text, { outputName, rules, ...visitor });
      expect(result).toMatchObject({ values: { compared, ignored }, ignoredLines });
    }
  });
});

describe("control codes", () => {
  const header = lines(400, () => '<DataArray format="appended"/>');

  test.each([
    ["\0\0\0\0\0\0 @", "\0\0\0\0\0\0\t@"],
    ["\0\n", "\0\r"],
    ["\x01\x02\x03\x04 a", "\x01\x02\x03\x04\ta"],
  ])("after a long header, %j is binary data", (base, tst) => {
    for (const outputName of ["a.vtu", "a.csv", "a.json"])
      expect(diff(header + base, header + tst, { outputName })).toMatchObject({
        same: false,
        format: "binary",
      });
    expect(same(header + base, header + tst, { format: "text" })).toBe(true);
  });

  test.each(["\0", "\x01", "\x1a"])("a stray %j does not hide the numbers", (code) => {
    expect(report("energy 0.0\n", `energy 1.234e-16\n${code}\n`)).toContain("0.0 became 1.234e-16");
    expect(same("energy 0.0\n", `energy 0.0${code}\n`)).toBe(false);
  });
});

test("a rule's output may have parentheses", () => {
  const rules = [{ output: "a (1).log", rel: 0.1 }];
  expect(same("1.0", "1.01", { rules, outputName: "out/a (1).log" })).toBe(true);
});
