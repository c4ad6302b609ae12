import fc from "fast-check";
import { expect, test } from "vitest";
import { countOf } from "../../../harness/compare/arrays/limits.ts";
import { Band } from "../../../harness/compare/arrays/readers/hdf5/band.ts";
import { ByteReader } from "../../../harness/compare/input/byte-reader.ts";

/** The flat indices of a box's elements. */
const indicesOf = ({ offsets, counts }, shape: number[]) =>
  shape.reduce(
    (indices, length, axis) =>
      indices.flatMap((index) =>
        Array.from({ length: counts[axis] }, (_, at) => index * length + offsets[axis] + at),
      ),
    [0],
  );

test("bands give every element in order, and unpack each once", () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  const axes = fc.array(fc.tuple(upTo(7), upTo(5)), { minLength: 1, maxLength: 4 });
  const property = fc.property(axes, upTo(5), upTo(60), (axes, chunksPerTile, most) => {
    const [shape, chunks] = [axes.map(([length]) => length), axes.map(([, chunk]) => chunk)];
    const [read, unpacked]: [number[], number[]] = [[], []];
    const unpack = (tiles) => {
      for (const { offsets } of tiles)
        expect(offsets.some((offset, axis) => offset % (chunks[axis] ?? 1))).toBe(false);
      const indices = tiles.flatMap((tile) => indicesOf(tile, shape));
      unpacked.push(...indices);
      return ByteReader.of("", new Uint8Array(Uint16Array.from(indices).buffer));
    };
    for (let band: Band | undefined; read.length < countOf(shape); ) {
      if (!band?.has(read.length))
        band = new Band({ shape, chunks, size: 2 }, read.length, chunksPerTile, unpack);
      const run = band.runAround(read.length, most);
      const values = new Uint16Array(countOf(run.counts));
      band.read(run, Buffer.from(values.buffer));
      read.push(...values);
    }
    expect(read).toEqual([...Array(countOf(shape)).keys()]);
    expect(unpacked.length).toBe(read.length);
  });
  fc.assert(property, { seed: 17, numRuns: 200 });
});
