import fc from "fast-check";
import { expect, test } from "vitest";
import { diff, lines, same } from "./support.ts";

const unordered = { rules: [{ unordered: true }] };
const spins = (row, write) =>
  Array.from({ length: 16 }, (_, bit) => write((row >> bit) & 1 ? -1 : 1, bit)).join(" ");

test("rows that differ only in their signs are told apart, also with noise", () => {
  const base = lines(2500, (row) => spins(row, (spin) => spin.toFixed(1)));
  const noisy = (flipped) =>
    lines(2500, (row) =>
      spins(2499 - row, (spin, bit) =>
        (spin * (row === flipped && bit === 15 ? -1 : 1) + 1e-12 * Math.sin(row + bit)).toFixed(14),
      ),
    );
  expect(diff(base, noisy(), unordered).same).toBe(true);
  expect(diff(base, noisy(7), unordered).differences).toMatchObject([
    { tstLine: 8, values: [{ field: 16 }] },
  ]);
});

test("a sign that one rule disregards does not keep two rows apart", () => {
  const rules = [{ unordered: true }, { column: 1, magnitude: true }];
  expect(same("-5.0 1.0\n6.0 -1.0", "-6.0 -1.0\n5.0 1.0", { rules })).toBe(true);
  expect(same("-5.0 1.0\n6.0 -1.0", "-6.0 1.0\n5.0 -1.0", { rules })).toBe(false);
  const oneSide = [{ unordered: true }, { lines: "0{3}", magnitude: true }];
  expect(same("-5.000\n-6.000", "-6.0\n-5.0", { rules: oneSide })).toBe(true);
});

test("in a long run, rows agree exactly when they do in sorted order", () => {
  // With one number to a row and an absolute tolerance, pairing in sorted order is known to be best.
  const shift = fc.tuple(fc.nat(599), fc.integer({ min: -4, max: 4 }));
  const verdicts = new Set();
  fc.assert(
    fc.property(fc.array(shift, { maxLength: 3 }), (shifts) => {
      const base = Array.from({ length: 600 }, (_, row) => row + 3 * Math.floor(row / 5) - 480);
      const tst = base.toReversed();
      for (const [row, by] of shifts) tst[row] += by;
      const expected = tst.toSorted((a, b) => a - b).every((value, row) => Math.abs(value - base[row]) <= 1);
      const text = (values) => lines(600, (row) => `${values[row]}.0`);
      verdicts.add(expected);
      expect(diff(text(base), text(tst), { ...unordered, tolerance: { abs: 1 } }).same).toBe(expected);
    }),
    { seed: 20_260_101, numRuns: 25 },
  );
  expect(verdicts.size).toBe(2);
});
