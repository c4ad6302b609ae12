import { expect, test } from "vitest";
import { diff, edits, report, same } from "./support.ts";

const csv = (...rules) => ({ outputName: "out.csv", rules });
const CLEAN = "id,name,mass\n1,iron,1234.5\n2,tin,0.25\n";

test.each([
  ["columns in another order", "mass,id,name\n1234.5,1,iron\n0.25,2,tin\n"],
  ["semicolons and decimal commas", "id;name;mass\r\n1;iron;1234,5\r\n2;tin;0,25\r\n"],
  ["tabs", "id\tname\tmass\n1\tiron\t1234.5\n2\ttin\t0.25\n"],
  ["quoted cells", '"id","name","mass"\n"1","iron","1234.5"\n"2", "tin" ,"0.25"\n'],
  ["empty rows", "\nid,name,mass\n,,\n1,iron,1234.5\n2,tin,0.25\n\n,,\n"],
  ["a separator at each line's end", "id,name,mass,\n1,iron,1234.5,\n2,tin,0.25,\n"],
  ["a separator at each row's end", "mass,id,name\n1234.5,1,iron,\n0.25,2,tin,\n"],
  ["decimal commas in quotes", 'id,name,mass\n1,iron,"1234,5"\n2,tin,"0,25"\n'],
  ["Excel's sep= line", "sep=;\nid;name;mass\n1;iron;1234.5\n2;tin;0.25\n"],
  ["thousands marks", 'id,name,mass\n1,iron,"1,234.5"\n2,tin,0.25\n'],
  ["thousands marks and decimal commas", "id;name;mass\n1;iron;1.234,5\n2;tin;0,25\n"],
])("%s read like the clean table, and hide no change", (_, text) => {
  expect(same(CLEAN, text, csv())).toBe(true);
  expect(diff(CLEAN.replace("0.25", "0.26"), text, csv()).differences).toMatchObject([
    { baseLine: 3, values: [{ column: "mass", base: "0.26" }] },
  ]);
});

test("a number is reported as it was written", () => {
  expect(report("a;b\n1,5;2\n", "a;b\n1,6;2\n", csv())).toContain('column "a": 1,5 became 1,6');
});

test("a comma that may mark decimals or thousands is not guessed at", () => {
  const [base, tst] = ["a\tb\n1,234\tx\n", "a\tb\n1.234\tx\n"];
  expect(() => diff(base, tst, csv())).toThrow(/^base:2: the comma in 1,234 may mark/);
  expect(diff(base, "a\tb\n1,2340\tx\n", { ...csv(), decimal: "comma" }).same).toBe(true);
  expect(diff(base, "a\tb\n1234\tx\n", { ...csv(), decimal: "point" }).same).toBe(true);
});

test("a comma under a header of one word is not guessed at", () => {
  expect(() => diff("x\n1.5\n", "x\n1,5\n", csv())).toThrow(
    /^tst:2: the comma in 1,5 may mark decimals or part/,
  );
  expect(same("x\n1.5\n", "x\n1,5\n", { ...csv(), decimal: "comma" })).toBe(true);
});

test("a column that vanishes or appears is one difference, unless a rule ignores it", () => {
  const tst = "id,mass,time\n1,1234.5,9\n2,0.25,9\n";
  expect(diff(CLEAN, tst, csv()).differences.map(({ note }) => note)).toEqual([
    'column "name" removed',
    'column "time" added',
  ]);
  expect(same(CLEAN, tst, csv({ column: ["name", "time"], ignore: true }))).toBe(true);
});

test("a cell that is emptied, or stands past the header, is a difference", () => {
  expect(report(CLEAN, CLEAN.replace("0.25", ""), csv())).toContain('column "mass": "0.25" became nothing');
  expect(same(CLEAN, CLEAN.replace("0.25", "0.25,7"), csv())).toBe(false);
});

test("a quoted cell may hold separators, quotes and line breaks", () => {
  const table = (last, end = "\n") => `a,b${end}"x,""y""${end}z",1.0${end}w,${last}${end}`;
  expect(same(table("2.0"), table("2.00", "\r\n"), csv())).toBe(true);
  expect(edits(diff(table("2.0"), table("2.1"), csv()))).toEqual(["changed 4:4"]);
  expect(() => diff(CLEAN, 'id,name,mass\n1,"iron,1\n2,tin,1\n', csv())).toThrow(/^tst:2: a quoted cell/);
});

test("a title is compared as text, and the table below it by name", () => {
  const titled = (energy) => `Run 5, energy ${energy}\n\n${CLEAN}`;
  const swapped = "Run 5, energy 1.50\nname,id,mass\niron,1,1234.5\ntin,2,0.25\n";
  expect(same(titled("1.5"), swapped, csv())).toBe(true);
  expect(edits(diff(titled("1.5"), titled("1.6"), csv()))).toEqual(["changed 1:1"]);
});

test("a title that only one side has is named as the cause", () => {
  const tst = `WARNING: diverged,,\n${CLEAN}`;
  expect(diff(CLEAN, tst, csv()).differences).toMatchObject([
    { note: expect.stringMatching(/^title above/) },
  ]);
  expect(same(CLEAN, tst, csv({ lines: "^WARN", ignore: true }))).toBe(true);
});

test("a table without a header is compared by position", () => {
  expect(same("x,1.5\ny,2.5\n", "x,1.50\ny,2.5000000001\n", csv())).toBe(true);
  expect(same("a,b\nc,d\n", "b,a\nd,c\n", { ...csv(), headerLine: 0 })).toBe(false);
  expect(report("a,b\n1,2\n", "1,2\n", csv())).toContain("header removed");
});

test("a rule follows its column's name", () => {
  const options = csv({ column: "b", rel: 0.1 });
  expect(same("a,b\n1.0,2.0\n", "b,a\n2.1,1.0\n", options)).toBe(true);
  expect(same("a,b\n1.0,2.0\n", "b,a\n2.0,1.01\n", options)).toBe(false);
});

test("rows are paired by key", () => {
  const options = csv({ column: "id", key: true });
  expect(same(CLEAN, "id,name,mass\n2,tin,0.25\n1,iron,1234.5\n", options)).toBe(true);
  expect(edits(diff(CLEAN, "id,name,mass\n3,zinc,1.0\n1,lead,1234.5\n", options))).toEqual([
    "changed 2:3",
    "removed 3:",
    "added :2",
  ]);
});

test("keys may repeat or carry noise, but rows with the same key are always partners", () => {
  const options = { ...csv({ column: "t", key: true }), tolerance: { rel: 1e-3 } };
  expect(same("t,v\n1,1.0\n1,2.0\n", "t,v\n1,2.0\n1,1.0\n", options)).toBe(true);
  expect(same("t,v\n0.3,1.0\n0.1,2.0\n", "t,v\n0.1,2.0\n0.30000000000000004,1.0\n", options)).toBe(true);
  expect(same("t,v\n1000.0,1.0\n1000.5,2.0\n", "t,v\n1000.0,2.0\n1000.5,1.0\n", options)).toBe(false);
});

test("a cell such as 100 200.5 must agree as one number and as two", () => {
  const options = { ...csv(), tolerance: { rel: 1e-4 } };
  for (const start of ["x y\n", "id,point\n1,"]) {
    expect(same(`${start}100 200.5`, `${start}100 209.5`, options)).toBe(false);
    expect(same(`${start}100 200.5`, `${start}100 200.51`, options)).toBe(true);
    expect(same(`${start}100 200.5`, `${start}100200.5`, options)).toBe(true);
  }
  expect(same("id;p\n1;100 200,5", "id;p\n1;100 209,5", options)).toBe(true);
});

test("blanks can part a table's columns", () => {
  expect(same(" a   b\n 1.0 2.0\n", "b\ta\n2.0   1.00 \n", { format: "csv", separator: " " })).toBe(true);
});
