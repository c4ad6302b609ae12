// A grid as a dataset. Pieces are joined, and cells are given in one form however the file listed them.

import { InputError } from "../../../../support/errors.ts";
import { groupBy } from "../../../../support/group-by.ts";
import type { ByteReader } from "../../../input/byte-reader.ts";
import type { Attributes, Dataset, MeshAxis, Variable } from "../../dataset.ts";
import { runOf, startsOf } from "../../runs.ts";
import { newValues } from "../../values.ts";
import { textAttribute, withUniqueNames } from "../stored.ts";
import { sizesOf } from "./cells.ts";
import { type Column, held, joined, joinedNumbers } from "./column.ts";
import { quoted } from "./file.ts";
import type { DataArray, Faces, Fault, Grid } from "./grid.ts";
import { GridMesh } from "./mesh.ts";

/** With `listsCells`, a structured grid gives its points and cells one by one, as other grids do. */
export function datasetOf(input: Pick<ByteReader, "name">, grid: Grid, listsCells: boolean): Dataset {
  const fault: Fault = (text) => new InputError(text, { file: input.name });
  // An empty piece need not have the arrays of the others.
  const filled = grid.pieces.filter(({ points }) => points.length > 0);
  const pieces = filled.length > 0 ? filled : grid.pieces;
  const withCells = pieces.filter(({ cells }) => cells.ends.length > 0);
  const mesh = new GridMesh(input, pieces);
  const onPoints: MeshAxis = { mesh, over: "points", axis: 0 };
  const onCells: MeshAxis = { mesh, over: "cells", axis: 0 };

  const isStructured = !listsCells && pieces[0]?.structure !== undefined;
  const geometry = joinArrays(
    pieces.map(({ points, structure = [] }) => (isStructured ? structure : [points])),
    fault,
  );
  const arrays = [
    ...geometry.map((array) => ({
      array: { ...array, name: `mesh/${array.name}` },
      section: "Mesh",
      onMesh: array.name === "points" ? onPoints : undefined,
    })),
    ...joinArrays(
      pieces.map(({ pointData }) => pointData),
      fault,
    ).map((array) => ({ array, section: "PointData", onMesh: onPoints })),
    ...joinArrays(
      (withCells.length > 0 ? withCells : pieces).map(({ cellData }) => cellData),
      fault,
    ).map((array) => ({ array, section: "CellData", onMesh: onCells })),
    ...grid.fieldData.map((array) => ({ array, section: "FieldData", onMesh: undefined })),
  ];
  const cells = isStructured ? [] : cellVariables(mesh, onCells);
  const namesakes = groupBy(arrays, ({ array }) => array.name);
  const names = arrays.map(({ array, section }) => {
    const isClear =
      array.name !== "" && namesakes.get(array.name)?.every((other) => other.section === section);
    return { name: isClear ? array.name : `${section}/${array.name}` };
  });
  const unique = withUniqueNames([...cells, ...names]).slice(cells.length);
  const variables = arrays.map(({ array, section, onMesh }, at) => {
    const notes = section === "Mesh" ? array.notes : new Map([["section", section], ...array.notes]);
    return variableOf({ ...array, ...unique[at], notes }, mesh, onMesh);
  });
  variables.splice(geometry.length, 0, ...cells);
  return { variables, attributes: attributesOf(new Map([["type", grid.kind], ...grid.notes])) };
}

/** Each array through all the pieces. */
function joinArrays(pieces: DataArray[][], fault: Fault): DataArray[] {
  const [first = [], ...others] = pieces;
  const kindOf = ({ name, type, components }: DataArray) => `${components} ${type} ${name}`;
  const rest = others.map((arrays) => groupBy(arrays, kindOf));
  const differs = (array: DataArray) =>
    fault(`its pieces differ in whether they have ${quoted(array.name)}, or in its type`);
  const arrays = first.map((array) => {
    const parts = [array, ...rest.map((piece) => piece.get(kindOf(array))?.shift())];
    if (!parts.every((part) => part !== undefined)) throw differs(array);
    return parts.length === 1 ? array : joinParts(array, parts);
  });
  const [spare] = rest.flatMap((piece) => [...piece.values()].flat());
  if (spare) throw differs(spare);
  return arrays;
}

function joinParts({ name, type, components }: DataArray, parts: DataArray[]): DataArray {
  const notes = new Map<string, string>();
  for (const [key, entries] of groupBy(
    parts.flatMap((part) => [...part.notes]),
    ([key]) => key,
  ))
    notes.set(key, [...new Set(entries.map(([, text]) => text))].join(", "));
  const texts = parts.flatMap(({ length, printed }) => (printed ? { length, ...printed } : []));
  const printed = {
    read: joinedNumbers(texts).read,
    hasExtraDigits: () => texts.some((text) => text.hasExtraDigits()),
  };
  const values = joined(parts, (count) => newValues(type, count));
  return {
    ...values,
    name,
    type,
    components,
    notes,
    printed: texts.length === parts.length ? printed : undefined,
  };
}

function variableOf(array: DataArray, mesh: GridMesh, onMesh?: MeshAxis): Variable {
  const { name, type, length, components, notes, read, printed } = array;
  const shape = components === 1 ? [length] : [length / components, components];
  const placeOf = (index: number): string => {
    const part = components === 1 ? "" : `[${index % components}]`;
    return `${name}${part} at ${mesh.describe(onMesh?.over ?? "points", Math.floor(index / components))}`;
  };
  return {
    name,
    type,
    shape,
    attributes: attributesOf(notes),
    read,
    printed,
    ...(onMesh && { onMesh, placeOf }),
  };
}

function attributesOf(notes: Map<string, string>): Attributes {
  return new Map([...notes].map(([key, text]) => [key, textAttribute(text)]));
}

function cellVariables(mesh: GridMesh, onCells: MeshAxis): Variable[] {
  const { listed } = mesh;
  const refersTo = { mesh, over: "points", from: 0 } as const;
  const list = (name: string, { length, read }: Column<Float64Array>, runs?: () => Uint32Array): Variable => {
    const cellOf = (index: number) => (runs ? runOf(runs(), index) : index);
    return {
      name: `mesh/${name}`,
      type: "uint32",
      shape: [length],
      attributes: new Map(),
      read: (start, count) => new Uint32Array(read(start, count)),
      placeOf: (index) => {
        const cell = cellOf(index);
        const part = runs ? `[${index - (runs()[cell] as number)}]` : "";
        return `mesh/${name}${part} at ${mesh.describe("cells", cell)}`;
      },
      onMesh: { ...onCells, runs },
    };
  };
  const faceVariables = ({ counts, sizes, points }: Faces): Variable[] => {
    const [firstFaces, firstPoints] = [Uint32Array.from(startsOf(counts)), startsOf(sizes)];
    const runs = firstFaces.map((face) => firstPoints[face] as number);
    return [
      list("face_counts", held(Float64Array.from(counts))),
      list("face_sizes", held(Float64Array.from(sizes)), () => firstFaces),
      { ...list("faces", held(Float64Array.from(points)), () => runs), refersTo },
    ];
  };
  return [
    list("cell_types", listed.types),
    list("cell_sizes", sizesOf(listed)),
    { ...list("connectivity", listed.points, () => mesh.cells().offsets), refersTo },
    ...(listed.faces?.sizes.length ? faceVariables(listed.faces) : []),
  ];
}
