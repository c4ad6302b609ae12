// NetCDF-4, which is HDF5 with a dimension scale for each dimension, and attributes that tie them to the variables.

import type { Attributes, Values } from "../../dataset.ts";
import { countOf } from "../../limits.ts";
import { newValues, widthOf } from "../../values.ts";
import type { Convention, Hdf5Contents } from "../hdf5/contents.ts";
import { withAttributes } from "../hdf5/hdf5.ts";
import { CLASSES, type Hdf5File, type StoredArray } from "../hdf5/library.ts";
import type { Hdf5Object } from "../hdf5/objects.ts";
import { PADDING } from "../hdf5/parts.ts";
import { gather, Room, type StoredVariable, textIn, withUniqueNames } from "../stored.ts";
import { asStrings, DEFAULT_FILLS, type NetcdfFile, type NetcdfVariable } from "./netcdf-file.ts";

const MARKS = ["_NCProperties", "_nc3_strict", "_Netcdf4Dimid", "_Netcdf4Coordinates"];
const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";
/** Before the name of a variable that is named as a dimension, and is not its coordinates. */
const RENAMED = /(^|\/)_nc4_non_coord_(?=[^/]*$)/;

const ATTRIBUTES: Convention = {
  skipped: ["REFERENCE_LIST", "_nc3_strict"],
  // As in a classic file, one text has no axis, and numbers have one.
  attributeAs(stored) {
    if (stored.type !== CLASSES.string)
      return { ...stored, shape: stored.shape?.length === 0 ? [1] : stored.shape };
    if (!stored.shape) return { ...stored, shape: [], size: 0, vlen: false };
    return { ...stored, shape: countOf(stored.shape) === 1 ? [] : stored.shape, strpad: PADDING.zeros };
  },
};

const datasetsOf = (contents: Hdf5Contents): Hdf5Object[] =>
  contents.entries.filter((entry): entry is Hdf5Object => entry.kind === "dataset");

export function isNetcdf4(contents: Hdf5Contents): boolean {
  const isMarked = contents.entries.some(
    (entry) => entry.kind !== "link" && entry.attributeNames.some((name) => MARKS.includes(name)),
  );
  // The oldest files have no other sign.
  const isBareDimension = (dataset: Hdf5Object) =>
    dataset.attributeNames.includes("NAME") &&
    textIn(contents.attributesOf({ ...dataset, attributeNames: ["NAME"] }), "NAME")?.startsWith(
      BARE_DIMENSION,
    );
  return isMarked || datasetsOf(contents).some(isBareDimension);
}

export function readNetcdf4(contents: Hdf5Contents): NetcdfFile {
  const datasets = datasetsOf(contents).map((dataset) => readDataset(contents, dataset));
  const scales = datasets.filter(({ isScale }) => isScale);
  const namesById = new Map(scales.map(({ id, path }) => [id, path]));
  const dimensions = new Map(scales.map(({ path, shape }) => [path, shape[0] ?? 1]));
  const declared = datasets
    .filter(({ isBare }) => !isBare)
    .map((dataset) => {
      const { isScale, path, shape, attached, ids } = dataset;
      const others = ids.slice(1).map((id) => namesById.get(id) ?? `dimension ${id}`);
      const names = isScale ? [path, ...others] : attached;
      // Each variable grows by itself along an unlimited dimension, which is as long as the longest.
      if (names.length === shape.length)
        for (const [axis, name] of names.entries())
          dimensions.set(name, Math.max(dimensions.get(name) ?? 0, shape[axis] ?? 0));
      return { ...dataset, names };
    });

  const room = new Room();
  const variables = declared.flatMap(({ parts, attributes, isText, isPlain, shape, names }) =>
    withAttributes(parts, attributes).map((part): NetcdfVariable => {
      const full = names.map((name) => dimensions.get(name) ?? 0);
      const isShort = isPlain && full.length === shape.length && String(full) !== String(shape);
      const filled = isShort ? filledTo(full, part, fillOf(part, isText), room, contents.file) : part;
      const variable = { ...filled, name: part.name.replace(RENAMED, "$1"), dimensions: names };
      return isText ? asStrings(variable) : variable;
    }),
  );
  const rest = contents.rest(ATTRIBUTES);
  return {
    dimensions,
    variables: withUniqueNames([
      ...variables,
      ...rest.variables.map((variable) => ({ ...variable, dimensions: [] })),
    ]),
    attributes: rest.attributes,
    close: () => contents.close(),
  };
}

/** Parts a dataset's own attributes from NetCDF's bookkeeping. */
function readDataset(contents: Hdf5Contents, dataset: Hdf5Object) {
  const attributes = contents.attributesOf(dataset, ATTRIBUTES);
  let stored: StoredArray | undefined;
  const isCharacter = (type?: StoredArray) => type?.type === CLASSES.string && !type.vlen && type.size === 1;
  const parts = contents.partsOf(dataset, {
    datasetAs(type) {
      stored = type;
      return isCharacter(type) ? { ...type, type: CLASSES.integer, signed: false } : type;
    },
  });
  const isScale = textIn(attributes, "CLASS") === "DIMENSION_SCALE";
  const isBare = isScale && textIn(attributes, "NAME")?.startsWith(BARE_DIMENSION) === true;
  if (isScale) for (const name of ["CLASS", "NAME"]) attributes.delete(name);
  attributes.delete("DIMENSION_LIST.lengths");
  return {
    path: dataset.path,
    shape: stored?.shape ?? parts[0]?.shape ?? [],
    parts,
    attributes,
    isScale,
    isBare,
    isText: isCharacter(stored),
    isPlain: stored !== undefined && !stored.compound_type && !stored.vlen_type && !stored.array_type,
    id: take(attributes, "_Netcdf4Dimid")[0],
    ids: take(attributes, "_Netcdf4Coordinates"),
    attached: take(attributes, "DIMENSION_LIST").map((path) => path.slice(1)),
  };
}

function take(attributes: Attributes, name: string): string[] {
  const values = attributes.get(name)?.values ?? [];
  attributes.delete(name);
  return Array.from(values as ArrayLike<unknown>, String);
}

function fillOf({ type, attributes }: StoredVariable, isText: boolean): Values {
  if (isText) return Uint8Array.of(textIn(attributes, "_FillValue")?.charCodeAt(0) ?? 0);
  const own = attributes.get("_FillValue");
  return own?.type === type && own.values.length === 1
    ? own.values
    : (DEFAULT_FILLS[type] ?? Uint8Array.of(0));
}

/** The variable in a larger shape, with `fill` where it has no values. */
function filledTo(
  shape: number[],
  variable: StoredVariable,
  fill: Values,
  sharedRoom: Room,
  file: Hdf5File,
): StoredVariable {
  const { name, type } = variable;
  const bytes = countOf(shape) * (type === "string" ? 1 : widthOf(type));
  const pieceRoom = new Room();
  // From this axis on, the stored values lie in unbroken runs.
  const last = shape.findLastIndex((length, axis) => length !== variable.shape[axis]);
  const [span, run] = [countOf(shape.slice(last)), countOf(variable.shape.slice(last))];
  const pieceAt = (index: number, most: number): Values => {
    const unwritten = () => newValues(type, Math.min(most, span - (index % span))).fill(fill[0] as never);
    if (index % span >= run) return unwritten();
    let [outer, stored, stride] = [Math.floor(index / span), index % span, run];
    for (let axis = last - 1; axis >= 0; axis--) {
      const [length, storedLength] = [shape[axis] ?? 1, variable.shape[axis] ?? 1];
      if (outer % length >= storedLength) return unwritten();
      stored += (outer % length) * stride;
      stride *= storedLength;
      outer = Math.floor(outer / length);
    }
    return variable.read(stored, Math.min(most, run - (index % span)), pieceRoom);
  };
  const read = (start: number, count: number, room = sharedRoom) => {
    file.checkDeclared(name, bytes);
    return gather(type, count, room, (done, most) => pieceAt(start + done, most));
  };
  return { ...variable, shape, read };
}
