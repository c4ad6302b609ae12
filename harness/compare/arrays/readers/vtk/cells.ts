// Cells that a file lists one by one.

import { startsOf } from "../../runs.ts";
import { type Column, computed, joinedNumbers, numbersOf } from "./column.ts";
import type { Cells, Faces, Fault, Stored } from "./grid.ts";

/** The lists of a PolyData in the order in which its cells are numbered, each with the most general type in it. */
export const POLY_TYPES = { Verts: 2, Lines: 4, Polys: 7, Strips: 6 };

/** Whole numbers from 0 to `most`. Any other is refused when it is read. */
export function indexesOf(
  stored: Column & Partial<Stored>,
  most: number,
  what: string,
  fault: Fault,
): Column<Float64Array> {
  const numbers = stored.numbers ?? numbersOf(stored);
  const read = (start: number, count: number): Float64Array => {
    const values = numbers.read(start, count);
    const wrong = values.findIndex((value) => !(Number.isInteger(value) && value >= 0 && value <= most));
    if (wrong < 0) return values;
    throw fault(
      `${what}[${start + wrong}] is ${values[wrong]}, and should be a whole number from 0 to ${most}`,
    );
  };
  return { length: stored.length, read };
}

/** Cells from their offsets, connectivity and types, which must fit each other and the points. */
export function listedCells(
  stored: Record<"ends" | "points" | "types", Column>,
  pointCount: number,
  fault: Fault,
): Cells {
  const offsets = indexesOf(stored.ends, stored.points.length, "offsets", fault);
  const last = offsets.length === 0 ? 0 : offsets.read(offsets.length - 1, 1)[0];
  if (last !== stored.points.length)
    throw fault(`the offsets end at ${last}, but the connectivity has ${stored.points.length} values`);
  if (stored.types.length !== offsets.length)
    throw fault(`there are ${offsets.length} cells, but ${stored.types.length} types`);
  const read = (start: number, count: number): Float64Array => {
    const before = Math.min(start, 1);
    const values = offsets.read(start - before, count + before);
    const wrong = values.findIndex((value, at) => value < (values[at - 1] ?? 0));
    if (wrong >= 0) throw fault(`offsets[${start - before + wrong}] is less than the one before it`);
    return values.subarray(before);
  };
  return {
    ends: { length: offsets.length, read },
    points: indexesOf(stored.points, pointCount - 1, "connectivity", fault),
    types: indexesOf(stored.types, 255, "types", fault),
  };
}

export const sameType = (count: number, type: number): Column<Float64Array> => computed(count, () => type);

/** The lists end to end. The points of each are counted from its entry in `firstPoints`, or from 0. */
export function joinedCells(lists: Cells[], firstPoints: number[] = []): Cells {
  const firstEntries = startsOf(lists.map(({ points }) => points.length));
  const faces = lists.map(({ faces, ends }, at): Faces | undefined => {
    if (!lists.some((list) => list.faces)) return undefined;
    if (!faces) return { counts: Array.from({ length: ends.length }, () => 0), sizes: [], points: [] };
    return { ...faces, points: faces.points.map((point) => point + (firstPoints[at] ?? 0)) };
  });
  const all = (key: keyof Faces) => faces.flatMap((some) => some?.[key] ?? []);
  return {
    ends: joinedNumbers(lists.map(({ ends }, at) => shifted(ends, firstEntries[at]))),
    points: joinedNumbers(lists.map(({ points }, at) => shifted(points, firstPoints[at]))),
    types: joinedNumbers(lists.map(({ types }) => types)),
    faces: faces[0] && { counts: all("counts"), sizes: all("sizes"), points: all("points") },
  };
}

function shifted({ length, read }: Column<Float64Array>, by = 0): Column<Float64Array> {
  return { length, read: by === 0 ? read : (start, count) => read(start, count).map((value) => value + by) };
}

/** How many points each cell has. Unlike the offsets, one changed cell changes one of these. */
export function sizesOf({ ends }: Cells): Column<Float64Array> {
  const read = (start: number, count: number): Float64Array => {
    const before = Math.min(start, 1);
    const values = ends.read(start - before, count + before);
    return values.map((end, at) => end - (values[at - 1] ?? 0)).subarray(before);
  };
  return { length: ends.length, read };
}
