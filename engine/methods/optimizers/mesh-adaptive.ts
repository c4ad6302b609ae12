import { unsupported } from "../../input/keyword.ts";
import { mads } from "../../numerics/optimization/mads.ts";
import { Random } from "../../numerics/random.ts";
import { activeVariables } from "../../problem/problem.ts";
import type { Variable } from "../../problem/variables.ts";
import type { MethodKind } from "../method.ts";
import { modelProgram } from "./model-program.ts";
import { limitKeywords, type OptimizationResult, optimizer } from "./optimizer.ts";

const DEFAULTS = { evaluations: 1000, variable: 1e-8, constraint: 1e-6, seed: 1 };
const NO_LOG = { doc: "", notice: '"tabular_data" and "output verbose" show the evaluations' };

export const meshAdaptiveSearch: MethodKind<OptimizationResult> = {
  keyword: {
    name: "mesh_adaptive_search",
    doc: "Finds a local minimum within bounds and constraints, without gradients.",
    children: [
      ...limitKeywords("no limit", DEFAULTS.evaluations),
      {
        name: "initial_delta",
        takes: "real",
        above: 0,
        doc: "The first step. Default: a tenth of the width of a variable's bounds, or else of its magnitude or 1.",
      },
      {
        name: "variable_tolerance",
        aliases: ["threshold_delta"],
        takes: "real",
        above: 0,
        doc: `It stops when no step this short helps. Default: ${DEFAULTS.variable}.`,
      },
      {
        name: "constraint_tolerance",
        takes: "real",
        above: 0,
        doc: `How far an equality may be missed. Inequalities hold exactly. Default: ${DEFAULTS.constraint}.`,
      },
      {
        name: "seed",
        takes: "integer",
        min: 1,
        max: Number.MAX_SAFE_INTEGER,
        doc: `Chooses the directions of the polls. Default: ${DEFAULTS.seed}.`,
      },
      { name: "function_precision", takes: "real", doc: "", notice: "responses are compared exactly" },
      { name: "history_file", takes: "string", ...NO_LOG },
      { name: "display_format", takes: "string", ...NO_LOG },
      { name: "display_all_evaluations", ...NO_LOG },
      ...unsupported("variable_neighborhood_search", 'use "multi_start" to look for other minima'),
      ...unsupported("neighbor_order use_surrogate"),
    ],
  },
  view: "design",
  prepare: (entry, setup) =>
    optimizer(entry, setup, "mads", (run) => {
      const budget = entry.find("max_function_evaluations")?.number ?? DEFAULTS.evaluations;
      return mads(modelProgram(run, budget, false), {
        maxIterations: entry.find("max_iterations")?.number ?? Infinity,
        initialFrame: activeVariables(run.problem).map(
          (variable) => entry.find("initial_delta")?.number ?? extentOf(variable) / 10,
        ),
        variableTolerance: entry.find("variable_tolerance")?.number ?? DEFAULTS.variable,
        equalityTolerance: entry.find("constraint_tolerance")?.number ?? DEFAULTS.constraint,
        random: new Random(entry.find("seed")?.number ?? DEFAULTS.seed),
      });
    }),
};

function extentOf({ lower, upper, initial }: Variable): number {
  const width = upper - lower;
  return width > 0 && width < Infinity ? width : Math.max(Math.abs(initial), 1);
}
