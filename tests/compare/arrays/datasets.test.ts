import { expect, test } from "vitest";
import { compareDatasets } from "../../../harness/compare/arrays/compare-datasets.ts";
import { compareSync, ruleSchema } from "../../../harness/compare/index.ts";
import { Findings } from "../../../harness/compare/report/findings.ts";
import { Rulebook } from "../../../harness/compare/rules/rulebook.ts";
import { variableSeries } from "../../../harness/compare/series/by-variable.ts";
import { npy } from "../../support/arrays.ts";

const held = (value) => {
  const list = [value].flat();
  const isText = typeof list[0] === "string";
  const shape = Array.isArray(value) ? [list.length] : [];
  return { type: isText ? "string" : "float64", shape, values: isText ? list : Float64Array.from(list) };
};
const attributesOf = (object = {}) =>
  new Map(Object.entries(object).map(([key, value]) => [key, held(value)]));

function variable(name, value, attributes?, more?) {
  const { values, ...rest } = held(value);
  const read = (start, count) => values.slice(start, start + count);
  return { name, ...rest, attributes: attributesOf(attributes), read, ...more };
}

function diff(base, tst, options = {}, attributes = []) {
  const [findings, rulebook] = [new Findings(options), new Rulebook(options, [], true)];
  const [a, b] = [base, tst].map((variables, at) => ({
    variables,
    attributes: attributesOf(attributes[at]),
  }));
  Array.from(compareDatasets(a, b, { findings, rulebook }));
  const result = findings.result();
  return {
    ...result,
    used: [...rulebook.used].sort((a, b) => a - b),
    notes: result.differences.map(({ note }) => note),
  };
}

test("a shape, a type, a text, or a variable or attribute that comes or goes is a difference", () => {
  const base = [
    variable("a", [1, 2]),
    variable("b", [1]),
    variable("c", 1),
    variable("d", ["x", "y"], { units: "m" }),
  ];
  const tst = [
    variable("d", ["x", "z"]),
    variable("a", [1, 2], {}, { shape: [2, 1] }),
    variable("b", [1], {}, { type: "float32" }),
    variable("e", [1]),
  ];
  expect(diff(base, tst, {}, [{ "g/step": 1 }, { "g/step": "1" }]).notes).toEqual([
    "a changed its shape: float64[2] became float64[2,1]",
    "b changed its type: float64[1] became float32[1]",
    "c removed: float64 1.0",
    "d[1]: the text differs",
    'd@units removed: "m"',
    "e added: float64[1]",
    'g@step changed its type: float64 1.0 became "1"',
  ]);
});

test("the last rule whose glob matches wins, and rules for text match nothing", () => {
  const side = (value) => ["fields/T", "fields/deep/p", "time"].map((name) => variable(name, [value]));
  const rules = [
    { variable: "fields/**", rel: 0.5 },
    { variable: "fields/*", rel: 1e-6 },
    { variable: "tim", rel: 0.5 },
    { lines: "", ignore: true },
    { unordered: true },
  ];
  const { variables, used } = diff(side(1), side(1.1), { rules });
  expect(variables.map(({ name, same }) => [name, same])).toEqual([
    ["fields/T", false],
    ["time", false],
    ["fields/deep/p", true],
  ]);
  expect(used).toEqual([0, 1]);
});

test("a rule for variables leaves text alone", () => {
  const comparison = compareSync(
    { text: "1.0" },
    { text: "1.1" },
    { rules: [{ variable: "**", ignore: true }] },
  );
  expect(comparison).toMatchObject({ same: false, usedRules: [] });
});

test.each(["u[0]", "a*b", "!x", "T (K)", "a{1,2}", "a\\b", "a|b"])(
  "the scope of the series %s selects it alone",
  (name) => {
    const side = (value) => [name, "u0", "aab", "a1", "a"].map((each) => variable(each, [value]));
    const rules = [{ ...variableSeries(name).scope, ignore: true }];
    expect(diff(side(1), side(2), { rules }).variables.map((each) => each.name)).toEqual([
      "u0",
      "aab",
      "a1",
      "a",
    ]);
  },
);

test("an attribute is ignored with its variable, but has a tolerance of its own", () => {
  const side = (value) => [variable("T", [1], { offset: value }), variable("p", [1])];
  const passes = (rule, value = 1.1) => diff(side(1), side(value), { rules: [rule] }).same;
  expect(passes({ variable: "*", rel: 0.5 })).toBe(false);
  expect(passes({ variable: "*", rel: 0.5 }, 1 + 1e-13)).toBe(true);
  expect(passes({ variable: "*@offset", rel: 0.5 })).toBe(true);
  expect(passes({ variable: "T", ignore: true })).toBe(true);
  const packed = (scale_factor) => [variable("T", [1], { scale_factor })];
  expect(diff(packed(1e-5), packed(2e-5), { tolerance: { abs: 1e-3 } }).same).toBe(false);
});

test("what is ignored is counted and may come or go, but something must be left", () => {
  const rules = [{ variable: "clock*", ignore: true }];
  const comparison = diff(
    [variable("T", [1]), variable("clock1", 1)],
    [variable("T", [1]), variable("clock2", [1, 2])],
    { rules },
  );
  expect(comparison).toMatchObject({ same: true, values: { compared: 1, ignored: 2 } });
  const side = (value) => ({ bytes: npy(Float64Array.of(value)) });
  const all = { rules: [{ variable: "*", ignore: true }] };
  expect(() => compareSync(side(1), side(2), all)).toThrow("the rules ignore all of tst");
  const allBut = { rules: [{ ignore: true }, { variable: "array", rel: 0.1 }] };
  expect(compareSync(side(1), side(2), allBut).same).toBe(false);
});

test("a declared fill value gives no scale, and is never an outlier", () => {
  const side = (...values) => [variable("T", values, { _FillValue: -8888 })];
  expect(diff(side(-8888, 1, 0), side(-8888, 1, 0.5), { tolerance: { absOfMax: 1e-3 } }).same).toBe(false);
  for (const rule of [{ outliers: 0.5 }, { l2: 0.5 }])
    expect(diff(side(2e6, 1, 1), side(2e6, 1, -8888), { rules: [{ variable: "T", ...rule }] }).same).toBe(
      false,
    );
});

test("a pixel is one outlier, whichever of its channels differ", () => {
  const image = (...values) => [variable("pixels", values, {}, { shape: [1, 2, 2], isImage: true })];
  const rules = [{ variable: "pixels", outliers: 0.5 }];
  expect(diff(image(0, 0, 0, 0), image(1, 1, 0, 0), { rules }).same).toBe(true);
  expect(diff(image(0, 0, 0, 0), image(0, 1, 1, 0), { rules }).same).toBe(false);
});

test.each([
  [{ outliers: 0.1 }, 'needs "variable"'],
  [{ variable: "T", outliers: 1 }, "1% is 0.01"],
  [{ variable: "T", lines: "x", rel: 1 }, '"lines" is for text'],
  [{ variable: "T", l2: 0.1, ignore: true }, "only one of"],
])("the rule %j is refused", (rule, fault) => {
  expect(ruleSchema.safeParse(rule).error.issues[0].message).toContain(fault);
});
