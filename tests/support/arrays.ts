// For the tests of array files: making one, reading one whole, and fuzzing a reader.
import fc from "fast-check";
import { zipSync } from "fflate";
import type { OpenDataset } from "../../harness/compare/arrays/dataset.ts";
import { countOf } from "../../harness/compare/arrays/limits.ts";
import { ByteReader } from "../../harness/compare/input/byte-reader.ts";
import type { CompareSettings } from "../../harness/compare/settings.ts";
import { InputError } from "../../harness/support/errors.ts";

const DESCRS: Record<string, string> = {
  Float64Array: "<f8",
  Float32Array: "<f4",
  Int8Array: "|i1",
  Uint8Array: "|u1",
  Int16Array: "<i2",
  Uint16Array: "<u2",
  Int32Array: "<i4",
  Uint32Array: "<u4",
  BigInt64Array: "<i8",
  BigUint64Array: "<u8",
};

/** A .npy file of a typed array. `descr` is a Python literal, where the bytes are to be read as another type. */
export function npy(
  values: ArrayBufferView & { length: number },
  { shape = [values.length], descr = `'${DESCRS[values.constructor.name]}'`, fortranOrder = false } = {},
): Buffer {
  const order = fortranOrder ? "True" : "False";
  const header = `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': (${shape.map((n) => `${n}, `).join("")}), }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\x00..${header}`, "latin1");
  start.writeUInt16LE(header.length, 8);
  return Buffer.concat([start, Buffer.from(values.buffer, values.byteOffset, values.byteLength)]);
}

/** A .npz file of .npy files, by their names. */
export const npz = (members: Record<string, Uint8Array>): Uint8Array =>
  zipSync(Object.fromEntries(Object.entries(members).map(([name, bytes]) => [`${name}.npy`, bytes])));

/** Every variable of a file by its name, with its values as a plain array. It reads them `slice` at a time. */
export function readAll(open: OpenDataset, bytes: Uint8Array, settings: CompareSettings = {}, slice = 4096) {
  const dataset = open(ByteReader.of("file", bytes), settings);
  try {
    const entries = dataset.variables.map((variable) => {
      const { name, type, shape } = variable;
      const values: (number | bigint | string)[] = [];
      for (let start = 0, size = countOf(shape); start < size; start += slice) {
        const count = Math.min(slice, size - start);
        const read = variable.read(start, count);
        if (read.length !== count) throw new Error(`${name} gave ${read.length} values, not ${count}`);
        for (const value of read) values.push(value);
      }
      return [name, { type, shape, values }] as const;
    });
    if (new Set(entries.map(([name]) => name)).size < entries.length)
      throw new Error("two variables have one name");
    return Object.fromEntries(entries);
  } finally {
    dataset.close?.();
  }
}

/** Damages sound files in seeded ways. The reader must read each whole, or refuse it with an `InputError`. */
export function fuzzReader(
  open: OpenDataset,
  samples: Uint8Array[],
  { runs = 400, settings = {} as CompareSettings } = {},
): void {
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff, 0x39, 0x2d), fc.nat(255));
  const edit = fc.record({
    kind: fc.constantFrom("set", "set", "set", "fill", "insert", "drop", "cut"),
    at: fc.noBias(fc.nat()),
    byte,
  });
  const damaged = fc.tuple(fc.nat(samples.length - 1), fc.array(edit, { minLength: 1, maxLength: 3 }));
  const isReadOrRefused = fc.property(damaged, ([sample, edits]) => {
    let bytes = Buffer.from(samples[sample] as Uint8Array);
    for (const { kind, at: anywhere, byte } of edits) {
      const at = anywhere % Math.max(1, bytes.length);
      const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
      if (kind === "cut") bytes = before;
      else if (kind === "insert") bytes = Buffer.concat([before, Buffer.of(byte), after]);
      else if (kind === "drop") bytes = Buffer.concat([before, after.subarray(1)]);
      else after.subarray(0, kind === "fill" ? 4 : 1).fill(byte);
    }
    try {
      readAll(open, bytes, settings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(isReadOrRefused, { seed: 17, numRuns: runs });
}
