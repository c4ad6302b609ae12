import type { Entry } from "../input/entry.ts";
import type { Keyword } from "../input/keyword.ts";
import type { Range } from "../numerics/optimization/program.ts";
import { scaleKeywords } from "./scales.ts";

export interface LinearConstraint extends Range {
  /** One for each active variable. */
  readonly coefficients: readonly number[];
}

/** Dakota's inputs write "no bound" as a huge number. */
export function hugeToInfinity(bound: number): number {
  return Math.abs(bound) >= 1e30 ? bound * Infinity : bound;
}

export const LINEAR_KEYWORDS: Keyword[] = [
  {
    name: "linear_inequality_constraint_matrix",
    takes: "reals",
    doc: "Rows of coefficients, one for each active variable.",
    children: [
      { name: "linear_inequality_lower_bounds", takes: "reals", allows: "infinity", doc: "Default: none." },
      { name: "linear_inequality_upper_bounds", takes: "reals", allows: "infinity", doc: "Default: 0." },
    ],
  },
  {
    name: "linear_equality_constraint_matrix",
    takes: "reals",
    doc: "Rows of coefficients, one for each active variable.",
    children: [{ name: "linear_equality_targets", takes: "reals", doc: "Default: 0." }],
  },
  ...scaleKeywords("linear_inequality_"),
  ...scaleKeywords("linear_equality_"),
];

export function readLinearConstraints(block: Entry, activeCount: number): LinearConstraint[] {
  return ["inequality", "equality"].flatMap((kind) => {
    const matrix = block.find(`linear_${kind}_constraint_matrix`);
    if (!matrix) return [];
    const rows = matrix.rows(activeCount, "active variable");
    return readRanges(matrix, rows.length, `linear_${kind}_`).map((range, i) => ({
      ...range,
      coefficients: rows[i] as number[],
    }));
  });
}

/** The ranges of `count` constraints, from the bounds or targets below `parent`, whose names start with `prefix`. */
export function readRanges(parent: Entry, count: number, prefix = ""): Range[] {
  const list = (name: string) => parent.find(prefix + name)?.requireCount(count, "constraint").numbers ?? [];
  const [lowers, uppers, targets] = [list("lower_bounds"), list("upper_bounds"), list("targets")];

  return Array.from({ length: count }, (_, i) => {
    if (parent.accepts(`${prefix}targets`)) return { lower: targets[i] ?? 0, upper: targets[i] ?? 0 };
    const [lower, upper] = [hugeToInfinity(lowers[i] ?? -Infinity), hugeToInfinity(uppers[i] ?? 0)];
    if (lower <= upper && lower < Infinity && upper > -Infinity) return { lower, upper };
    const fault = `the lower bound of constraint ${i + 1}, ${lower}, is not below its upper bound, ${upper}`;
    throw (parent.find(`${prefix}lower_bounds`) ?? parent).error(fault, i);
  });
}
