// VTK's legacy format, .vtk, from version 1 to 5.1.
import { SLICE_VALUES } from "../../limits.ts";
import { indexesOf, joinedCells, listedCells, POLY_TYPES, sameType } from "./cells.ts";
import { type Column, held } from "./column.ts";
import { quoted, type VtkFile } from "./file.ts";
import {
  type Cells,
  type DataArray,
  dataArray,
  type Fault,
  type Geometry,
  type Grid,
  type Piece,
} from "./grid.ts";
import { type CellList, readCellList } from "./legacy-cells.ts";
import { Cursor } from "./legacy-cursor.ts";
import { readAttribute, readColours, readField } from "./legacy-data.ts";
import { FaceLister, POLYHEDRON } from "./polyhedra.ts";
import { Extent, NO_ROTATION } from "./structured.ts";

export const LEGACY_START = /^(\xef\xbb\xbf)?\s*# *vtk +DataFile +Version/i;

const POLY_LISTS = {
  VERTICES: POLY_TYPES.Verts,
  LINES: POLY_TYPES.Lines,
  POLYGONS: POLY_TYPES.Polys,
  TRIANGLE_STRIPS: POLY_TYPES.Strips,
};
const AXES = ["X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"];
const EXTENT = ["DIMENSIONS", "EXTENT"];

/** For each kind of data set, its name in the XML format, and the keywords of its geometry. */
const KINDS = new Map<string, [kind: string, keywords: string[]]>([
  ["UNSTRUCTURED_GRID", ["UnstructuredGrid", ["POINTS", "CELLS", "CELL_TYPES"]]],
  ["POLYDATA", ["PolyData", ["POINTS", ...Object.keys(POLY_LISTS)]]],
  ["STRUCTURED_POINTS", ["ImageData", [...EXTENT, "ORIGIN", "SPACING", "ASPECT_RATIO", "DIRECTION"]]],
  ["RECTILINEAR_GRID", ["RectilinearGrid", [...EXTENT, ...AXES]]],
  ["STRUCTURED_GRID", ["StructuredGrid", [...EXTENT, "POINTS"]]],
  ["FIELD", ["FieldData", []]],
]);

const SYNONYMS = new Map([
  ["DIMENSIONS", "EXTENT"],
  ["ASPECT_RATIO", "SPACING"],
]);
const NUMBER_COUNTS = new Map([
  ["EXTENT", 6],
  ["ORIGIN", 3],
  ["SPACING", 3],
  ["DIRECTION", 9],
]);
const NO_CELLS: CellList = { ends: held(new Float64Array()), points: held(new Float64Array()) };

/** What the keywords of a geometry gave. */
interface Parts {
  numbers: Map<string, number[]>;
  arrays: Map<string, DataArray>;
  lists: Map<string, CellList & { fault: Fault }>;
}

export function readLegacy(file: VtkFile): Grid {
  const cursor = new Cursor(file);
  cursor.at = file.skipBlanks(0);
  cursor.line();
  const title = dataArray("title", 1, { ...held([cursor.line().trim()]), type: "string" });
  cursor.isBinary = cursor.takes("BINARY");
  if (!cursor.isBinary && !cursor.takes("ASCII"))
    throw cursor.fault("its third line should be ASCII or BINARY");
  if (!cursor.takes("DATASET") && cursor.peek() !== "FIELD") throw cursor.fault("DATASET is missing");
  const known = KINDS.get(cursor.peek());
  if (!known) throw cursor.fault(`a data set of the type ${quoted(cursor.word())} cannot be read`);
  if (cursor.peek() !== "FIELD") cursor.word();

  const [kind, keywords] = known;
  const grid: Grid = { kind, pieces: [], fieldData: [title], notes: new Map() };
  const parts = readParts(cursor, keywords, grid);
  const piece: Piece = { ...geometryOf(grid, parts, cursor.fault), pointData: [], cellData: [] };
  readData(cursor, piece, grid);
  return { ...grid, pieces: [piece] };
}

function readParts(cursor: Cursor, keywords: string[], { fieldData }: Grid): Parts {
  const parts: Parts = { numbers: new Map(), arrays: new Map(), lists: new Map() };
  const seen = new Set<string>();
  for (;;) {
    while (cursor.takes("FIELD")) for (const array of readField(cursor)) fieldData.push(array);
    const word = cursor.peek();
    if (!keywords.includes(word)) return parts;
    cursor.word();
    const keyword = SYNONYMS.get(word) ?? word;
    if (seen.has(keyword)) throw cursor.fault(`${word} comes twice`);
    seen.add(keyword);
    const numberCount = NUMBER_COUNTS.get(keyword);
    if (word === "DIMENSIONS")
      parts.numbers.set(
        keyword,
        cursor.numbers(3).flatMap((length) => [0, length - 1]),
      );
    else if (numberCount) parts.numbers.set(keyword, cursor.numbers(numberCount));
    else if (word === "CELLS" || word in POLY_LISTS)
      parts.lists.set(word, { fault: cursor.fault, ...readCellList(cursor) });
    else {
      const count = cursor.count();
      const type = word === "CELL_TYPES" ? "int32" : cursor.type();
      parts.arrays.set(word, cursor.array(word.toLowerCase(), type, count, word === "POINTS" ? 3 : 1));
    }
  }
}

function geometryOf({ kind, notes }: Grid, { numbers, arrays, lists }: Parts, fault: Fault): Geometry {
  const points =
    arrays.get("POINTS") ?? dataArray("points", 3, { ...held(new Float32Array()), type: "float32" });
  const pointCount = points.length / 3;
  if (kind === "UnstructuredGrid" || kind === "FieldData") {
    const list = lists.get("CELLS") ?? { ...NO_CELLS, fault };
    return {
      points,
      cells: typedCells(list, arrays.get("CELL_TYPES") ?? NO_CELLS.ends, pointCount, list.fault),
    };
  }
  if (kind === "PolyData") {
    const all = Object.entries(POLY_LISTS).map(([keyword, type]) => {
      const list = lists.get(keyword) ?? { ...NO_CELLS, fault };
      return listedCells({ ...list, types: sameType(list.ends.length, type) }, pointCount, list.fault);
    });
    return { points, cells: joinedCells(all) };
  }
  const bounds = numbers.get("EXTENT");
  if (!bounds) throw fault("DIMENSIONS is missing");
  notes.set("WholeExtent", bounds.join(" "));
  const extent = new Extent(bounds, fault);
  if (kind === "RectilinearGrid") return extent.withAxes(AXES.flatMap((axis) => arrays.get(axis) ?? []));
  if (kind === "ImageData") {
    const [origin = [0, 0, 0], spacing = [1, 1, 1]] = [numbers.get("ORIGIN"), numbers.get("SPACING")];
    return extent.withSpacing(origin, spacing, numbers.get("DIRECTION") ?? NO_ROTATION);
  }
  if (pointCount !== extent.pointCount)
    throw fault(`it has ${pointCount} points, and its dimensions need ${extent.pointCount}`);
  return extent.withPoints(points);
}

function typedCells(list: CellList, types: Column, pointCount: number, fault: Fault): Cells {
  const cells = listedCells({ ...list, types }, pointCount, fault);
  for (let start = 0; start < types.length; start += SLICE_VALUES) {
    if (!cells.types.read(start, Math.min(SLICE_VALUES, types.length - start)).includes(POLYHEDRON)) continue;
    const listed = new FaceLister(pointCount, fault).ofLegacy({ ...cells, points: list.points });
    return { ...listed, points: indexesOf(listed.points, pointCount - 1, "connectivity", fault) };
  }
  return cells;
}

function readData(cursor: Cursor, piece: Piece, { fieldData }: Grid): void {
  const sections = new Map([
    ["POINT_DATA", { arrays: piece.pointData, count: piece.points.length / 3, noun: "points" }],
    ["CELL_DATA", { arrays: piece.cellData, count: piece.cells.ends.length, noun: "cells" }],
  ]);
  let section: ReturnType<typeof sections.get>;
  while (cursor.peek() !== "") {
    const keyword = cursor.word().toUpperCase();
    const next = sections.get(keyword);
    if (next) {
      const count = cursor.count();
      if (count !== next.count)
        throw cursor.fault(`${keyword} is for ${count} ${next.noun}, and there are ${next.count}`);
      section = next;
    } else if (!section) throw cursor.fault(`${quoted(keyword)} stands where a keyword should`);
    else if (keyword === "LOOKUP_TABLE")
      fieldData.push(readColours(cursor, cursor.name(), cursor.count(), 4));
    else if (keyword !== "FIELD") section.arrays.push(readAttribute(cursor, keyword, section.count));
    else {
      // Writers also put the time and the like here.
      for (const array of readField(cursor))
        (array.length === section.count * array.components ? section.arrays : fieldData).push(array);
    }
  }
}
