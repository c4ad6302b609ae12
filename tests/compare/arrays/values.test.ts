import { expect, test } from "vitest";
import { decodeValues } from "../../../harness/compare/arrays/values.ts";

test("bytes are decoded in either order, at any offset, and are left unchanged", () => {
  const bytes = Buffer.from("003ff8000000000000", "hex").subarray(1);
  expect([...decodeValues(bytes, { type: "float64", littleEndian: false })]).toEqual([1.5]);
  expect([...decodeValues(bytes, { type: "int16", littleEndian: true })]).toEqual([-1985, 0, 0, 0]);
  expect(bytes.toString("hex")).toBe("3ff8000000000000");
});

test("halves are widened exactly", () => {
  const bytes = Buffer.from("3c00c0007bff000180007c007e00", "hex");
  const values = [...decodeValues(bytes, { type: "float16", littleEndian: false })];
  expect(values).toEqual([1, -2, 65504, 2 ** -24, -0, Infinity, Number.NaN]);
});
