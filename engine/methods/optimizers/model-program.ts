import {
  diagonal,
  dot,
  type Matrix,
  plus,
  plusOuter,
  type Vector,
} from "../../numerics/optimization/dense.ts";
import type { Derivatives, Point, SmoothProgram } from "../../numerics/optimization/program.ts";
import { evaluate, gradientsAt } from "../../problem/evaluate.ts";
import { activeVariables, fullPoint } from "../../problem/problem.ts";
import { multipliersOf, objectiveOf } from "../best.ts";
import type { Run } from "../method.ts";

export interface ModelPoint extends Point {
  readonly responses: number[];
  /** Set if the gradients were evaluated together with the values. */
  readonly gradients: Matrix | undefined;
  readonly evaluation: number;
}

/** A problem as the optimisers see it: one objective, and the nonlinear and linear constraints alike. */
export function modelProgram(run: Run, budget: number, usesGradients: boolean): SmoothProgram<ModelPoint> {
  const { responses, linearConstraints } = run.problem;
  const { primaryCount, labels } = responses;
  const variables = activeVariables(run.problem);
  const width = variables.length;
  const normals = linearConstraints.map(({ coefficients }) => coefficients);
  // A simulation gives analytic gradients at little extra cost, and asking later would run it twice.
  const gradientsWithValues = usesGradients && responses.gradients?.includes("numerical") === false;
  let { differences } = run.problem;
  let evaluationsUsed = 0;
  let pointCount = 0;

  return {
    start: variables.map(({ initial }) => initial),
    bounds: variables.map(({ lower, upper, initial }) => ({
      lower: Math.min(lower, initial),
      upper: Math.max(upper, initial),
    })),
    ranges: [...responses.constraints, ...linearConstraints],

    async evaluate(wanted) {
      const points = wanted.slice(0, budget - evaluationsUsed);
      evaluationsUsed += points.length;
      const { values, gradients } = await evaluate(run, points.flat(), { gradients: gradientsWithValues });
      return points.map((x, p) => {
        const row = Array.from(values.subarray(p * labels.length, (p + 1) * labels.length));
        const gradientOf = (i: number) =>
          Array.from(gradients.subarray((p * row.length + i) * width).subarray(0, width));
        return {
          x,
          objective: objectiveOf(responses, row),
          constraints: [...row.slice(primaryCount), ...normals.map((normal) => dot(normal, x))],
          responses: row,
          gradients: gradientsWithValues ? row.map((_, i) => gradientOf(i)) : undefined,
          evaluation: ++pointCount,
        };
      });
    },

    async differentiate(point) {
      if (point.gradients) return derivativesFrom(point, point.gradients);
      const problem = { ...run.problem, differences };
      const plan = gradientsAt(problem, fullPoint(problem, point.x), point.responses);
      if (evaluationsUsed + plan.cost > budget) return undefined;
      evaluationsUsed += plan.cost;
      return derivativesFrom(point, await plan.run(run.scope));
    },

    improveAccuracy() {
      if (!differences || differences.central) return false;
      differences = { ...differences, central: true };
      return true;
    },
  };

  function derivativesFrom(point: ModelPoint, gradients: Matrix): Derivatives {
    const squares = responses.kind === "calibration_terms";
    let objective: Vector = variables.map(() => 0);
    let curvature = squares ? diagonal(objective) : undefined;
    multipliersOf(responses).forEach((weight, i) => {
      const gradient = gradients[i] as Vector;
      objective = plus(objective, gradient, squares ? 2 * weight * (point.responses[i] as number) : weight);
      curvature &&= plusOuter(curvature, gradient, 2 * weight);
    });
    return { objective, constraints: [...gradients.slice(primaryCount), ...normals], curvature };
  }
}
