import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { openPng } from "../../../harness/compare/arrays/readers/png/open.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { ByteReader } from "../../../harness/compare/input/byte-reader.ts";
import { fuzzReader, readAll } from "../../support/arrays.ts";
import { png, pngChunk } from "../../support/vtk.ts";

const diff = (base, tst, options = {}) => compareSync({ bytes: base }, { bytes: tst }, options);
const grey = (samples, options = {}) => png(2, 2, samples, { colourType: 0, ...options });
const withChunk = (type, data) => grey([1, 2, 3, 4], { chunks: [pngChunk(type, data)] });
const PALETTE = [pngChunk("PLTE", Buffer.of(9, 9, 9, 200, 200, 200))];

test("grey, palette and colour files of one picture agree", () => {
  const colour = png(
    2,
    2,
    [9, 200, 200, 9].flatMap((level) => [level, level, level]),
  );
  const opaque = png(
    2,
    2,
    [9, 200, 200, 9].flatMap((level) => [level, level, level, 255]),
    { colourType: 6 },
  );
  for (const other of [
    opaque,
    grey([9, 200, 200, 9]),
    grey([0, 1, 1, 0], { colourType: 3, chunks: PALETTE }),
  ])
    expect(diff(colour, other)).toMatchObject({ same: true, format: "png" });
});

test("one step in 16 bits is a difference, at its pixel", () => {
  const { same, worst } = diff(
    grey([1, 2, 40_000, 4], { depth: 16 }),
    grey([1, 2, 40_001, 4], { depth: 16 }),
  );
  expect([same, worst?.path, worst?.tst]).toEqual([false, "red at x 0, y 1", "40001"]);
});

test("transparency, size, gamma and text count, and stamps do not", () => {
  const base = grey([1, 2, 3, 4]);
  const others = [
    withChunk("tRNS", Buffer.of(0, 3)),
    png(4, 1, [1, 2, 3, 4], { colourType: 0 }),
    withChunk("gAMA", Buffer.of(0, 0, 177, 143)),
    withChunk("tEXt", "Title\0T"),
  ];
  expect(others.map((other) => diff(base, other).same)).toEqual([false, false, false, false]);
  expect(diff(base, withChunk("tEXt", "Software\0plot 2")).same).toBe(true);
  expect(diff(base, withChunk("tIME", Buffer.alloc(7))).same).toBe(true);
});

test("two texts that are not UTF-8 stay apart", () => {
  const titled = (text) => withChunk("iTXt", Buffer.from(`Title\0\0\0\0\0${text}`, "latin1"));
  expect(diff(titled("5 \xb5m"), titled("5 \xc5m")).same).toBe(false);
});

test("a rule allows some levels, and a share of the pixels", () => {
  const rules = [{ variable: "pixels", abs: 2, integers: true, outliers: 0.25 }];
  expect(diff(grey([10, 20, 30, 40]), grey([12, 18, 30, 99]), { rules }).same).toBe(true);
  expect(diff(grey([10, 20, 30, 40]), grey([13, 18, 30, 99]), { rules }).same).toBe(false);
});

test.each([
  [grey([1, 2, 3, 4]).subarray(0, -14), "cut short"],
  [grey([1, 2, 3, 4]).fill(7, 43, 44), "wrong checksum"],
  [png(50_000, 50_000, [1, 2, 3]), "cannot hold"],
  [png(20_000, 20_000, [1], { chunks: [pngChunk("IDAT", Buffer.alloc(2e6))] }), "past the limit"],
  [png(3, 2, [1, 2, 3, 4], { colourType: 0 }), "holds less than it declares"],
  [grey([0, 1, 2, 0], { colourType: 3, chunks: PALETTE }), "outside its palette"],
])("a bad file is refused with the cause (%#)", (file, cause) => {
  expect(() => readAll(openPng, file)).toThrow(cause);
});

test("damage is read or refused, also behind a right checksum", () => {
  const files = [
    grey([1, 2, 3, 4], { depth: 16 }),
    grey([0, 1, 1, 0], { colourType: 3, chunks: PALETTE }),
    withChunk("iTXt", "Title\0\0\0en\0\0T"),
  ];
  const openMended = (input, settings) => {
    const bytes = Buffer.from(input.slice(0, input.size));
    for (let at = 8; at + 12 <= bytes.length && at + 12 + bytes.readUInt32BE(at) <= bytes.length; ) {
      const end = at + 8 + bytes.readUInt32BE(at);
      at = bytes.writeUInt32BE(crc32(bytes.subarray(at + 4, end)), end);
    }
    return openPng(ByteReader.of("file", bytes), settings);
  };
  fuzzReader(openPng, files, { runs: 200 });
  fuzzReader(openMended, files, { runs: 1000 });
});
