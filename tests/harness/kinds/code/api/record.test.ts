import fc from "fast-check";
import { expect, test } from "vitest";
import { compareSync } from "../../../../../harness/compare/index.ts";
import { formatRecord } from "../../../../../harness/kinds/code/api/record.ts";

const textOf = (value) => String(formatRecord("r", value).content);

test.each([
  ["a line", "a line\n"],
  [0.1 + 0.2, "0.30000000000000004\n"],
  [
    { b: [Number.NaN, -0, 1e20, 2n], a: null, c: undefined },
    '{\n  "a": null,\n  "b": [NaN, -0, 1.0e+20, 2]\n}\n',
  ],
  [
    [
      { y: 1, x: "up" },
      { x: "down", y: 2.5 },
    ],
    "x,y\nup,1\ndown,2.5\n",
  ],
  [[{ x: "1" }], '[\n  {\n    "x": "1"\n  }\n]\n'],
  [
    new Map([
      ["b", Float32Array.of(0.5)],
      ["a", new Set([2, 1])],
    ]),
    '{\n  "a": [1, 2],\n  "b": [0.5]\n}\n',
  ],
  [new Date(0), '"1970-01-01T00:00:00.000Z"\n'],
])("%o is recorded as %j", (value, text) => {
  expect(textOf(value)).toBe(text);
});

test("a value that would record nothing of its state is refused, with its path", () => {
  const cycle = { a: [] };
  cycle.a.push(cycle);
  expect(() => textOf(cycle)).toThrow("r.a[0]: it is part of a cycle");
  expect(() => textOf({ f: () => 1 })).toThrow("r.f: it is a function");
  expect(() => textOf([Promise.resolve()])).toThrow("await it");
  expect(() => textOf(new WeakMap())).toThrow("no public fields");
  expect(() => textOf(undefined)).toThrow("undefined");
});

test("with no tolerance, two records agree exactly when their doubles do", () => {
  const shapes = [(x) => x, (x) => ({ a: [x] }), (x) => [{ x, n: 1 }]];
  const property = fc.property(
    fc.double(),
    fc.double(),
    fc.boolean(),
    fc.constantFrom(...shapes),
    (a, other, near, shape) => {
      const b = near ? a * (1 + Number.EPSILON) : other;
      const [base, tst] = [a, b].map((x) => formatRecord("r", shape(x), { tolerance: { abs: 0 } }));
      const { same } = compareSync(
        { text: String(base.content) },
        { text: String(tst.content) },
        tst.settings,
      );
      expect(same).toBe(a === b || Object.is(a, b));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
