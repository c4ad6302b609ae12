import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareSeries, compareSync, describeComparison } from "../../../harness/compare/index.ts";
import { npy } from "../../support/arrays.ts";

const file = (values, layout?) => ({
  bytes: npy(Array.isArray(values) ? Float64Array.from(values) : values, layout),
});
const diff = (base, tst, options?, layout?) => compareSync(file(base, layout), file(tst, layout), options);
const agree = (base, tst, tolerance?) => diff(base, tst, { tolerance }).same;
const ruled = (base, tst, rule) => diff(base, tst, { rules: [{ variable: "**", ...rule }] });
const filled = (length, valueAt) => Float64Array.from({ length }, (_, at) => valueAt(at));

describe("two numbers", () => {
  test.each([
    [1, 1 + 1e-10, undefined, true],
    [1, 1 + 1e-8, undefined, false],
    [1e-20, 2e-20, { rel: 1e-6 }, false],
    [0, -0, { rel: 0 }, true],
    [NaN, NaN, undefined, true],
    [NaN, 1, { abs: 1e308 }, false],
    [Infinity, 1e308, { rel: 0.9 }, false],
    [Infinity, -Infinity, undefined, false],
    [Infinity, -Infinity, { magnitude: true }, true],
    [2, -2, { magnitude: true }, true],
    [1.7e308, -1.7e308, { rel: 1.9 }, false],
    [5e-324, 1e-323, { rel: 0.4 }, false],
    [1, 1.5, { abs: 0.5 }, true],
    // The double nearest to 1.1 is a little above it.
    [1, 1.1, { abs: 0.1 }, false],
    [1, 1 + 2 ** -52, { abs: 2.1e-16 }, false],
    // In doubles, their difference rounds to 1.
    [1, -1e-30, { abs: 1 }, false],
    [1e-8, 2e-8, { abs: 1e-6, floor: 1e-7 }, true],
    [1e-6, 1.1e-6, { abs: 1e-6, floor: 1e-7 }, false],
    [1, 1 + 2 * 2 ** -52, { ulp: 2 }, true],
    [1, 1 + 3 * 2 ** -52, { ulp: 2 }, false],
    [1, 1 + 2 ** -23, { ulp: 1, single: true }, true],
    [1, 1.1, { digits: 5 }, false],
  ])("%d and %d under %j agree: %s", (base, tst, tolerance, expected) => {
    expect(agree([7, base], [7, tst], tolerance)).toBe(expected);
  });

  test("ulp counts in the array's own precision", () => {
    const singles = (steps) => Float32Array.of(1 + steps * 2 ** -23);
    expect([2, 3].map((steps) => agree(singles(0), singles(steps), { ulp: 2 }))).toEqual([true, false]);
    const ulpsOf = (a, b) =>
      diff(Uint16Array.of(a), Uint16Array.of(b), { tolerance: { ulp: 1 } }, { descr: "'<f2'" }).worst.ulps;
    expect([ulpsOf(0x3bff, 0x3c02), ulpsOf(0x3fe, 0x403), ulpsOf(0x8002, 1)]).toEqual([3, 5, 3]);
  });

  test("integers are exact at any size, unless the tolerance has integers", () => {
    const [a, b] = [BigInt64Array.of(2n ** 62n), BigInt64Array.of(2n ** 62n + 1n)];
    const { same, worst, wouldPassWithIntegers } = diff(a, b, { tolerance: { rel: 0.1 } });
    expect([same, worst.base, worst.tst]).toEqual([false, "4611686018427387904", "4611686018427387905"]);
    expect(wouldPassWithIntegers.abs).toBe(1);
    expect(agree(a, b, { abs: 1, integers: true })).toBe(true);
    expect(agree(a, b, { abs: 0.9, ulp: 4, integers: true })).toBe(false);
    const loose = { abs: 2, integers: true };
    expect(agree(BigInt64Array.of(-1n, 2n ** 32n - 1n), BigInt64Array.of(1n, 2n ** 32n), loose)).toBe(true);
    expect(agree(BigUint64Array.of(2n ** 64n - 1n), BigUint64Array.of(1n), loose)).toBe(false);
    expect(agree(Uint8Array.of(0, 9), Uint8Array.of(2, 7), { abs: 2, integers: true })).toBe(true);
  });

  test("exact tells 0 from -0, but not one NaN from another", () => {
    expect(ruled([0], [-0], { exact: true }).worst).toMatchObject({
      tst: "-0.0",
      strict: "exact",
      agree: false,
    });
    const nan = (bits) => file(BigUint64Array.of(bits), { descr: "'<f8'" });
    expect(compareSync(nan(0x7ff8n << 48n), nan(0xfff9n << 48n), { rules: [{ exact: true }] }).same).toBe(
      true,
    );
  });

  test("the quick loop counts what the exact judgement of each pair counts", () => {
    const size = fc.constantFrom(0, 5e-324, 1e-310, 1e-9, 1, 3, 1e300, 1.7e308, Infinity, NaN);
    const change = fc.constantFrom(0, 2 ** -52, 0.9e-9, 1e-9, 1.1e-9, 0.5, 1, -0.5, -1, -2);
    const pairs = fc.array(fc.tuple(size, change, fc.constantFrom(0, 0, 5e-324, 1e-9)), { maxLength: 30 });
    const limit = fc.constantFrom(1e-9, 0.5, 1);
    const tolerance = fc.record(
      { rel: limit, abs: limit, absOfMax: limit, ulp: fc.nat(2) },
      { requiredKeys: [] },
    );
    const property = fc.property(pairs, tolerance, (pairs, tolerance) => {
      const [base, tst] = [pairs.map(([x]) => x), pairs.map(([x, by, shift]) => x + x * by + shift)];
      const seen = [];
      diff(base, tst, { tolerance, onValue: (value) => seen.push(value) });
      const quick = diff(base, tst, { tolerance });
      expect(quick.values.differing).toBe(seen.filter((value) => !value.agree).length);
      expect(quick.same).toBe(seen.every((value) => value.agree));
      const largest = Math.max(0, ...seen.map((value) => value.share));
      expect(quick.largestShare).toBeGreaterThanOrEqual(largest * (1 - 1e-12) - 1e-300);
    });
    fc.assert(property, { seed: 17, numRuns: 250 });
  });

  test.each([
    [Float64Array, 2 ** -52, { ulp: 5 }],
    [Float32Array, 2 ** -23, { ulp: 5 }],
    [Float64Array, 2 ** -23, { ulp: 5, single: true }],
    [Float64Array, 1e-9, { rel: 1e-9, abs: 4e-9 }],
    [Float64Array, 1e-9, { rel: 1e-9, abs: 4e-9, floor: 1 }],
    [Float32Array, 1e-3, { absOfMax: 1e-4 }],
  ])("and finds the same worst pair in a long noisy %o, at %d under %j", (Type, noise, tolerance) => {
    // Sizes just below, at and above a power of two, where a step changes its length.
    const base = Type.from(
      { length: 800 },
      (_, at) => (-2) ** ((at % 7) - 3) * (1 + noise * ((at % 11) - 5)),
    );
    const tst = base.map((x, at) => x * (1 + noise * (at / 100) * Math.sin(at * at)));
    const seen = [];
    const { values, largestShare } = diff(base, tst, { tolerance, onValue: (value) => seen.push(value) });
    const differing = seen.filter(({ agree }) => !agree).length;
    expect(differing).toBeGreaterThan(20);
    expect(values.differing).toBe(differing);
    expect(largestShare / Math.max(...seen.map(({ share }) => share))).toBeCloseTo(1, 12);
  });
});

describe("a whole variable", () => {
  test("absOfMax takes the smaller side's largest value, and never a fill value", () => {
    const tolerance = { absOfMax: 1e-3 };
    expect(agree([50, 0], [50, 0.04], tolerance)).toBe(true);
    expect(agree([50, 0], [50, 0.06], tolerance)).toBe(false);
    for (const fill of [-999.9, 32767, 2 ** 31, 1e20, 9.96921e36, 3.4028234e38, Infinity])
      expect(agree(Float32Array.of(fill, 1, 0), Float32Array.of(fill, 1, 0.01), tolerance)).toBe(false);
  });

  test("outliers allows a share, rounded down, and says so", () => {
    const changed = (count) => filled(100, (at) => (at < count ? 2 : 1));
    const passing = ruled(changed(0), changed(29), { outliers: 0.29 });
    expect(passing).toMatchObject({ same: true, outliers: 29, largestShare: 1, values: { differing: 0 } });
    expect(describeComparison(passing).at(-1)).toContain("29 outliers allowed");
    const failing = ruled(changed(0), changed(30), { outliers: 0.299 });
    expect(failing).toMatchObject({ same: false, values: { differing: 30 } });
    expect(failing.differences[0].note).toContain("30 outliers, with only 29 allowed");
  });

  test.each([{ outliers: 0.9 }, { l2: 0.9 }])("%j never excuses a NaN or an infinity", (rule) => {
    expect(ruled([1, 1, 1, NaN], [1, 1, 1.1, NaN], rule).same).toBe(true);
    for (const lost of [NaN, Infinity]) {
      expect(ruled([1, 1, 1, 1], [1, 1, 1, lost], rule).worst.strict).toBe("nonfinite");
      expect(ruled([1, 1, 1, lost], [1, 1, 1, 1], rule).same).toBe(false);
    }
  });

  test.each([1, 1e200, 1e-200])("l2 holds the norm of values near %d, without their fill values", (unit) => {
    const [base, tst] = [0, 0.05].map((last) => [3 * unit, 4 * unit, 1e300, last * unit]);
    expect(ruled(base, tst, { l2: 0.0101 }).same).toBe(true);
    const failing = ruled(base, tst, { l2: 0.0099 });
    expect(failing).toMatchObject({ same: false, wouldPass: null, worst: { index: 3, agree: false } });
    expect(failing.variables[0].l2.error).toBeCloseTo(0.01, 12);
  });

  test("l2 leaves integers exact, and beside another limit both must hold", () => {
    expect(ruled(Int32Array.of(1000, 1), Int32Array.of(1000, 2), { l2: 0.1 }).same).toBe(false);
    expect(ruled([0, 0], [0, 1e-300], { l2: 0.1 }).same).toBe(false);
    expect(ruled([50, 1], [50, 2], { l2: 0.1, rel: 0.1 }).same).toBe(false);
    expect(ruled([50, 1], [50, 2], { l2: 0.1, outliers: 0.5 }).same).toBe(true);
    expect(ruled([50, 1], [50, 9], { l2: 0.1, outliers: 0.5 }).same).toBe(false);
  });

  test("the report names the place, and its norm covers the slices before the first failure", () => {
    const base = filled(100_000, () => 2);
    const comparison = diff(base, base.with(70_005, 3), {}, { shape: [10, 10_000] });
    expect(describeComparison(comparison)).toEqual([
      "base vs tst: array: 1 of 100000 values differs; worst: rel error 0.3333 at array[7,5]; L2 error 0.001581",
      "  array[7,5]: 2.0 became 3.0 (abs error 1, rel error 0.3333; tolerance rel=1e-9)",
      "1 variable changed; 1 of 100000 values differs (worst: 3.33e8× the tolerance, rel error 0.3333)",
      "Smallest tolerance that would pass: rel=0.334 or abs=1.",
    ]);
    expect(JSON.parse(JSON.stringify(comparison))).toEqual(comparison);
  });

  test("a pattern is named only if every value fits it", () => {
    const base = filled(1000, (at) => at + 1);
    const doubled = base.map((value) => 2 * value);
    expect(diff(base, doubled).pattern).toEqual({ kind: "factor", factor: 2 });
    expect(diff(base, doubled.with(500, 800)).pattern).toBeUndefined();
  });

  test("a visitor gets few values, which count them all and hold the largest errors", async () => {
    const base = filled(50_000, (at) => at / 7);
    const tst = base.map((value, at) => value * (1 + (at % 2) * 1e-12)).with(40_000, 1e4);
    const seen = [];
    await compareSeries(file(base), file(tst), {}, (values) => seen.push(...values));
    expect(seen.length).toBeLessThan(50);
    const total = (values) => values.reduce((sum, { count }) => sum + count, 0);
    expect([total(seen), total(seen.filter(({ absError }) => absError > 0))]).toEqual([50_000, 25_001]);
    expect(seen.filter(({ agree }) => !agree)).toMatchObject([
      { index: 40_000, series: { scope: { variable: "array" } } },
    ]);
  });
});
