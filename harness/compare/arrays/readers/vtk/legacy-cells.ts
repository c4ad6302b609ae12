// The lists of cells in a legacy VTK file.
import { indexesOf } from "./cells.ts";
import { type Column, joinedNumbers, within } from "./column.ts";
import type { VtkFile } from "./file.ts";
import type { Cells, Fault } from "./grid.ts";
import type { Cursor } from "./legacy-cursor.ts";

const BLOCK_VALUES = 8192;

export type CellList = Pick<Cells, "ends" | "points">;

/** Reads what follows `CELLS`, `POLYGONS` and the like. */
export function readCellList(cursor: Cursor): CellList {
  const [count, size] = [cursor.count(), cursor.count()];
  const { fault } = cursor;
  const indexes = (name: string, type: ReturnType<Cursor["type"]>, length: number) =>
    indexesOf(cursor.array(name, type, length), Number.MAX_SAFE_INTEGER, name, fault);
  if (!cursor.takes("OFFSETS")) return split(cursor.file, indexes("cells", "int32", size), count, fault);
  const offsets = indexes("offsets", cursor.type(), count);
  if (count > 0 && offsets.read(0, 1)[0] !== 0) throw fault("the offsets do not start at 0");
  if (!cursor.takes("CONNECTIVITY")) throw cursor.fault("CONNECTIVITY should follow the offsets");
  return {
    ends: within(offsets, 1, Math.max(0, count - 1)),
    points: indexes("connectivity", cursor.type(), size),
  };
}

/** Before version 5, each cell is its number of points and then those points. */
function split({ cache }: VtkFile, list: Column<Float64Array>, cellCount: number, fault: Fault): CellList {
  const [ends, points]: [Column<Float64Array>[], Column<Float64Array>[]] = [[], []];
  let cells = 0;
  let at = 0;
  while (at < list.length) {
    const [from, firstEntry] = [at, at - cells];
    const ahead = list.read(from, Math.min(BLOCK_VALUES, list.length - from));
    let count = 0;
    for (; at < from + ahead.length; count++) at += 1 + (ahead[at - from] as number);
    if (at > list.length) break;
    const length = at - from;
    const unzipped = cache.block(length, () => unzip(list.read(from, length), count, firstEntry));
    ends.push(within(unzipped, 0, count));
    points.push(within(unzipped, count, length - count));
    cells += count;
  }
  if (at !== list.length || cells !== cellCount)
    throw fault(`the list of ${list.length} numbers does not hold ${cellCount} cells`);
  return { ends: joinedNumbers(ends), points: joinedNumbers(points) };
}

/** The end of each cell, and after those the points of all. */
function unzip(list: Float64Array, count: number, firstEntry: number): Float64Array {
  const unzipped = new Float64Array(list.length);
  for (let cell = 0, from = 0, to = count; cell < count; cell++) {
    for (let left = list[from++] as number; left > 0; left--) unzipped[to++] = list[from++] as number;
    unzipped[cell] = firstEntry + to - count;
  }
  return unzipped;
}
