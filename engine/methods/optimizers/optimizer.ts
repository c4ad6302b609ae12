import type { Entry } from "../../input/entry.ts";
import type { Keyword } from "../../input/keyword.ts";
import type { Outcome, Stop } from "../../numerics/optimization/program.ts";
import { fullPoint } from "../../problem/problem.ts";
import { IGNORED_SCALING } from "../../problem/scales.ts";
import { type BestPoint, bestDatasets, describeBest } from "../best.ts";
import type { Method, MethodSetup, Run } from "../method.ts";
import type { ModelPoint } from "./model-program.ts";

export interface OptimizationResult {
  method: "optimization";
  /** What really ran, whichever name the input used. */
  algorithm: "sqp" | "mads";
  best: BestPoint;
  stop: Stop;
  iterations: number;
}

/** The optimisers keep dense matrices, whose work grows with the cube of this. */
const MAX_VARIABLES = 1000;

const ALGORITHMS = {
  sqp: "sequential quadratic programming (sqp)",
  mads: "mesh adaptive direct search with quadratic models",
};

export const STOP_MESSAGES: Record<Stop, string> = {
  converged: "converged",
  stalled: "no step improves the point, though it has not converged",
  max_iterations: "max_iterations was reached",
  max_function_evaluations: "max_function_evaluations was reached",
  not_finite: "a response or gradient is not finite",
};

export function limitKeywords(iterations: string, evaluations: number): Keyword[] {
  return [
    { name: "max_iterations", takes: "integer", min: 0, doc: `Default: ${iterations}.` },
    {
      name: "max_function_evaluations",
      takes: "integer",
      min: 1,
      doc: `All evaluations of the model count. Default: ${evaluations}.`,
    },
    { name: "scaling", ...IGNORED_SCALING },
  ];
}

export function optimizer(
  entry: Entry,
  { problem, study }: MethodSetup,
  algorithm: OptimizationResult["algorithm"],
  minimize: (run: Run) => Promise<Outcome<ModelPoint>>,
): Method<OptimizationResult> {
  if (problem.responses.kind === "response_functions") {
    throw entry.error(
      `"${entry.spelling}" needs "objective_functions" or "calibration_terms", not "response_functions"`,
    );
  }
  const count = problem.activeIndexes.length;
  if (count > MAX_VARIABLES)
    throw entry.error(`there are ${count} variables to optimise; the limit is ${MAX_VARIABLES}`);
  return {
    async run(run) {
      run.scope.write(`Algorithm: ${ALGORITHMS[algorithm]}\n`);
      const { point, feasible, stop, iterations } = await minimize(run);
      run.scope.write(`Stopped: ${STOP_MESSAGES[stop]}\n`);
      const { responses, objective, evaluation } = point;
      const best = { variables: fullPoint(run.problem, point.x), responses, objective, feasible, evaluation };
      return { method: "optimization", algorithm, best, stop, iterations };
    },
    summary: ({ best }) => describeBest(best, problem, study.format),
    finalResults: { labels: problem.responses.labels, of: ({ best }) => best.responses },
    best: ({ best }) => best,
    datasets: ({ best }) => bestDatasets(best, problem),
  };
}
