import { expect, test } from "vitest";
import { openFortran } from "../../../harness/compare/arrays/readers/dumps/fortran.ts";
import { openRaw } from "../../../harness/compare/arrays/readers/dumps/raw.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { fuzzReader, readAll } from "../../support/arrays.ts";

const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const records = (...all) =>
  Buffer.concat(all.flatMap((bytes) => [ints(bytes.length), bytes, ints(bytes.length)]));
const diff = (base, tst, options) => compareSync({ bytes: base }, { bytes: tst }, options);
const shapes = (variables) => Object.entries(variables).map(([name, { shape }]) => `${name}[${shape}]`);

const steps = records(ints(2), doubles(0.5), doubles(1, 2), doubles(1.5), doubles(3, 4));

test.each([
  ["float64", ["array[6]"]],
  ["(3)f8", ["array[2,3]"]],
  ["(2, 3)f8", ["array[2,3]"]],
  ["c16", ["array.re[3]", "array.im[3]"]],
  ["2i4,2f8", ["f0[2,2]", "f1[2,2]"]],
  ["n:i8, xy:*2f8, sum:f8", ["n[]", "xy[2,2]", "sum[]"]],
])("a raw dump of 48 bytes as %s", (dtype, expected) => {
  expect(shapes(readAll(openRaw, doubles(1, 2, 3, 4, 5, 6), { dtype }))).toEqual(expected);
});

test.each([
  ["i4; f8", ["record1[]", "record2[]", "record3[2]", "record4[]", "record5[2]"]],
  ["n:i4; [time:f8; T:*f8]", ["n[]", "time[2]", "T[2,2]"]],
  ["n:i4; T:*f8", ["n[]", "record2.T[1]", "record3.T[2]", "record4.T[1]", "record5.T[2]"]],
])("Fortran records as %s", (dtype, expected) => {
  expect(shapes(readAll(openFortran, steps, { dtype }))).toEqual(expected);
});

test("a dtype is for binary files without a format of their own, and records are found by their markers", () => {
  const formatOf = (bytes) => diff(bytes, bytes, { dtype: "f8" }).format;
  const files = [doubles(1, 2), Buffer.alloc(16), records(doubles(1)), Buffer.from("1.00000\n")];
  expect(files.map(formatOf)).toEqual(["raw", "raw", "fortran", "text"]);
  const changed = records(ints(2), doubles(0.5), doubles(1, 2), doubles(1.5), doubles(3.5, 4));
  expect(diff(steps, changed, { dtype: "n:i4; [time:f8; T:*f8]" }).worst.path).toBe("T[1,0]");
});

test("with the format raw, no bytes are taken for gzip, UTF-16 or a blank line", () => {
  const options = { format: "raw", dtype: "u1" };
  for (const [base, tst] of [
    ["1f8b08", "1f8b08ff"],
    ["fffe4100", "feff0041"],
    ["0a", "0d0a"],
  ])
    expect(diff(Buffer.from(base, "hex"), Buffer.from(tst, "hex"), options).same).toBe(false);
});

test.each([
  [{ format: "raw" }, doubles(1), 'needs a "dtype"'],
  [{ dtype: "real" }, doubles(1), '"real" is not a type'],
  [{ dtype: "*f8,*f8" }, doubles(1), "only one field"],
  [{ dtype: "a:f8;a:f8" }, doubles(1), "two fields are named a"],
  [{ dtype: "0f8" }, doubles(1), "impossible length"],
  [{ dtype: "i4;f8", format: "raw" }, doubles(1), "several records"],
  [
    { dtype: "i4,*f8", format: "raw" },
    steps,
    "tst: it has 8 bytes, but its dtype takes 4 and then a multiple of 8",
  ],
  [{ dtype: "f8" }, steps, "record 1 has 4 bytes, but its dtype takes a multiple of 8"],
  [{ dtype: "i4" }, steps.subarray(0, 50), "no Fortran record begins at offset 28"],
])("%j is refused", (options, base, fault) => {
  const tst = options.format ? doubles(2) : records(doubles(2));
  expect(() => diff(base, tst, options)).toThrow(fault);
});

test("damage is read or refused", () => {
  const inPieces = Buffer.concat([ints(-4, 1, 4), ints(4, 2, -4)]);
  expect(readAll(openFortran, inPieces, { dtype: "i4" }).record1.values).toEqual([1, 2]);
  fuzzReader(openFortran, [steps, inPieces], { settings: { dtype: "n:*i4; [time:f8; T:*f8]" } });
  fuzzReader(openRaw, [steps], { runs: 100, settings: { dtype: "name:U1, z:*c8" } });
});

test("records in pieces repeat like any others", () => {
  const inPieces = (bytes) =>
    Buffer.concat([ints(-12), bytes.subarray(0, 12), ints(12, 4), bytes.subarray(12), ints(-4)]);
  const cut = Buffer.concat([
    records(ints(2), doubles(0.5)),
    inPieces(doubles(1, 2)),
    records(doubles(1.5)),
    inPieces(doubles(3, 4)),
  ]);
  for (const dtype of ["n:i4; [time:f8; T:*f8]", "n:i4; [time:f8; a:f8, b:f8]"])
    for (const slice of [1, 3])
      expect(readAll(openFortran, cut, { dtype }, slice)).toEqual(readAll(openFortran, steps, { dtype }));
});
