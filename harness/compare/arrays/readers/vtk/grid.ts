// What a VTK file holds, whichever of the two formats it has.
import type { ElementType, Printed } from "../../dataset.ts";
import type { Column } from "./column.ts";

/** Values as a file stores them. */
export interface Stored extends Column {
  type: ElementType;
  printed?: Printed;
  /** The same as doubles, where that is quicker than converting them. */
  numbers?: Column<Float64Array>;
}

export interface DataArray extends Stored {
  name: string;
  components: number;
  /** What else the file says of it, such as its role and the names of its components. */
  notes: Map<string, string>;
}

/** Cell `i` has the entries of `points` from `ends[i - 1]` to before `ends[i]`. */
export interface Cells {
  ends: Column<Float64Array>;
  points: Column<Float64Array>;
  types: Column<Float64Array>;
  faces?: Faces;
}

/** The faces of polyhedra. Other cells have none. */
export interface Faces {
  /** For each cell, how many. */
  counts: number[];
  /** For each face, how many points. */
  sizes: number[];
  points: number[];
}

export interface Geometry {
  points: DataArray;
  cells: Cells;
  /** What a structured grid stores in the place of cells, and perhaps of points too. */
  structure?: DataArray[];
}

export interface Piece extends Geometry {
  pointData: DataArray[];
  cellData: DataArray[];
}

export interface Grid {
  /** As the XML format calls it, such as `UnstructuredGrid`. */
  kind: string;
  pieces: Piece[];
  fieldData: DataArray[];
  notes: Map<string, string>;
}

/** Makes the error for a fault in a file. */
export type Fault = (text: string) => Error;

export function dataArray(name: string, components: number, stored: Stored): DataArray {
  return { ...stored, name, components, notes: new Map() };
}

/** Keys that VTK works out from an array's values, and writes or not as it happens to have them. */
export const DERIVED_KEYS = new Set([
  "L2_NORM_RANGE",
  "L2_NORM_FINITE_RANGE",
  "FINITE_RANGE",
  "COMPONENT_RANGE",
]);

/** Keeps every text that a key is given. */
export function addNote(notes: Map<string, string>, key: string, text: string): void {
  const known = notes.get(key);
  notes.set(key, known === undefined ? text : `${known}, ${text}`);
}
