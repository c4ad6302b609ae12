// Exodus II, by the names that its users know. Whatever it holds besides is compared as the NetCDF that it is.
import type { Attributes, Dataset, MeshAxis, Variable } from "../../dataset.ts";
import {
  fileAttributes,
  type NetcdfFile,
  type NetcdfVariable,
  withDimensionNames,
} from "../netcdf/netcdf-file.ts";
import { EXODUS_STAMPS } from "../stamps.ts";
import { emptyVariable, textAttribute, textIn, withUniqueNames } from "../stored.ts";
import { cleanName, Remaining, takeEntities } from "./entities.ts";
import { type Block, ExodusMesh } from "./mesh.ts";
import { takeResults } from "./results.ts";
import { takeSets } from "./sets.ts";
import { Views } from "./views.ts";

export const isExodus = ({ dimensions, attributes }: NetcdfFile): boolean =>
  dimensions.has("num_dim") &&
  ["floating_point_word_size", "floating point word size"].some((name) => attributes.has(name));

export function exodusDataset(file: NetcdfFile, fileName: string): Dataset {
  const remaining = new Remaining(file);
  const views = new Views();
  for (const stamp of EXODUS_STAMPS.variables) remaining.variables.delete(stamp);
  const coordinates = takeCoordinates(remaining, views);
  const blocks = takeBlocks(remaining);
  const nodeIds = remaining.take("node_num_map", "num_nodes");
  const elementIds = remaining.take("elem_num_map", "num_elem");
  const order = remaining.take("elem_map", "num_elem");
  const mesh = new ExodusMesh({ fileName, coordinates, blocks, nodeIds, elementIds });

  const results = takeResults(remaining, views, mesh, blocks);
  const sets = takeSets(remaining, mesh);
  const inBlocks = blocks.flatMap((block) => blockVariables(remaining, mesh, block));
  const numberings = [nodeIds, elementIds, order].flatMap((map) =>
    map ? { ...map, isNumbering: true } : [],
  );
  const others = [...remaining.variables.values()].map((variable) => otherVariable(variable, mesh));
  const placed = [...coordinates, ...numberings, ...others].map((variable) =>
    onItsAxis(variable, mesh, blocks),
  );
  return {
    variables: withUniqueNames([...results, ...inBlocks, ...sets, ...placed]),
    attributes: attributesOf(file),
    close: () => file.close?.(),
  };
}

function attributesOf(file: NetcdfFile): Attributes {
  const attributes = fileAttributes(file, EXODUS_STAMPS.dimensions);
  for (const stamp of EXODUS_STAMPS.attributes) attributes.delete(stamp);
  if (EXODUS_STAMPS.title.test(textIn(attributes, "title") ?? "")) attributes.delete("title");
  return attributes;
}

/** Older files have all in one variable. */
function takeCoordinates(remaining: Remaining, views: Views): NetcdfVariable[] {
  const names = ["coordx", "coordy", "coordz"];
  const axes = remaining.file.dimensions.get("num_dim") ?? 0;
  const all = axes <= 3 && remaining.take("coord", "num_dim", "num_nodes");
  if (!all) return names.flatMap((name) => remaining.take(name, "num_nodes") ?? []);
  return names.slice(0, axes).map((name, axis) => ({ ...views.slice(all, 0, axis), name }));
}

function takeBlocks(remaining: Remaining): Block[] {
  let elements = 0;
  return takeEntities(remaining, "eb", "num_el_blk").map((entity) => {
    const { position } = entity;
    const [rows, columns] = [`num_el_in_blk${position}`, `num_nod_per_el${position}`];
    const polygons = remaining.take(`connect${position}`, columns);
    const block = {
      ...entity,
      first: elements,
      length: remaining.file.dimensions.get(rows) ?? 0,
      connectivity: polygons ?? remaining.take(`connect${position}`, rows, columns),
      nodeCounts: polygons && remaining.take(`ebepecnt${position}`, rows),
    };
    elements += block.length;
    return block;
  });
}

function blockVariables(remaining: Remaining, mesh: ExodusMesh, block: Block): Variable[] {
  const { position, label, first, connectivity, nodeCounts } = block;
  const name = `blocks/${label}/connectivity`;
  if (!connectivity) return [emptyVariable(name, block.attributes)];
  const onMesh: MeshAxis = { mesh, over: "cells", axis: 0, first };
  const variables: Variable[] = [
    {
      ...connectivity,
      name,
      attributes: new Map([...connectivity.attributes, ...block.attributes]),
      refersTo: { mesh, over: "points", from: 1 },
      ...(nodeCounts && { onMesh: { ...onMesh, runs: () => mesh.runsOf(block) } }),
      ...(connectivity.shape.length === 2 && { onMesh }),
    },
  ];
  if (nodeCounts) variables.push({ ...nodeCounts, name: `blocks/${label}/node_counts`, onMesh });
  const properties = remaining.take(
    `attrib${position}`,
    `num_el_in_blk${position}`,
    `num_att_in_blk${position}`,
  );
  if (properties) {
    const names = remaining.takeNames(`attrib_name${position}`, `num_att_in_blk${position}`);
    const attributes = new Map(properties.attributes).set("(names)", textAttribute(names.join(", ")));
    variables.push({ ...properties, name: `blocks/${label}/attributes`, attributes, onMesh });
  }
  return variables;
}

function otherVariable(variable: NetcdfVariable, mesh: ExodusMesh): NetcdfVariable {
  const named = withDimensionNames(variable);
  // The connectivity of a block of edges or faces.
  if (/^[ef]bconn\d+$/.test(variable.name) && variable.type !== "string")
    return { ...named, refersTo: { mesh, over: "points", from: 1 } };
  if (
    variable.type !== "string" ||
    variable.dimensions.length !== 2 ||
    !EXODUS_STAMPS.dimensions.includes(variable.dimensions[1] ?? "")
  )
    return named;
  // A list of names, whose width and fill depend on the library.
  const attributes = new Map(variable.attributes);
  attributes.delete("_FillValue");
  return {
    ...variable,
    attributes,
    read: (start, count) => (variable.read(start, count) as string[]).map(cleanName),
  };
}

/** Ties a variable to the mesh, if one of its dimensions counts nodes or elements. */
function onItsAxis(variable: NetcdfVariable, mesh: ExodusMesh, blocks: Block[]): Variable {
  for (const [axis, dimension] of variable.dimensions.slice(0, variable.shape.length).entries()) {
    const block = blocks[Number(/^num_el_in_blk(\d+)$/.exec(dimension)?.[1]) - 1];
    const over = dimension === "num_nodes" ? "points" : "cells";
    if (over === "cells" && dimension !== "num_elem" && !block) continue;
    const first = block?.first ?? 0;
    const placeOf = (index: number) =>
      `${variable.name} at ${over === "points" ? mesh.nodeName(index) : mesh.elementName(first + index)}`;
    return {
      ...variable,
      onMesh: { mesh, over, axis, first },
      ...(variable.shape.length === 1 && { placeOf }),
    };
  }
  return variable;
}
