import { atMostOneOf, type Keyword } from "../../input/keyword.ts";
import { sqp } from "../../numerics/optimization/sqp.ts";
import type { MethodKind } from "../method.ts";
import { modelProgram } from "./model-program.ts";
import { limitKeywords, type OptimizationResult, optimizer } from "./optimizer.ts";

const DEFAULTS = { iterations: 1000, evaluations: 10_000, convergence: 1e-10, constraint: 1e-8 };

const ignoredKeyword = (name: string, more: Partial<Keyword> = {}): Keyword => {
  return { name, doc: "", notice: "it tunes an algorithm that is not the one that runs", ...more };
};
const ignoredChoice = (name: string, ...options: string[]) =>
  ignoredKeyword(name, { children: [atMostOneOf(...options.map((option) => ({ name: option, doc: "" })))] });

export const gradientOptimizer: MethodKind<OptimizationResult> = {
  keyword: {
    name: "sqp",
    aliases: ["optpp_q_newton", "conmin_frcg", "conmin_mfd", "npsol_sqp", "dot_bfgs", "dot_sqp"],
    doc: "Finds a local minimum within bounds and constraints, by sequential quadratic programming. It needs gradients.",
    children: [
      ...limitKeywords(String(DEFAULTS.iterations), DEFAULTS.evaluations),
      {
        name: "convergence_tolerance",
        takes: "real",
        min: 0,
        doc: `It stops when it expects to gain less than this share of the objective. Default: ${DEFAULTS.convergence}.`,
      },
      {
        name: "constraint_tolerance",
        takes: "real",
        above: 0,
        doc: `The violation that counts as feasible; relative, for a bound above 1 in magnitude. Default: ${DEFAULTS.constraint}.`,
      },
      ignoredKeyword("speculative"),
      ignoredKeyword("verify_level", { takes: "integer" }),
      ...[
        "function_precision",
        "linesearch_tolerance",
        "gradient_tolerance",
        "max_step",
        "steplength_to_boundary",
        "centering_parameter",
      ].map((name) => ignoredKeyword(name, { takes: "real" })),
      ignoredChoice(
        "search_method",
        "value_based_line_search",
        "gradient_based_line_search",
        "trust_region",
        "tr_pds",
      ),
      ignoredChoice("merit_function", "el_bakry", "argaez_tapia", "van_shanno"),
    ],
  },
  view: "design",
  prepare(entry, setup) {
    const budget = entry.find("max_function_evaluations")?.number ?? DEFAULTS.evaluations;
    const settings = {
      maxIterations: entry.find("max_iterations")?.number ?? DEFAULTS.iterations,
      convergenceTolerance: entry.find("convergence_tolerance")?.number ?? DEFAULTS.convergence,
      constraintTolerance: entry.find("constraint_tolerance")?.number ?? DEFAULTS.constraint,
    };
    const method = optimizer(entry, setup, "sqp", (run) => sqp(modelProgram(run, budget, true), settings));
    if (setup.problem.responses.gradients) return method;
    throw entry.error(
      `"${entry.spelling}" needs gradients; write "numerical_gradients" in the responses block, or use "mesh_adaptive_search"`,
    );
  },
};
