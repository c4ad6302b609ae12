// What a row, a column and a table are in a tree, for `oneSign` and for `mean`.
import { covers, formatStep, Occurrence, type PathStep } from "../rules/json-path.ts";
import type { CompiledRule } from "../rules/rulebook.ts";

const isIndex = (step?: PathStep): boolean => step !== undefined && typeof step !== "string";
const pathOf = (steps: PathStep[]): string => `$${steps.map(formatStep).join("")}`;
/** An XML element that holds a list of numbers counts as an array. */
const shown = (steps: PathStep[]) =>
  steps.filter((step) => step !== "#text" && !(step instanceof Occurrence && step.isAlone));

/** The same place in all the items of the innermost array. In an array of arrays, the items are the rows. */
export function columnOf(all: PathStep[]): string {
  const steps = shown(all);
  const last = steps.findLastIndex(isIndex);
  const along = last === steps.length - 1 && isIndex(steps[last - 1]) ? last - 1 : last;
  return `$${steps.map((step, at) => (at === along ? "[*]" : formatStep(step))).join("")}`;
}

/** The same for all the values of one vector. */
export function vectorOf({ index, rule, paths = [[]] }: CompiledRule, all: PathStep[]): string {
  if (rule.oneSign === "column") return `${index} ${columnOf(all)}`;
  const steps = shown(all);
  if (rule.oneSign === "row") return `${index} ${pathOf(steps.slice(0, -1))}`;
  let depth = 0;
  while (depth < all.length && !paths.some((path) => covers(path, all.slice(0, depth)))) depth++;
  const named = shown(all.slice(0, depth));
  // A path that names single values makes one table of those in an array or an object.
  return `${index} ${pathOf(named.length < steps.length ? named : steps.slice(0, steps.findLastIndex(isIndex)))}`;
}
