import { diagonal, dot, type Matrix, times, unit, type Vector } from "./dense.ts";
import { type Derivatives, excess, type Program, type Range } from "./program.ts";
import { type ConstraintRow, type QuadraticSolution, solveQuadratic } from "./quadratic-program.ts";

/** A quadratic model of a program around `x`. */
export interface LocalModel {
  readonly x: Vector;
  readonly constraints: Vector;
  readonly derivatives: Derivatives;
  readonly hessian: Matrix;
  /** A typical magnitude of each variable. */
  readonly sizes: Vector;
}

export interface SqpStep extends QuadraticSolution {
  /** The linearised constraints could not all be met, so the step only lessens their violation. */
  relaxed: boolean;
}

/** A step may be this many times a variable's magnitude, so that a poor model cannot move it too far. */
const MAX_RELATIVE_STEP = 10;
/** How much more a violated constraint counts than the objective, when not all can be met. */
const RELAXATION_COST = 1e4;

/** The step that minimises the model, with a multiplier for each constraint. */
export function stepFrom(
  model: LocalModel,
  { bounds, ranges }: Pick<Program, "bounds" | "ranges">,
): SqpStep | undefined {
  const { x, constraints, derivatives, hessian, sizes } = model;
  const shifted = ({ lower, upper }: Range, by: number) => ({ lower: lower - by, upper: upper - by });
  const rows: ConstraintRow[] = [
    ...ranges.map((range, i) => ({
      normal: derivatives.constraints[i] as Vector,
      ...shifted(range, constraints[i] as number),
    })),
    ...bounds.map((range, j) => {
      const { lower, upper } = shifted(range, x[j] as number);
      const longest = MAX_RELATIVE_STEP * (sizes[j] as number);
      return { normal: unit(x.length, j), lower: Math.max(lower, -longest), upper: Math.min(upper, longest) };
    }),
  ];
  const exact = solveQuadratic(hessian, derivatives.objective, rows);
  const solution = exact ?? solveRelaxed(model, rows);
  if (!solution) return undefined;
  const { step, multipliers } = solution;
  return { step: step.slice(0, x.length), multipliers: multipliers.slice(0, ranges.length), relaxed: !exact };
}

/** Gives each violated row one more unknown: the share of its violation that may remain, at a high price. */
function solveRelaxed(
  { derivatives, hessian, sizes }: LocalModel,
  rows: ConstraintRow[],
): QuadraticSolution | undefined {
  const violated = rows.filter((row) => excess(0, row) > 0);
  const zeros = violated.map(() => 0);
  const scale = dot(derivatives.objective.map(Math.abs), sizes) + dot(sizes, times(hessian, sizes));
  const costs = violated.map(() => RELAXATION_COST * scale);
  const origin = sizes.map(() => 0);
  const widened = rows.map((row) => {
    const gap = row.lower > 0 ? row.lower : row.upper;
    return { ...row, normal: [...row.normal, ...violated.map((other) => (other === row ? gap : 0))] };
  });
  const shares = violated.map((_, k) => ({
    normal: [...origin, ...unit(zeros.length, k)],
    lower: 0,
    upper: 1,
  }));
  return solveQuadratic(
    [...hessian.map((row) => [...row, ...zeros]), ...diagonal(costs).map((row) => [...origin, ...row])],
    [...derivatives.objective, ...costs],
    [...widened, ...shares],
  );
}
