import { expect, test } from "vitest";
import { diff, edits, same } from "./support.ts";

const json = (...rules) => ({ outputName: "out.json", rules });
const jsonl = (...rules) => ({ outputName: "out.jsonl", rules });

test.each([
  ['{"a": 1.5, "b": [1, 2]}', '\uFEFF{\r\n "b": [1,2],\r\n "a": 1.5000000001}', true],
  ['["\\u00e9"]', '["é"]', true],
  ["[NaN, Infinity, -Infinity, 1e5]", "[NaN,Infinity,-Infinity,100000]", true],
  ["[Infinity]", "[-Infinity]", false],
  ["[9007199254740992]", "[9007199254740993]", false],
  ['["1.10"]', '["1.1"]', false],
  ['["a b"]', '["a  b"]', false],
  ['["1"]', "[1]", false],
  ['["null"]', "[null]", false],
  ["[[]]", "[{}]", false],
  ["[1]", '{"0": 1}', false],
  ["[1, 2]", "[2, 1]", false],
  ['{"a": null}', "{}", false],
  ['{"a": 1, "a": 2}', '{"a": 2}', false],
  ['{"a": {"b": 1}}', '{"a.b": 1}', false],
])("%s against %s: %s", (base, tst, expected) => {
  expect(same(base, tst, json())).toBe(expected);
  expect(same(base, tst.replaceAll("\r\n", ""), jsonl())).toBe(expected);
});

test("a difference has its path and its lines", () => {
  const base = '{\n"runs": [\n{"e": 1.0},\n{"e": 2.0}\n],\n"old key": {"x": 1}\n}';
  expect(diff(base, '{"runs": [{"e": 1.0},\n{"e": 2.5}, 7]}', json()).differences).toMatchObject([
    { kind: "changed", path: "$.runs[1].e", baseLine: 4, tstLine: 2, values: [{ base: "2.0", tst: "2.5" }] },
    { kind: "added", path: "$.runs[2]", tst: "7" },
    { kind: "removed", path: '$["old key"]', baseLine: 6 },
  ]);
});

test.each([
  ["$.runs[*].time", true],
  ["runs[0]", true],
  ["$..time", true],
  ["$.*[0]['time']", true],
  ["$.runs[1].time", false],
  ["$.time", false],
])("the path %s covers $.runs[0].time: %s", (path, expected) => {
  const [base, tst] = ['{"n": 1, "runs": [{"time": 1.0}]}', '{"n": 1, "runs": [{"time": 2.0}]}'];
  expect(same(base, tst, json({ path, abs: 1 }))).toBe(expected);
  expect(same(base, tst, jsonl({ path, ignore: true }))).toBe(expected);
});

test("an ignored path may vanish, unless a later rule wants something in it", () => {
  const [base, tst] = ['{"n": 1, "meta": {"host": "a", "seed": 1}}', '{"n": 1}'];
  const ignore = { path: "$.meta", ignore: true };
  expect(same(base, tst, json(ignore))).toBe(true);
  expect(same(base, tst, json(ignore, { path: "$.meta.seed", exact: true }))).toBe(false);
});

test("a rule on lines cannot cover a whole document that stands on one line", () => {
  const result = diff('{"time": 1, "x": 1}', '{"time": 2, "x": 2}', json({ lines: "time", ignore: true }));
  expect(result).toMatchObject({ same: false, usedRules: [] });
});

test("absOfMax takes an array as a column", () => {
  const options = { ...json(), tolerance: { absOfMax: 1e-6 } };
  expect(same('{"u": [1000.0, 0.001], "v": 1.0}', '{"u": [1000.0, 0.002], "v": 1.0}', options)).toBe(true);
  expect(same('{"u": [1000.0, 0.001], "v": 1.0}', '{"u": [1000.0, 0.001], "v": 1.001}', options)).toBe(false);
});

test.each([
  ["", /^tst:1: not valid JSON: it is empty/],
  ["// note\n{}", /^tst:1: not valid JSON: \/\/ is not a value/],
  ['{"a":\n[1, 2', /^tst:2: .*ends before/],
  ['{"a":\n[1 2]}', /^tst:2: .*expected ","/],
  ['{"a": [1, 2,]}', /expected a value/],
  ['{"a": [1, 2}]', /closed by the other kind/],
  ['{"a": [1, 02]}', /02 is not a value/],
  ["{a: 1}", /expected a key/],
  ["{}\n{}", /^tst:2: .*"jsonl"/],
  ["[".repeat(100_000), /deeper than the limit of 500/],
])("broken JSON is refused with its place (%#)", (tst, fault) => {
  expect(() => diff('{"a": [1, 2]}', tst, json())).toThrow(fault);
});

test("the deepest JSON that is allowed can be compared", () => {
  const nest = (value) => "[".repeat(500) + value + "]".repeat(500);
  for (const options of [json(), jsonl()])
    expect(diff(nest("1.0"), nest("2.0"), options).values.differing).toBe(1);
});

test("JSON Lines are aligned, or paired by key", () => {
  const [a, b, c] = [1, 2, 3].map((id) => `{"id": ${id}, "v": ${id}.5}\n`);
  expect(edits(diff(a + c, `${a}\n${b}${c}`, jsonl()))).toEqual(["added :3"]);
  expect(same(a + b + c, c + a + b, jsonl({ path: "$.id", key: true }))).toBe(true);
});
