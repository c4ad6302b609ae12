import type { Dataset } from "../output/dataset.ts";
import type { Format } from "../output/format.ts";
import type { Problem } from "../problem/problem.ts";
import type { Responses } from "../problem/responses.ts";

/** The best point that a method found. */
export interface BestPoint {
  /** All variables, active or not. */
  variables: number[];
  /** All responses as the model gave them, without weights. */
  responses: number[];
  /** The weighted sum of the objectives, with maximised ones negated, or of the squared calibration terms. */
  objective: number;
  /** Whether it meets the constraints. If no point did, the best is the one that violates them least. */
  feasible: boolean;
  /** Which of the method's points it was, counted from 1 as in tabular data. */
  evaluation: number;
}

/** What each primary response, or its square, is multiplied by in the quantity that is minimised. */
export function multipliersOf({ kind, weights, signs }: Responses): number[] {
  const defaultWeight = kind === "calibration_terms" ? 1 : 1 / signs.length;
  return signs.map((sign, i) => sign * (weights?.[i] ?? defaultWeight));
}

export function objectiveOf(responses: Responses, values: readonly number[]): number {
  const power = responses.kind === "calibration_terms" ? 2 : 1;
  return multipliersOf(responses).reduce(
    (sum, factor, i) => sum + factor * (values[i] as number) ** power,
    0,
  );
}

export function describeBest(best: BestPoint, { variables, responses }: Problem, format: Format): string {
  const primary = best.responses.slice(0, responses.primaryCount);
  const section = (title: string, values: number[], labels?: string[]) =>
    values.length === 0 ? "" : `<<<<< Best ${title.padEnd(19)} =\n${format.list(values, labels)}`;
  const norm = (squares: number) =>
    `<<<<< Best residual norm = ${format.column(Math.sqrt(squares))}; 0.5 * norm^2 = ${format.column(squares / 2)}\n`;
  const squares = responses.kind === "calibration_terms";
  const whyInfeasible = best.responses.every(Number.isFinite)
    ? "No point met the constraints; this one violates them least"
    : "No point had finite responses";
  return [
    section(
      "parameters",
      best.variables,
      variables.map(({ label }) => label),
    ),
    section(squares ? "residual terms" : `objective function${primary.length > 1 ? "s" : ""}`, primary),
    squares ? norm(best.objective) : "",
    section("constraint values", best.responses.slice(responses.primaryCount)),
    `<<<<< Best evaluation ID: ${best.evaluation}\n`,
    best.feasible ? "" : `${whyInfeasible}.\n`,
  ].join("");
}

export function bestDatasets(best: BestPoint, { variables, responses }: Problem): Dataset[] {
  const { kind, labels, primaryCount } = responses;
  const list = (path: string, data: number[], name: string, items: string[]): Dataset[] =>
    data.length === 0 ? [] : [{ path, data, scales: [{ dimension: 0, name, items }] }];
  const squares = kind === "calibration_terms";
  return [
    ...list(
      "best_parameters/continuous",
      best.variables,
      "variables",
      variables.map(({ label }) => label),
    ),
    ...list(
      squares ? "best_residuals" : "best_objective_functions",
      best.responses.slice(0, primaryCount),
      "responses",
      labels.slice(0, primaryCount),
    ),
    ...(squares ? [{ path: "best_norm", data: [Math.sqrt(best.objective)], shape: [] }] : []),
    ...list(
      "best_constraints",
      best.responses.slice(primaryCount),
      "nonlinear_constraints",
      labels.slice(primaryCount),
    ),
  ];
}
