import fc from "fast-check";
import { expect, test } from "vitest";
import { compareSeries } from "../../../../harness/compare/index.ts";
import { minimalText } from "../../../../harness/judge/accept/minimal.ts";
import { whyNotWithin } from "../../../../harness/judge/accept/within.ts";
import { judged } from "../../../support/review.ts";

const tolerance = { rel: 1e-3 };
const minimal = async (base, tst, options) =>
  minimalText((await judged(base, tst, { tolerance, ...options })).sides);

test.each([
  ["a changed line", "a 1.0\nb 2.0\n", "a 1.0001\nb 3.0\n", {}, "a 1.0\nb 3.0\n"],
  [
    "added and removed lines",
    "a 1.0\ngone\nb 2.0\n",
    "top\na 1.0001\nb 2.0001\nend\n",
    {},
    "top\na 1.0\nb 2.0\nend\n",
  ],
  [
    "CRLF, a byte-order mark and no final newline",
    "\uFEFFa 1.0\r\nb 2.0\r\nc 1.0",
    "a 1.0001\nb 3.0\nc 1.0\nd",
    {},
    "\uFEFFa 1.0\r\nb 3.0\r\nc 1.0\r\nd\r\n",
  ],
  ["UTF-16", Buffer.from("\uFEFFé 1.0\nb 2.0\n", "utf16le"), "é 1.0001\nb 3.0\n", {}, "é 1.0\nb 3.0\n"],
  ["exact white space", "a 1.0\nb\n", "a 1.0001\nb\r\n", { whitespace: "exact" }, "a 1.0\nb\r\n"],
  [
    "an ignored line",
    "time 1\nb 2.0\n",
    "time 9\nb 3.0\n",
    { rules: [{ lines: "^time", ignore: true }] },
    "time 1\nb 3.0\n",
  ],
  [
    "a cell of two lines",
    'n,v\n"a\nb",1.0\nc,2.0\n',
    'n,v\n"a\nb",5.0\nc,2.0001\n',
    { format: "csv" },
    'n,v\n"a\nb",5.0\nc,2.0\n',
  ],
  [
    "rows in another order",
    "n,v\na,1.0\nb,2.0\n",
    "n,v\nb,3.0\na,1.0001\n",
    { format: "csv", rules: [{ column: "n", key: true }] },
    "n,v\na,1.0\nb,3.0\n",
  ],
  [
    "JSON",
    '{\n"a": 1.0,\n"b": 2.0\n}\n',
    '{\n"a": 1.0001,\n"b": 3.0\n}\n',
    { format: "json" },
    '{\n"a": 1.0,\n"b": 3.0\n}\n',
  ],
])("only what fails is replaced, with %s", async (_, base, tst, options, expected) => {
  expect(await minimal(base, tst, options)).toEqual(Buffer.from(expected));
});

test.each([
  ["a new column", "t,u\n1,2.0\n", "t,u,v\n1,2.0,3\n", { format: "csv" }],
  ["columns in another order", "t,u\n1,2.0\n2,3.0\n", "u,t\n2.0,1\n7.0,2\n", { format: "csv" }],
  ["JSON that would lack a comma", '{\n"a": 1\n}\n', '{\n"a": 1,\n"b": 2\n}\n', { format: "json" }],
  ["binary", "\0a", "\0b", {}],
])("there is no minimal text for %s", async (_, base, tst, options) => {
  expect(await minimal(base, tst, options)).toBeTypeOf("string");
});

test("a minimal text always agrees with the result", async () => {
  const line = fc.constantFrom("a 1.0", "a 1.0001", "a 2.0", "b 1.0", "", "time 1", "time 2", "begin", "end");
  const text = fc
    .tuple(fc.array(line), fc.constantFrom("\n", "\r\n", "\r"))
    .map(([all, end]) => all.join(end));
  const rules = fc.subarray([
    { lines: "^time", ignore: true },
    { lines: "^a", unordered: true },
    { lines: "^b ", absOfMax: 0.5 },
  ]);
  let merged = 0;
  const property = fc.asyncProperty(text, text, rules, async (base, tst, rules) => {
    const bytes = await minimal(base, tst, { rules });
    if (typeof bytes === "string") return;
    merged++;
    expect((await compareSeries({ bytes }, { text: tst }, { tolerance, rules })).same).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(merged).toBeGreaterThan(120);
});

test.each([
  ["1.0 5 0.0 x", "1.00001 5 1e-14 x", undefined],
  ["1.0 5 0.0 x", "1.01 5 0.0 x", "it needs --within 0.00991"],
  ["1.0 1000000", "1.0 1000001", "an integer changed: 1000000 became 1000001"],
  ["1.0", "NaN", "a value is not finite: 1.0 became NaN"],
  ["1.0 x", "1.00001 y", "more than numbers changed"],
  ["1.0", "1.00001\n2.0", "more than numbers changed"],
])("--within 1e-4 of %j against %j", async (base, tst, reason) => {
  const { result } = await judged(base, tst, { tolerance: { rel: 1e-9, abs: 1e-12 } });
  expect(whyNotWithin(1e-4, result)).toBe(reason);
});
