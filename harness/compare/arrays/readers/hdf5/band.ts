// A band is the shortest run of a dataset that is made of whole chunks. One that does not fit in memory is unpacked into
// a temporary file, since reading it slab by slab would unpack each of its chunks again for every slab.
import type { ByteReader } from "../../../input/byte-reader.ts";
import { countOf } from "../../limits.ts";
import { Room } from "../stored.ts";
import { type Box, indexIn, overlapOf, type Run, runAround, scatter } from "./boxes.ts";

export interface Chunked {
  shape: number[];
  chunks: number[];
  /** Of an element, in bytes. */
  size: number;
}

/** How many elements a band has, unless it is the last along its axis. */
export function bandLength({ shape, chunks }: Chunked): number {
  const depths = chunks.map((length, axis) => Math.min(length, shape[axis] ?? 1));
  const axis = depths.findIndex((depth) => depth > 1);
  return axis < 0 ? 1 : (depths[axis] ?? 1) * countOf(shape.slice(axis + 1));
}

export class Band {
  private readonly run: Run;
  /** Boxes of whole chunks, in the order in which the file has them. */
  private readonly tiles: Box[];
  private readonly file: ByteReader;
  private readonly room = new Room();

  /** Unpacks the band around `index`. `unpack` gives the elements of its tiles, one tile after another. */
  constructor(
    private readonly array: Chunked,
    index: number,
    chunksPerTile: number,
    unpack: (tiles: Box[]) => ByteReader,
  ) {
    this.run = runAround(index, array.shape, bandLength(array), array.chunks);
    this.tiles = [...tilesOf(this.run, array.chunks, chunksPerTile)];
    this.file = unpack(this.tiles);
  }

  has(index: number): boolean {
    return index >= this.run.start && index < this.run.start + countOf(this.run.counts);
  }

  /** Like `runAround`, but it ends where the band does. */
  runAround(index: number, most: number): Run {
    const { start, offsets, counts } = runAround(index - this.run.start, this.run.counts, most);
    return {
      start: this.run.start + start,
      offsets: offsets.map((offset, axis) => offset + (this.run.offsets[axis] ?? 0)),
      counts,
    };
  }

  read(run: Run, target: Buffer): void {
    const { size } = this.array;
    let before = 0;
    for (const tile of this.tiles) {
      // What a run shares with a tile is a run of that tile, so one read gets it.
      const shared = overlapOf(tile, run);
      const bytes = this.room.take(countOf(shared.counts) * size);
      if (bytes.length > 0) {
        this.file.read(bytes, (before + indexIn(tile, shared.offsets)) * size);
        scatter(bytes, shared, target, run, size);
      }
      before += countOf(tile.counts);
    }
  }

  close(): void {
    this.file.close();
  }
}

function* tilesOf(band: Box, chunks: number[], chunksPerTile: number): Generator<Box> {
  const grid = band.counts.map((count, axis) => Math.ceil(count / (chunks[axis] ?? 1)));
  const scaled = (numbers: number[]) => numbers.map((number, axis) => number * (chunks[axis] ?? 1));
  for (let at = 0; at < countOf(grid); ) {
    const { offsets, counts } = runAround(at, grid, chunksPerTile);
    const moved = scaled(offsets).map((offset, axis) => offset + (band.offsets[axis] ?? 0));
    yield overlapOf({ offsets: moved, counts: scaled(counts) }, band);
    at += countOf(counts);
  }
}
