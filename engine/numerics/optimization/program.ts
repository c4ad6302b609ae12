import type { Matrix, Vector } from "./dense.ts";

/** The interval that a value must lie in. For an equality, the ends are equal. */
export interface Range {
  readonly lower: number;
  readonly upper: number;
}

export interface Point {
  readonly x: Vector;
  readonly objective: number;
  readonly constraints: Vector;
}

export interface Derivatives {
  readonly objective: Vector;
  readonly constraints: Matrix;
  /** An estimate of the objective's Hessian, such as Gauss and Newton's for a sum of squares. */
  readonly curvature?: Matrix;
}

/** A nonlinear program: minimise the objective within the bounds, with each constraint in its range. */
export interface Program<P extends Point = Point> {
  readonly start: Vector;
  /** No point outside them is evaluated. */
  readonly bounds: readonly Range[];
  readonly ranges: readonly Range[];
  /** May answer only the first points, or none, when the budget of evaluations runs out. */
  evaluate(points: Matrix): Promise<P[]>;
}

export interface SmoothProgram<P extends Point = Point> extends Program<P> {
  /** Nothing when the budget has run out. */
  differentiate(point: P): Promise<Derivatives | undefined>;
  /** Makes later derivatives more accurate, as by central differences. Returns false if it cannot. */
  improveAccuracy?(): boolean;
}

/**
 * Why an optimiser stopped. `stalled`: no step improves the point, though the test of convergence is not met.
 * `not_finite`: a response or gradient that it needed was NaN or infinite.
 */
export type Stop = "converged" | "stalled" | "max_iterations" | "max_function_evaluations" | "not_finite";

export interface Outcome<P extends Point> {
  point: P;
  feasible: boolean;
  stop: Stop;
  iterations: number;
}

/** How far a value lies outside its range. NaN stays NaN. */
export function excess(value: number, { lower, upper }: Range): number {
  return value >= lower && value <= upper ? 0 : Math.max(lower - value, value - upper);
}

export function excesses(values: Vector, ranges: readonly Range[]): number[] {
  return ranges.map((range, i) => excess(values[i] as number, range));
}

/** The tolerance is absolute, or relative to a bound whose magnitude is above 1. */
export function isWithin(value: number, range: Range, tolerance: number): boolean {
  const bound = value < range.lower ? range.lower : value > range.upper ? range.upper : 0;
  return excess(value, range) <= tolerance * Math.max(1, Math.abs(bound));
}

export function isFinitePoint({ objective, constraints }: Point): boolean {
  return Number.isFinite(objective) && constraints.every(Number.isFinite);
}

/** The first item of least objective among those of least violation. One with a NaN wins only if all have one. */
export function bestOf<T>(
  items: Iterable<T>,
  rank: (item: T) => { violation: number; objective: number },
): T {
  let best: { item: T; violation: number; objective: number } | undefined;
  for (const item of items) {
    let { violation, objective } = rank(item);
    if (Number.isNaN(violation + objective)) violation = objective = Infinity;
    if (!best || violation < best.violation || (violation === best.violation && objective < best.objective)) {
      best = { item, violation, objective };
    }
  }
  return best?.item as T;
}
