import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { openNpy } from "../../../harness/compare/arrays/readers/numpy/npy.ts";
import { openNpz } from "../../../harness/compare/arrays/readers/numpy/npz.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { fuzzReader, npy, readAll } from "../../support/arrays.ts";

const counting = (length) => Int32Array.from({ length }, (_, at) => at);
const zip = (files, level = 6) => Buffer.from(zipSync(files, { level, mtime: "2020-01-01" }));
const diff = (base, tst, options?) => compareSync({ bytes: base }, { bytes: tst }, options);

const structured = npy(counting(12), {
  shape: [2],
  descr: `[(('title', 'id'), '<i4'), ('', '|V4'), ("it's", [('x', '<i4'), ('y', '<i4')], (2,))]`,
});
const byColumns = npy(counting(6), { shape: [2, 3], fortranOrder: true });
const texts = npy(Uint32Array.of(0x1f600, 0, 97, 98), { shape: [2], descr: "'<U2'" });

describe(".npy", () => {
  test("a structured or complex array is a variable for each part", () => {
    expect(readAll(openNpy, structured, {}, 3)).toEqual({
      "array.id": { type: "int32", shape: [2], values: [0, 6] },
      "array.it's.x": { type: "int32", shape: [2, 2], values: [2, 4, 8, 10] },
      "array.it's.y": { type: "int32", shape: [2, 2], values: [3, 5, 9, 11] },
    });
    const complex = (im) => npy(Float64Array.of(1e9, im), { shape: [], descr: "'<c16'" });
    expect(diff(complex(1), complex(1.001)).worst.path).toBe("array.im");
  });

  test("the order of the axes in the file is no difference, and places are NumPy's", () => {
    expect(diff(byColumns, npy(Int32Array.of(0, 2, 4, 1, 3, 5), { shape: [2, 3] })).same).toBe(true);
    const changed = npy(counting(6).with(1, 9), { shape: [2, 3], fortranOrder: true });
    expect(diff(byColumns, changed).worst.path).toBe("array[1,0]");
  });

  test("texts lose their padding, and bytes that are not UTF-8 stay apart", () => {
    expect(readAll(openNpy, texts).array.values).toEqual(["😀", "ab"]);
    const bytes = (...values) => npy(Uint8Array.from(values), { shape: [], descr: "'|S2'" });
    expect(diff(bytes(0xe9, 0), bytes(0xe8, 0)).same).toBe(false);
    expect(diff(bytes(0xe9, 0), bytes(0xc3, 0xa9)).same).toBe(false);
  });

  test("a date in another unit is a difference", () => {
    const date = (unit) => npy(BigInt64Array.of(5n), { descr: `'<M8[${unit}]'` });
    expect(diff(date("s"), date("ms")).differences[0].path).toBe("array@dtype");
  });

  test.each([
    [npy(counting(2), { shape: [1e15] }), "cut short"],
    [npy(counting(2), { shape: [1] }), "4 bytes after its array"],
    [npy(counting(2), { descr: "'|O'" }), "Python objects"],
    [npy(counting(4), { shape: [1], descr: "'<f16'" }), "long double"],
    [npy(counting(0), { shape: [1e15], descr: "'|S0'" }), "is not a type"],
    [npy(counting(2), { shape: [1], descr: "[('a', '<i4'), ('a', '<i4')]" }), "two variables named array.a"],
    [npy(counting(2), { descr: "[".repeat(9000) }), "header cannot be read"],
  ])("file %# is refused", (bytes, fault) => {
    expect(() => readAll(openNpy, bytes)).toThrow(fault);
  });

  test("damage is read or refused", () => fuzzReader(openNpy, [structured, byColumns, texts]));
});

describe(".npz", () => {
  const files = {
    "fields/T.npy": npy(Float64Array.of(1.5, 2)),
    "s.npy": structured,
    "note.txt": Buffer.from("hi"),
  };

  test("it is known by its content, and neither compression nor order is a difference", () => {
    const reversed = Object.fromEntries(Object.entries(files).reverse());
    expect(diff(zip(files), zip(reversed, 0))).toMatchObject({
      format: "npz",
      same: true,
      values: { compared: 14 },
    });
    const changed = zip({ ...files, "fields/T.npy": npy(Float64Array.of(1.5, 3)) });
    expect(diff(zip(files), changed).worst.path).toBe("fields/T[1]");
  });

  test("bytes outside the archive are refused", () => {
    const [first, other] = [1, 2].map((value) => zip({ "a.npy": npy(Float64Array.of(value)) }, 0));
    for (const more of [other, Buffer.from("energy 2")])
      expect(() => diff(first, Buffer.concat([first, more]))).toThrow("bytes outside its archive");
  });

  test("a changed byte fails the checksum", () => {
    const damaged = zip(files, 0);
    damaged[damaged.indexOf(Buffer.from(Float64Array.of(1.5).buffer))] = 1;
    expect(() => diff(zip(files), damaged)).toThrow("cannot unpack fields/T.npy: it is damaged");
  });

  test.each([
    [10, "holds more than it declares"],
    [2 ** 31, "holds less than it declares"],
  ])("a member that declares %d bytes is refused", (size, fault) => {
    const bytes = zip({ a: new Uint8Array(11) });
    bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02") + 24);
    expect(() => readAll(openNpz, bytes)).toThrow(fault);
  });

  test("a list that hides a member is refused", () => {
    const bytes = zip(files);
    expect(Object.keys(unzipSync(bytes))).toHaveLength(3);
    bytes.writeUInt16LE(2, bytes.length - 12);
    expect(() => readAll(openNpz, bytes)).toThrow("list of members");
  });

  test("damage is read or refused", () => fuzzReader(openNpz, [zip(files), zip(files, 0)]));
});
