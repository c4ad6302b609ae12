// The arrays that follow POINT_DATA, CELL_DATA and FIELD in a legacy VTK file.
import { SLICE_VALUES } from "../../limits.ts";
import { quoted } from "./file.ts";
import type { DataArray } from "./grid.ts";
import type { Cursor } from "./legacy-cursor.ts";

/** For each keyword, its role as the XML format spells it, and the number of its components. */
const ROLES = new Map<string, [role: string, components: number]>([
  ["VECTORS", ["Vectors", 3]],
  ["NORMALS", ["Normals", 3]],
  ["TENSORS", ["Tensors", 9]],
  ["TENSORS6", ["Tensors", 6]],
  ["GLOBAL_IDS", ["GlobalIds", 1]],
  ["PEDIGREE_IDS", ["PedigreeIds", 1]],
  ["EDGE_FLAGS", ["EdgeFlag", 1]],
]);

/** The arrays of a FIELD. Its own name is only a heading. */
export function readField(cursor: Cursor): DataArray[] {
  cursor.word();
  const arrays: DataArray[] = [];
  for (let left = cursor.count(); left > 0; left--) {
    if (cursor.takes("NULL_ARRAY")) continue;
    const [name, components, tuples] = [cursor.name(), cursor.count(), cursor.count()];
    arrays.push(cursor.array(name, cursor.type(), tuples, components));
  }
  return arrays;
}

/** The array after a keyword such as SCALARS, with a tuple for each of `count` points or cells. */
export function readAttribute(cursor: Cursor, keyword: string, count: number): DataArray {
  const withRole = (role: string, array: DataArray): DataArray => {
    array.notes.set("role", role);
    return array;
  };
  const known = ROLES.get(keyword);
  if (known) return withRole(known[0], cursor.array(cursor.name(), cursor.type(), count, known[1]));
  if (keyword === "COLOR_SCALARS")
    return withRole("Scalars", readColours(cursor, cursor.name(), count, cursor.count()));
  if (keyword === "TEXTURE_COORDINATES") {
    const [name, components] = [cursor.name(), cursor.count()];
    return withRole("TCoords", cursor.array(name, cursor.type(), count, components));
  }
  if (keyword !== "SCALARS") throw cursor.fault(`${quoted(keyword)} stands where a keyword should`);
  const [name, type] = [cursor.name(), cursor.type()];
  const components = cursor.hasMore && cursor.peek() !== "LOOKUP_TABLE" ? cursor.count() : 1;
  const table = cursor.takes("LOOKUP_TABLE") ? cursor.name() : "default";
  const array = withRole("Scalars", cursor.array(name, type, count, components));
  if (table !== "default") array.notes.set("LOOKUP_TABLE", table);
  return array;
}

/** Colours are bytes in a binary file, and fractions of 255 in text. */
export function readColours(cursor: Cursor, name: string, count: number, components: number): DataArray {
  const array = cursor.array(name, cursor.isBinary ? "uint8" : "float64", count, components);
  if (cursor.isBinary) return array;
  const { length } = array;
  const fractions = (start: number, some: number) => array.read(start, some) as Float64Array;
  const isByte = (fraction: number) =>
    fraction >= 0 && fraction <= 1 && Math.abs(255 * fraction - Math.round(255 * fraction)) < 2e-4;
  const hasExtraDigits = (): boolean => {
    for (let start = 0; start < length; start += SLICE_VALUES)
      if (!fractions(start, Math.min(SLICE_VALUES, length - start)).every(isByte)) return true;
    return false;
  };
  return {
    ...array,
    type: "uint8",
    read: (start, some) => Uint8Array.from(fractions(start, some), (fraction) => Math.round(255 * fraction)),
    printed: { read: fractions, hasExtraDigits },
  };
}
