// The node sets and side sets of an Exodus file.
import type { Variable } from "../../dataset.ts";
import { countOf } from "../../limits.ts";
import { emptyVariable } from "../stored.ts";
import { numbersIn, type Remaining, takeEntities } from "./entities.ts";
import type { ExodusMesh } from "./mesh.ts";
import { byStep, takeTable } from "./results.ts";

const KINDS = [
  {
    folder: "nodesets",
    over: "points",
    names: { short: "nset", prefix: "ns", entities: "num_node_sets", members: "num_nod_ns" },
    list: { stored: "node_ns", name: "nodes" },
  },
  {
    folder: "sidesets",
    over: "cells",
    names: { short: "sset", prefix: "ss", entities: "num_side_sets", members: "num_side_ss" },
    list: { stored: "elem_ss", name: "elements" },
  },
] as const;

export function takeSets(remaining: Remaining, mesh: ExodusMesh): Variable[] {
  return KINDS.flatMap(({ folder, over, names, list }) => {
    const { short, prefix } = names;
    const sets = takeEntities(remaining, prefix, names.entities).map((set) => ({
      ...set,
      members: remaining.take(`${list.stored}${set.position}`, `${names.members}${set.position}`),
      results: [] as Variable[],
    }));
    const resultNames = remaining.takeNames(`name_${short}_var`, `num_${short}_var`);
    const unused: Variable[] = [];
    for (const [at, pieces] of takeTable(remaining, resultNames, sets, names).entries()) {
      if (pieces.length === 0) unused.push(emptyVariable(`${folder}/${resultNames[at]}`));
      for (const { entity, values } of pieces) {
        const where = (member: number) => {
          const index = entity.members ? (numbersIn(entity.members, member, 1)[0] ?? 0) - 1 : member;
          return over === "points" ? mesh.nodeName(index) : mesh.elementName(index);
        };
        entity.results.push(byStep(`${folder}/${entity.label}/${resultNames[at]}`, values, where));
      }
    }

    const variables = sets.flatMap(({ position, label, attributes, members, results }): Variable[] => {
      const nameOf = (part: string) => `${folder}/${label}/${part}`;
      if (!members) return [emptyVariable(nameOf(list.name), attributes), ...results];
      const dimension = `${names.members}${position}`;
      const sides = over === "cells" && remaining.take(`side_ss${position}`, dimension);
      const keys: Variable[] = [
        {
          ...members,
          name: nameOf(list.name),
          attributes: new Map([...members.attributes, ...attributes]),
          refersTo: { mesh, over, from: 1 },
        },
        ...(sides ? [{ ...sides, name: nameOf("sides") }] : []),
      ];
      const along = (axis: number) => (variable: Variable) => ({
        ...variable,
        inSet: { members: keys.map(({ name }) => name), axis },
      });
      const all = [...keys.map(along(0)), ...results.map(along(1))];
      const factors = remaining.take(
        `dist_fact_${prefix}${position}`,
        over === "points" ? dimension : `num_df_ss${position}`,
      );
      if (!factors) return all;
      // A side has a factor for each of its nodes, which makes a row if all the sides are alike.
      const [length, width] = [countOf(members.shape), countOf(factors.shape) / countOf(members.shape)];
      const named = { ...factors, name: nameOf("factors") };
      return [
        ...all,
        Number.isInteger(width)
          ? along(0)({ ...named, shape: width > 1 ? [length, width] : factors.shape })
          : named,
      ];
    });
    return [...variables, ...unused];
  });
}
