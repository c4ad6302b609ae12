import {
  cholesky,
  dot,
  type Matrix,
  norm,
  plus,
  Span,
  scaled,
  solveLower,
  solveUpper,
  type Vector,
} from "./dense.ts";
import type { Range } from "./program.ts";

/** The product of `normal` and the step must lie in the range. */
export interface ConstraintRow extends Range {
  readonly normal: Vector;
}

export interface QuadraticSolution {
  step: number[];
  /** One for each row: positive at its lower end, negative at its upper end, and otherwise 0. */
  multipliers: number[];
}

/** A unit normal closer than this to the span of the active ones depends on them. */
const DEPENDENT = 1e-11;
const ROUNDING = 1e-14;

/**
 * Minimises `gradient' d + d' hessian d / 2` subject to the rows, by Goldfarb and Idnani's dual method: start at the
 * free minimum, and enforce the most violated row until none is left. Gives nothing if the rows contradict each
 * other or the Hessian is not positive definite.
 */
export function solveQuadratic(
  hessian: Matrix,
  gradient: Vector,
  rows: readonly ConstraintRow[],
): QuadraticSolution | undefined {
  const factor = cholesky(hessian);
  if (!factor) return undefined;
  // In the coordinates L'd the Hessian is the identity, and each row becomes two half-spaces with unit normals.
  const sides = rows.flatMap(({ normal, lower, upper }, row) => {
    const transformed = solveLower(factor, normal);
    const length = norm(transformed) || 1;
    return [1 / length, -1 / length]
      .map((scale) => ({
        row,
        scale,
        normal: scaled(transformed, scale),
        least: scale * (scale > 0 ? lower : upper),
        multiplier: 0,
      }))
      .filter(({ least }) => least > -Infinity);
  });
  let position = scaled(solveLower(factor, gradient), -1);
  const startNorm = norm(position);
  let active: typeof sides = [];
  let span = new Span();
  const shortfall = (side: (typeof sides)[number]) => side.least - dot(side.normal, position);

  for (let iteration = 0; iteration < 50 + 10 * sides.length; iteration++) {
    const activeRows = new Set(active.map(({ row }) => row));
    let worst: (typeof sides)[number] | undefined;
    let worstShortfall = ROUNDING * (startNorm + norm(position));
    for (const side of sides) {
      if (!activeRows.has(side.row) && shortfall(side) > worstShortfall) {
        worst = side;
        worstShortfall = shortfall(side);
      }
    }
    if (!worst) {
      const multipliers = rows.map(() => 0);
      for (const { row, multiplier, scale } of active) multipliers[row] = multiplier * scale;
      return { step: solveUpper(factor, position), multipliers };
    }
    worst.multiplier = 0;
    for (;;) {
      const { coefficients, rest } = span.fit(worst.normal);
      const full = norm(rest) > DEPENDENT ? shortfall(worst) / dot(rest, rest) : Infinity;
      const limits = coefficients.map((share, k) =>
        share > DEPENDENT ? (active[k]?.multiplier as number) / share : Infinity,
      );
      const length = Math.min(full, ...limits);
      if (!(length < Infinity)) return undefined;
      if (full < Infinity) position = plus(position, rest, length);
      active.forEach((side, k) => (side.multiplier -= length * (coefficients[k] as number)));
      worst.multiplier += length;
      if (length === full) break;
      // An active row's multiplier reached zero first, so that row leaves the active set.
      active = active.toSpliced(limits.indexOf(length), 1);
      span = new Span(active.map(({ normal }) => normal));
    }
    active.push(worst);
    span.add(worst.normal);
  }
  return undefined;
}
