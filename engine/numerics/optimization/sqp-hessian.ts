import { diagonal, dot, type Matrix, plus, plusOuter, scaled, times, type Vector } from "./dense.ts";
import type { Derivatives, Point } from "./program.ts";

/** Where the last step began. */
export interface PreviousStep {
  readonly point: Point;
  readonly derivatives: Derivatives;
  readonly multipliers: Vector;
  /** Whether the step was computed with `initialHessian`. */
  readonly isInitialHessian: boolean;
}

/** The Hessian after a move. */
export function nextHessian(
  hessian: Matrix,
  previous: PreviousStep,
  point: Point,
  derivatives: Derivatives,
): Matrix {
  // Fletcher and Xu's hybrid: Gauss-Newton is the better model for as long as the squares shrink fast.
  if (derivatives.curvature && point.objective < 0.8 * previous.point.objective) {
    return derivatives.curvature.map((row, i) =>
      row.with(i, (row[i] as number) * (1 + 1e-10) || (hessian[i]?.[i] as number)),
    );
  }
  const move = plus(point.x, previous.point.x, -1);
  const change = plus(
    lagrangianGradient(derivatives, previous.multipliers),
    lagrangianGradient(previous.derivatives, previous.multipliers),
    -1,
  );
  // The first move shows the true scale of the curvature.
  const ratio = previous.isInitialHessian ? dot(move, change) / dot(move, times(hessian, move)) : 0;
  return updateHessian(ratio > 0 ? hessian.map((row) => scaled(row, ratio)) : hessian, move, change);
}

/** A diagonal Hessian to start from, which gives a first step of a tenth of the variables' magnitudes. */
export function initialHessian({ objective }: Derivatives, sizes: Vector): Matrix {
  const steepest = Math.max(...objective.map((slope, j) => Math.abs(slope) * (sizes[j] as number))) || 1;
  return diagonal(sizes.map((size) => (10 * steepest) / size ** 2));
}

/** The BFGS update, with Powell's damping, which keeps the matrix positive definite. */
function updateHessian(hessian: Matrix, move: Vector, change: Vector): Matrix {
  const expected = times(hessian, move);
  const [modelCurvature, observedCurvature] = [dot(move, expected), dot(move, change)];
  if (!(modelCurvature > 0)) return hessian;
  const damping =
    observedCurvature >= 0.2 * modelCurvature
      ? 1
      : (0.8 * modelCurvature) / (modelCurvature - observedCurvature);
  const damped = plus(scaled(change, damping), expected, 1 - damping);
  return plusOuter(plusOuter(hessian, expected, -1 / modelCurvature), damped, 1 / dot(move, damped));
}

function lagrangianGradient({ objective, constraints }: Derivatives, multipliers: Vector): Vector {
  return constraints.reduce((sum, row, i) => plus(sum, row, -(multipliers[i] as number)), objective);
}
