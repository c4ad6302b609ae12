// The results in an Exodus file: times, and values at each step for the nodes, the elements and the whole.
import type { Variable } from "../../dataset.ts";
import { countOf } from "../../limits.ts";
import type { NetcdfVariable } from "../netcdf/netcdf-file.ts";
import { emptyVariable, textAttribute } from "../stored.ts";
import { type Entity, numbersIn, type Remaining } from "./entities.ts";
import type { Block, ExodusMesh } from "./mesh.ts";
import type { Views } from "./views.ts";

type Kind = "nodal" | "element" | "global";

export function takeResults(
  remaining: Remaining,
  views: Views,
  mesh: ExodusMesh,
  blocks: Block[],
): Variable[] {
  // A name may be in use for several kinds. The first keeps it, and the others get their kind before it.
  const kinds = new Map<string, Kind | "time">([["time", "time"]]);
  const namesOf = (kind: Kind, short: string): string[] =>
    remaining.takeNames(`name_${short}_var`, `num_${short}_var`).map((given, at) => {
      const name = given || `${kind}_${at + 1}`;
      if (!kinds.has(name)) kinds.set(name, kind);
      return kinds.get(name) === kind ? name : `${kind}/${name}`;
    });
  const times = remaining.take("time_whole", "time_step");
  return [
    ...(times ? [series("time", times)] : []),
    ...nodalResults(remaining, views, mesh, namesOf("nodal", "nod")),
    ...elementResults(remaining, views, mesh, blocks, namesOf("element", "elem")),
    ...globalResults(remaining, views, namesOf("global", "glo")),
  ];
}

/** A variable with a row for each step. `where` names a column. */
export function byStep(name: string, variable: NetcdfVariable, where: (column: number) => string): Variable {
  const [, width = 1, ...inner] = variable.shape;
  const components = countOf(inner);
  const placeOf = (index: number) => {
    const item = Math.floor(index / components);
    const component = inner.length > 0 ? `[${index % components}]` : "";
    return `${name}${component} at ${where(item % width)}, step ${Math.floor(item / width) + 1}`;
  };
  return { ...variable, name, placeOf };
}

function series(name: string, variable: NetcdfVariable): Variable {
  return { ...variable, name, placeOf: (index) => `${name} at step ${index + 1}` };
}

function nodalResults(remaining: Remaining, views: Views, mesh: ExodusMesh, names: string[]): Variable[] {
  const all = names.length > 0 && remaining.take("vals_nod_var", "time_step", "num_nod_var", "num_nodes");
  return names.map((name, at) => {
    const values = all
      ? views.slice(all, 1, at)
      : remaining.takeVectors(`vals_nod_var${at + 1}`, "time_step", "num_nodes");
    if (!values) return emptyVariable(name);
    return {
      ...byStep(name, values, (node) => mesh.nodeName(node)),
      onMesh: { mesh, over: "points", axis: 1 },
    };
  });
}

function globalResults(remaining: Remaining, views: Views, names: string[]): Variable[] {
  const all = names.length > 0 && remaining.take("vals_glo_var", "time_step", "num_glo_var");
  return names.map((name, at) => (all ? series(name, views.slice(all, 1, at)) : emptyVariable(name)));
}

/** A result is one variable across its blocks, unless other blocks lie between them. Then it is one for each block. */
function elementResults(
  remaining: Remaining,
  views: Views,
  mesh: ExodusMesh,
  blocks: Block[],
  names: string[],
): Variable[] {
  const found = takeTable(remaining, names, blocks, {
    short: "elem",
    prefix: "eb",
    entities: "num_el_blk",
    members: "num_el_in_blk",
  });
  const over = (name: string, first: Block, values: NetcdfVariable, labels: string[]): Variable => ({
    ...byStep(name, values, (element) => mesh.elementName(first.first + element)),
    attributes: new Map(values.attributes).set("(blocks)", textAttribute(labels.join(", "))),
    onMesh: { mesh, over: "cells", axis: 1, first: first.first },
  });
  return names.flatMap((name, at) => {
    const pieces = found[at] ?? [];
    const [head, ...tail] = pieces;
    if (!head) return emptyVariable(name);
    let end = head.entity.first;
    const canJoin = pieces.every(({ entity, values }) => {
      const follows = entity.first === end;
      end += entity.length;
      return follows && values.type === head.values.type && values.attributes.size === 0;
    });
    if (canJoin || tail.length === 0) {
      const joined = views.join(head.values, ...tail.map(({ values }) => values));
      return over(
        name,
        head.entity,
        joined,
        pieces.map(({ entity }) => entity.label),
      );
    }
    return pieces.map(({ entity, values }) =>
      over(`${name}/${entity.label}`, entity, values, [entity.label]),
    );
  });
}

/** The parts of the NetCDF names for the results of blocks, or of one kind of set. */
export interface TableNames {
  short: string;
  prefix: string;
  entities: string;
  members: string;
}

/** For each result, its values in each block or set that has them. */
export function takeTable<Each extends Entity>(
  remaining: Remaining,
  names: string[],
  entities: Each[],
  { short, prefix, entities: rows, members }: TableNames,
): { entity: Each; values: NetcdfVariable }[][] {
  const found = names.map((): { entity: Each; values: NetcdfVariable }[] => []);
  const pattern = new RegExp(`^vals_${short}_var(\\d+)${prefix}(\\d+)$`);
  for (const name of remaining.variables.keys()) {
    const [, result, position] = pattern.exec(name) ?? [];
    const [pieces, entity] = [found[Number(result) - 1], entities[Number(position) - 1]];
    const values = pieces && entity && remaining.take(name, "time_step", `${members}${position}`);
    if (values) pieces.push({ entity, values });
  }
  for (const pieces of found) pieces.sort((a, b) => a.entity.position - b.entity.position);

  // The truth table says by position which of these exist. It is left to be compared only if it says something else.
  const table = remaining.take(`${short}_var_tab`, rows, `num_${short}_var`);
  if (table) {
    const truth = numbersIn(table);
    const isTrue = (entity: Each, result: number) =>
      truth[(entity.position - 1) * names.length + result] === 1;
    const agrees =
      truth.filter((value) => value !== 0).length === found.flat().length &&
      found.every((pieces, result) => pieces.every(({ entity }) => isTrue(entity, result)));
    if (!agrees) remaining.variables.set(table.name, table);
  }
  return found;
}
