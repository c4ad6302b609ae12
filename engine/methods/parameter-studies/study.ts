import type { Entry } from "../../input/entry.ts";
import { dot, norm } from "../../numerics/optimization/dense.ts";
import { bestOf, excesses } from "../../numerics/optimization/program.ts";
import { type Dataset, labelledTable } from "../../output/dataset.ts";
import type { Format } from "../../output/format.ts";
import { checkSize, evaluate } from "../../problem/evaluate.ts";
import { activeVariables, fullPoint, type Problem } from "../../problem/problem.ts";
import type { Variable } from "../../problem/variables.ts";
import { type BestPoint, describeBest, objectiveOf } from "../best.ts";
import { type Method, type MethodSetup, VERBOSITY } from "../method.ts";

export interface ParameterStudyResult {
  method: "parameter_study";
  count: number;
  /** The active variables of each point, row by row. */
  points: Float64Array;
  /** The responses at each point, row by row. */
  values: Float64Array;
  /** For each point and response, the derivatives by the active variables. Empty if there are no gradients. */
  gradients: Float64Array;
  /** Only where the responses are objectives or calibration terms. */
  best?: BestPoint;
}

/** The points of a study. They may depend on the variables, which an outer study can change. */
export interface PointPlan {
  count: number;
  pointAt(index: number, variables: readonly Variable[]): readonly number[];
  /** For each active variable, the points along which only it changes. */
  slices?(): number[][];
}

/** Beyond this, a table of points belongs in the tabular file and not on a screen. */
const MAX_PRINTED = 1000;

export function parameterStudy(
  entry: Entry,
  setup: MethodSetup,
  plan: PointPlan,
): Method<ParameterStudyResult> {
  const { count } = plan;
  const { format } = setup.study;
  const { kind, labels } = setup.problem.responses;
  const wanted = { gradients: setup.problem.responses.gradients !== undefined };
  checkSize(entry, "the study", count, setup.problem, wanted);
  return {
    async run(run) {
      const variables = activeVariables(run.problem);
      const points = new Float64Array(count * variables.length);
      for (let p = 0; p < count; p++) points.set(plan.pointAt(p, variables), p * variables.length);
      const evaluations = await evaluate(run, points, wanted);
      const result = { method: "parameter_study", count, points, ...evaluations } as const;
      if (setup.verbosity === VERBOSITY.normal) run.scope.write(tabulate(result, run.problem, format));
      return kind === "response_functions" ? result : { ...result, best: findBest(result, run.problem) };
    },
    summary: ({ best }) => (best ? describeBest(best, setup.problem, format) : ""),
    datasets: (result) => [
      labelledTable(
        "parameter_sets/continuous_variables",
        result.points,
        "variables",
        activeVariables(setup.problem).map(({ label }) => label),
      ),
      labelledTable("parameter_sets/responses", result.values, "responses", labels),
      ...(plan.slices?.() ?? []).flatMap((slice, j) => sliceDatasets(result, slice, j, setup.problem)),
    ],
    ...(kind !== "response_functions" && {
      best: ({ best }) => best as BestPoint,
      finalResults: { labels, of: ({ best }) => best?.responses ?? [] },
    }),
  };
}

function rowOf(numbers: Float64Array, index: number, count: number): number[] {
  const width = numbers.length / count;
  return Array.from(numbers.subarray(index * width, (index + 1) * width));
}

function findBest({ count, points, values }: ParameterStudyResult, problem: Problem): BestPoint {
  const { responses, linearConstraints } = problem;
  const ranges = [...responses.constraints, ...linearConstraints];
  const rank = (index: number) => {
    const row = rowOf(values, index, count);
    const linear = linearConstraints.map(({ coefficients }) =>
      dot(coefficients, rowOf(points, index, count)),
    );
    const violation = norm(excesses([...row.slice(responses.primaryCount), ...linear], ranges));
    return { objective: objectiveOf(responses, row), violation };
  };
  const index = bestOf(Array(count).keys(), rank);
  const { objective, violation } = rank(index);
  return {
    variables: fullPoint(problem, rowOf(points, index, count)),
    responses: rowOf(values, index, count),
    objective,
    feasible: violation === 0 && !Number.isNaN(objective),
    evaluation: index + 1,
  };
}

function sliceDatasets(
  { count, points, values }: ParameterStudyResult,
  slice: number[],
  j: number,
  problem: Problem,
): Dataset[] {
  const path = `variable_slices/${activeVariables(problem)[j]?.label}`;
  return [
    { path: `${path}/steps`, data: slice.map((p) => rowOf(points, p, count)[j] as number) },
    labelledTable(
      `${path}/responses`,
      slice.flatMap((p) => rowOf(values, p, count)),
      "responses",
      problem.responses.labels,
    ),
  ];
}

function tabulate({ count, points, values }: ParameterStudyResult, problem: Problem, format: Format): string {
  if (count > MAX_PRINTED)
    return `The ${count} points are not listed here; "tabular_data" writes them to a file.\n`;
  const labels = [...activeVariables(problem).map(({ label }) => label), ...problem.responses.labels];
  const line = (id: string, cells: string[]) =>
    `${id.padStart(7)} ${cells.map((cell) => cell.padStart(format.width)).join(" ")}\n`;
  const rows = Array.from({ length: count }, (_, p) => {
    const numbers = [...rowOf(points, p, count), ...rowOf(values, p, count)];
    return line(
      String(p + 1),
      numbers.map((value) => format.scientific(value)),
    );
  });
  return line("eval_id", labels) + rows.join("");
}
