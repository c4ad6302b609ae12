import type { Axis } from "./axis.ts";
import { signedNorms } from "./families.ts";
import { polynomialsAt, type RecurrenceStep, type Rule, slopesAt } from "./gauss.ts";
import { multiIndices, type TensorGrid } from "./tensor-grid.ts";

type Matrix = readonly (readonly number[])[];

/**
 * The products of one orthonormal polynomial for each dimension, up to the degrees that a grid can resolve.
 * An expansion is a list of their coefficients, with the first dimension's degree changing fastest.
 */
export class ChaosBasis {
  /** The number of polynomials in each dimension. */
  readonly shape: readonly number[];
  readonly #steps: readonly RecurrenceStep[][];
  readonly #projections: readonly Matrix[];

  constructor(readonly grid: TensorGrid) {
    // The rule must integrate the square of each polynomial exactly.
    this.shape = grid.rules.map(({ degree }) => (degree + 1) / 2);
    this.#steps = grid.axes.map(({ family }, dimension) => family.steps(this.shape[dimension] as number));
    this.#projections = this.#steps.map((steps, dimension) => {
      const { nodes, weights } = grid.rules[dimension] as Rule;
      const weighted = nodes.map((u, node) =>
        polynomialsAt(steps, u).map((p) => p * (weights[node] as number)),
      );
      return steps.map((_, degree) => weighted.map((row) => row[degree] as number));
    });
  }

  /** Each term's degree in every dimension. */
  degrees(): Iterable<number[]> {
    return multiIndices(this.shape);
  }

  /** For each term, the norm of the product of textbook polynomials, with the sign of its leading coefficient. */
  norms(): Float64Array {
    const columns = this.grid.axes.map(({ family }, dimension) =>
      signedNorms(family, this.shape[dimension] as number).map((norm) => [norm]),
    );
    return transform(Float64Array.of(1), columns);
  }

  /** The expansion of a function with these values on the grid. */
  project(values: Float64Array): Float64Array {
    // Subtract the value at the point of largest weight. A constant then projects to exact zeros, and a large mean
    // does not swamp the other coefficients with its rounding.
    const heaviest = this.grid.rules.reduceRight(
      (index, { weights }) => index * weights.length + weights.indexOf(Math.max(...weights)),
      0,
    );
    const offset = values[heaviest] as number;
    const coefficients = transform(
      values.map((value) => value - offset),
      this.#projections,
    );
    (coefficients[0] as number) += offset;
    return coefficients;
  }

  /** The expansion in the remaining dimensions, once those that `point` defines are fixed there. */
  restrict(coefficients: Float64Array, point: readonly (number | undefined)[]): Float64Array {
    const matrices = this.#steps.map((steps, dimension) => {
      const u = point[dimension];
      return u === undefined ? identity(steps.length) : [polynomialsAt(steps, u)];
    });
    return transform(coefficients, matrices);
  }

  /** The expansion's value at a point of the standard variables. */
  value(coefficients: Float64Array, point: readonly number[]): number {
    return this.restrict(coefficients, point)[0] as number;
  }

  /** The expansion's derivatives by the real variables, at a point of the standard ones. */
  gradient(coefficients: Float64Array, point: readonly number[]): number[] {
    return this.grid.axes.map(({ slope }: Axis, wanted) => {
      const rows = this.#steps.map((steps, dimension) => [
        (dimension === wanted ? slopesAt : polynomialsAt)(steps, point[dimension] as number),
      ]);
      return slope * (transform(coefficients, rows)[0] as number);
    });
  }
}

/** The covariance of two functions, from their expansions. */
export function covariance(a: Float64Array, b: Float64Array): number {
  return a.reduce((sum, coefficient, term) => (term === 0 ? 0 : sum + coefficient * (b[term] as number)), 0);
}

/**
 * Multiplies each dimension of a tensor by its matrix, which costs far less than their Kronecker product would.
 * Each pass consumes the fastest dimension and makes its result the slowest, so all end in their first order.
 */
function transform(tensor: Float64Array, matrices: readonly Matrix[]): Float64Array {
  let input = tensor;
  for (const matrix of matrices) {
    const width = (matrix[0] as number[]).length;
    const output = new Float64Array((input.length / width) * matrix.length);
    let filled = 0;
    for (const row of matrix) {
      for (let start = 0; start < input.length; start += width) {
        let sum = 0;
        for (let k = 0; k < width; k++) sum += (row[k] as number) * (input[start + k] as number);
        output[filled++] = sum;
      }
    }
    input = output;
  }
  return input;
}

function identity(size: number): Matrix {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => Number(row === column)),
  );
}
