import { expect, test } from "vitest";
import { toBeWithin } from "../../../../../harness/kinds/code/api/within.ts";

class Hidden {
  #x;
  constructor(x) {
    this.#x = x;
  }
  get x() {
    return this.#x;
  }
}

test.each([
  [1 + 1e-10, 1, undefined, true],
  [1 + 1e-8, 1, undefined, false],
  [0.1 + 0.2, 0.3, { ulp: 1 }, true],
  [1 + 1e-12, 1, { ulp: 2 }, false],
  [101, 100, { rel: 0.05 }, true],
  [101n, 100n, { rel: 0.05 }, false],
  [Number.NaN, Number.NaN, {}, true],
  [Number.NaN, 1, { abs: 1e300 }, false],
  [Infinity, Number.MAX_VALUE, { rel: 1 }, false],
  [-0, 0, {}, true],
  [Float64Array.of(1, 2), [1, 2 + 1e-12], {}, true],
  [[1e-9, 100], [0, 100], { absOfMax: 1e-10 }, true],
  [[2, 1e30], [1, 1e30], { absOfMax: 1e-10 }, false],
  [[[1e-9], [100]], [[0], [100]], { absOfMax: 1e-10, acrossColumns: true }, true],
  [[1, 2], [1, 2, 3], {}, false],
  [{ 0: 1 }, [1], {}, false],
  [{ a: 1, b: 2 }, { a: 1 }, {}, false],
  [{}, { a: undefined }, {}, false],
  [{ a: "1" }, { a: 1 }, {}, false],
  [undefined, 1, {}, false],
  [new Map([["a", 1.01]]), new Map([["a", 1]]), { rel: 0.1 }, true],
  [new Date(1), new Date(2), { abs: 10 }, false],
  [new Hidden(1), { x: 1 }, {}, true],
  [new Hidden(2), { x: 1 }, {}, false],
])("%o within %o at %o: %s", (actual, expected, tolerance, pass) => {
  expect(toBeWithin(actual, expected, tolerance).pass).toBe(pass);
});

test("a failure names the worst element at full precision", () => {
  const { message } = toBeWithin({ a: [1.001, 0.1 + 0.2, 3] }, { a: [1, 0.2, 3] }, { rel: 1e-6 });
  expect(message()).toMatch(
    /^2 of 3 numbers differ; the worst is \.a\[1\]: expected 0\.30000000000000004 to be/,
  );
});

test("what cannot be compared throws, so that `not` cannot pass it", () => {
  expect(() => toBeWithin(undefined, undefined)).toThrow("needs a number");
  expect(() => toBeWithin(new Hidden(1), new Hidden(2))).toThrow("no fields to compare");
  expect(() => toBeWithin(Promise.resolve(1), 1)).toThrow("await it");
  expect(() => toBeWithin(1, 1, { rell: 1 } as never)).toThrow('did you mean "rel"');
});

test.each([
  ["an iterator", (n) => [n].values()],
  ["a weak reference", (n) => ({ field: new WeakRef([n]) })],
  ["a blob", (n) => new Blob([String(n)])],
  ["private fields in a set", (n) => new Set([{ field: new Hidden(n) }])],
  ["a promise in a set", (n) => new Set([Promise.resolve(n)])],
])("%s is refused", (_, make) => {
  expect(() => toBeWithin(make(1), make(2))).toThrow(/no fields to compare|await it/);
});

test.each([
  ["a set", (n) => new Set([n])],
  ["a URL", (n) => new URL(`file:///${n}`)],
  ["an ArrayBuffer", (n) => Uint8Array.of(n).buffer],
  ["a DataView", (n) => new DataView(Uint8Array.of(n).buffer)],
  ["an error", (n) => new Error(String(n))],
])("%s is compared whole", (_, make) => {
  expect([1, 2].map((n) => toBeWithin(make(1), make(n)).pass)).toEqual([true, false]);
});
