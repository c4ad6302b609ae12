// The blocks and sets of an Exodus file. It numbers them by position, which people never see and which may change.
import type { Attributes } from "../../dataset.ts";
import { countOf } from "../../limits.ts";
import type { NetcdfFile, NetcdfVariable } from "../netcdf/netcdf-file.ts";
import { Room, textAttribute, textIn } from "../stored.ts";

export interface Entity {
  /** From 1. The names of its NetCDF variables and dimensions end with this. */
  position: number;
  /** Its name, or else its ID. */
  label: string;
  /** Its ID, name, status and other properties. */
  attributes: Attributes;
}

/** The NetCDF variables that have not been given another name or form yet. Those that remain are compared as they are. */
export class Remaining {
  readonly variables: Map<string, NetcdfVariable>;

  constructor(readonly file: NetcdfFile) {
    this.variables = new Map(file.variables.map((variable) => [variable.name, variable]));
  }

  /** Takes a variable, if it has numbers in the shape of these dimensions. meshio gives them other names. */
  take(name: string, ...dimensions: string[]): NetcdfVariable | undefined {
    const variable = this.variables.get(name);
    const shape = dimensions.map((dimension) => this.file.dimensions.get(dimension) ?? -1);
    if (!variable || variable.type === "string" || String(variable.shape) !== String(shape)) return undefined;
    this.variables.delete(name);
    return { ...variable, dimensions };
  }

  /** Like `take`, but more axes may follow, as meshio writes them for a vector or a tensor. */
  takeVectors(name: string, ...dimensions: string[]): NetcdfVariable | undefined {
    const more = this.variables.get(name)?.dimensions.slice(dimensions.length) ?? [];
    return this.take(name, ...dimensions, ...more);
  }

  /** Takes a list of names. What follows a name's end is whatever was in the writer's memory. */
  takeNames(name: string, dimension: string): string[] {
    const variable = this.variables.get(name);
    if (variable?.type !== "string" || variable.shape.length !== 1 || variable.dimensions[0] !== dimension)
      return [];
    this.variables.delete(name);
    return (variable.read(0, countOf(variable.shape)) as string[]).map(cleanName);
  }
}

export const cleanName = (name: string): string => (name.split("\0")[0] ?? "").trimEnd();

/** It leaves the values of earlier reads valid. */
export function numbersIn(
  variable: NetcdfVariable,
  start = 0,
  count = countOf(variable.shape),
): Float64Array {
  const values = variable.read(start, count, new Room());
  return values instanceof Float64Array ? values : Float64Array.from(values as ArrayLike<unknown>, Number);
}

/** `prefix` is `eb`, `ns` or `ss`, and `dimension` counts them. */
export function takeEntities(remaining: Remaining, prefix: string, dimension: string): Entity[] {
  const ids = remaining.take(`${prefix}_prop1`, dimension);
  if (!ids) return [];
  const properties = new Map([["ID", ids]]);
  const status = remaining.take(`${prefix}_status`, dimension);
  for (let number = 2; ; number++) {
    const property = remaining.take(`${prefix}_prop${number}`, dimension);
    if (!property) break;
    properties.set(`property ${number} ${textIn(property.attributes, "name")}`, property);
  }
  if (status) properties.set("status", status);
  const columns = [...properties].map(([name, property]) => ({
    name,
    values: property.read(0, countOf(property.shape), new Room()),
  }));
  const names = remaining.takeNames(`${prefix}_names`, dimension);
  const uses = new Map<string, number>();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);

  return Array.from({ length: countOf(ids.shape) }, (_, at) => {
    const name = names[at] ?? "";
    // As text, so that a change from 32 to 64 bits is none.
    const attributes: Attributes = new Map(
      columns.map((column) => [`(${column.name})`, textAttribute(String(column.values[at]))]),
    );
    if (name) attributes.set("(name)", textAttribute(name));
    return {
      position: at + 1,
      label: name && uses.get(name) === 1 ? name : String(columns[0]?.values[at]),
      attributes,
    };
  });
}
