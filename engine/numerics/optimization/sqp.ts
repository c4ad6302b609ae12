import { type Matrix, norm, scaled } from "./dense.ts";
import { LineSearch } from "./line-search.ts";
import {
  bestOf,
  type Derivatives,
  excesses,
  isFinitePoint,
  isWithin,
  type Outcome,
  type Point,
  type Range,
  type SmoothProgram,
  type Stop,
} from "./program.ts";
import { initialHessian, nextHessian, type PreviousStep } from "./sqp-hessian.ts";
import { stepFrom } from "./sqp-step.ts";

export interface SqpSettings {
  readonly maxIterations: number;
  /** It has converged when it expects to gain no more than this share of the objective. */
  readonly convergenceTolerance: number;
  readonly constraintTolerance: number;
}

/** A relative test never ends at an optimum of zero, so this share of the first objective counts as nothing. */
const NEGLIGIBLE = 1e-20;

/**
 * Sequential quadratic programming: a BFGS model of the Lagrangian, and a line search on the exact L1 penalty
 * function with a second-order correction. It finds a local minimum.
 */
export async function sqp<P extends Point>(
  program: SmoothProgram<P>,
  settings: SqpSettings,
): Promise<Outcome<P>> {
  const { start, bounds, ranges } = program;
  const isFeasible = (candidate: Point) =>
    isFinitePoint(candidate) &&
    ranges.every((range, i) =>
      isWithin(candidate.constraints[i] as number, range, settings.constraintTolerance),
    );
  const rank = (candidate: Point) => ({
    objective: candidate.objective,
    violation: isFeasible(candidate) ? 0 : norm(excesses(candidate.constraints, ranges)),
  });

  let point = (await program.evaluate([start]))[0] as P;
  let best = point;
  let iterations = 0;
  const finish = (stop: Stop): Outcome<P> => {
    const final = stop === "converged" ? point : best;
    return { point: final, feasible: isFeasible(final), stop, iterations };
  };
  if (!isFinitePoint(point)) return finish("not_finite");
  const initialMagnitude = Math.abs(point.objective);
  let penalties = ranges.map(() => 0);
  let derivatives: Derivatives | undefined;
  let hessian: Matrix | undefined;
  let previous: PreviousStep | undefined;
  // An updated Hessian can signal convergence too early, so the search then restarts from an initial one. This is the
  // objective at that restart: if it gains no more than the tolerance, convergence is confirmed.
  let objectiveToConfirm = Infinity;

  while (iterations < settings.maxIterations) {
    derivatives ??= await program.differentiate(point);
    if (!derivatives) return finish("max_function_evaluations");
    if (![derivatives.objective, ...derivatives.constraints].flat().every(Number.isFinite))
      return finish("not_finite");
    const sizes = point.x.map((value, j) => {
      const { lower, upper } = bounds[j] as Range;
      return Math.min(upper - lower, Math.max(Math.abs(start[j] as number), Math.abs(value), 1)) || 1;
    });
    const isInitialHessian = !hessian;
    if (!hessian) hessian = initialHessian(derivatives, sizes);
    else if (previous) hessian = nextHessian(hessian, previous, point, derivatives);
    const model = { x: point.x, constraints: point.constraints, derivatives, hessian, sizes };
    const negligibleGain =
      settings.convergenceTolerance * Math.abs(point.objective) + NEGLIGIBLE * initialMagnitude;
    const solution = stepFrom(model, program);
    let seemsConverged = false;
    previous = undefined;
    if (solution) {
      const { step, multipliers, relaxed } = solution;
      // Powell's rule: above the multipliers, as an exact penalty must be, yet free to come down again.
      penalties = multipliers
        .map(Math.abs)
        .map((value, i) => Math.max(1.5 * value, ((penalties[i] as number) + value) / 2));
      const search = new LineSearch(program, model, step, penalties);
      seemsConverged = isFeasible(point) && search.gain <= negligibleGain;
      const next = await search.run(point, seemsConverged);
      if (next === "out_of_evaluations") return finish("max_function_evaluations");
      if (next) {
        // The multipliers of a relaxed step come from its artificial costs, and would distort the Hessian.
        previous = {
          point,
          derivatives,
          multipliers: relaxed ? scaled(multipliers, 0) : multipliers,
          isInitialHessian,
        };
        point = next;
        derivatives = undefined;
        best = bestOf([best, point], rank);
        iterations++;
        if (!seemsConverged || !isFeasible(point)) continue;
      }
    }

    // No useful step is left. Try better derivatives, then an initial Hessian, before stopping.
    previous = undefined;
    const confirmed = isFeasible(point) && objectiveToConfirm - point.objective <= negligibleGain;
    const isZero = isFeasible(point) && Math.abs(point.objective) <= Number.EPSILON * initialMagnitude;
    if (program.improveAccuracy?.()) derivatives = undefined;
    else if (confirmed || (isInitialHessian && (seemsConverged || isZero))) return finish("converged");
    else if (isInitialHessian) return finish("stalled");
    else {
      hessian = undefined;
      objectiveToConfirm = seemsConverged ? point.objective : Infinity;
    }
  }
  return finish("max_iterations");
}
