// NetCDF's data model, which is the same in a classic file and in HDF5.
import type { Attributes, Dataset, ElementType, Values } from "../../dataset.ts";
import { NETCDF_STAMPS } from "../stamps.ts";
import { Room, type StoredVariable, textAttribute, unpaddedText } from "../stored.ts";

export interface NetcdfFile {
  /** The length of each. */
  dimensions: Map<string, number>;
  variables: NetcdfVariable[];
  attributes: Attributes;
  close?(): void;
}

export interface NetcdfVariable extends StoredVariable {
  dimensions: string[];
}

/** What a variable without a `_FillValue` holds where nothing was written. */
export const DEFAULT_FILLS: Partial<Record<ElementType, Values>> = {
  int8: Int8Array.of(-127),
  uint8: Uint8Array.of(255),
  int16: Int16Array.of(-32767),
  uint16: Uint16Array.of(65535),
  int32: Int32Array.of(-2147483647),
  uint32: Uint32Array.of(4294967295),
  int64: BigInt64Array.of(-9223372036854775806n),
  uint64: BigUint64Array.of(18446744073709551614n),
  float32: Float32Array.of(15 * 2 ** 119),
  float64: Float64Array.of(15 * 2 ** 119),
  string: [""],
};

/** As NetCDF's own programs do, we take every value of a byte for a real one. */
export function withDefaultFill(variable: NetcdfVariable): NetcdfVariable {
  const { type, attributes } = variable;
  const hasDefault = !attributes.has("_FillValue") && !["int8", "uint8", "string"].includes(type);
  const fill = hasDefault ? DEFAULT_FILLS[type]?.[0] : undefined;
  return { ...variable, fill: fill === undefined ? undefined : Number(fill) };
}

/** Longer rows of characters stay bytes, so that a slice of strings fits in memory. */
const LONGEST_STRING = 1024;

/** Makes strings of the last axis of a variable of characters, which is given as bytes. */
export function asStrings(characters: NetcdfVariable): NetcdfVariable {
  const width = characters.shape.at(-1) ?? 1;
  if (width > LONGEST_STRING) return characters;
  const read = (start: number, count: number): string[] => {
    const { buffer, byteOffset, length } = characters.read(
      start * width,
      count * width,
      new Room(),
    ) as Uint8Array;
    const bytes = Buffer.from(buffer, byteOffset, length);
    return Array.from({ length: count }, (_, at) =>
      unpaddedText(bytes.subarray(at * width, (at + 1) * width)),
    );
  };
  return { ...characters, type: "string", shape: characters.shape.slice(0, -1), read };
}

/** No attribute of NetCDF's can begin with a bracket, so ours take none's place. */
export function withDimensionNames(variable: NetcdfVariable): NetcdfVariable {
  if (variable.dimensions.length === 0) return variable;
  const attributes = new Map(variable.attributes);
  attributes.set("(dimensions)", textAttribute(variable.dimensions.join(", ")));
  return { ...variable, attributes };
}

/** Those of the file less its stamps, and the length of each dimension that no variable's shape shows. */
export function fileAttributes(file: NetcdfFile, stampDimensions: string[] = []): Attributes {
  const attributes = new Map(file.attributes);
  for (const stamp of NETCDF_STAMPS) attributes.delete(stamp);
  const shown = file.variables.flatMap(({ dimensions, shape }) => dimensions.slice(0, shape.length));
  const leftOut = new Set([...shown, ...stampDimensions]);
  for (const [name, length] of file.dimensions) {
    if (leftOut.has(name)) continue;
    attributes.set(`(dimension ${name})`, {
      type: "int64",
      shape: [],
      values: BigInt64Array.of(BigInt(length)),
    });
  }
  return attributes;
}

export function netcdfDataset(file: NetcdfFile): Dataset {
  return {
    variables: file.variables.map(withDimensionNames),
    attributes: fileAttributes(file),
    close: () => file.close?.(),
  };
}
