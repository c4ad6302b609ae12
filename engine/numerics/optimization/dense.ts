// The little dense linear algebra that the optimisers need, on plain arrays.

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] as number) * (b[i] as number);
  return sum;
}

export const norm = (a: Vector) => Math.sqrt(dot(a, a));
export const maxAbs = (a: Vector) => a.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const scaled = (a: Vector, factor: number) => a.map((value) => value * factor);
export const times = (matrix: Matrix, a: Vector) => matrix.map((row) => dot(row, a));
export const unit = (size: number, index: number) =>
  Array.from({ length: size }, (_, i) => Number(i === index));
export const diagonal = (entries: Vector) =>
  entries.map((entry, i) => scaled(unit(entries.length, i), entry));
export const clamp = (value: number, lower: number, upper: number) => Math.min(Math.max(value, lower), upper);

/** `a + factor * b`. */
export function plus(a: Vector, b: Vector, factor = 1): number[] {
  return a.map((value, i) => value + factor * (b[i] as number));
}

/** `matrix + factor * a * a'`. */
export function plusOuter(matrix: Matrix, a: Vector, factor: number): number[][] {
  return matrix.map((row, i) => plus(row, a, factor * (a[i] as number)));
}

/** The rows of `L`, each up to the diagonal, where `L L'` is the matrix. Nothing if it is not positive definite. */
export function cholesky(matrix: Matrix): Matrix | undefined {
  const rows: number[][] = [];
  for (const [i, given] of matrix.entries()) {
    const row = solveLower(rows, given);
    const pivot = (given[i] as number) - dot(row, row);
    if (!(pivot > 0 && pivot < Infinity)) return undefined;
    rows.push([...row, Math.sqrt(pivot)]);
  }
  return rows;
}

/** Solves `L x = b`. */
export function solveLower(rows: Matrix, b: Vector): number[] {
  const x: number[] = [];
  for (const [i, row] of rows.entries()) x.push(((b[i] as number) - dot(x, row)) / (row[i] as number));
  return x;
}

/** Solves `L' x = b`. */
export function solveUpper(rows: Matrix, b: Vector): number[] {
  const x = [...b];
  for (let i = rows.length - 1; i >= 0; i--) {
    const row = rows[i] as Vector;
    const value = (x[i] as number) / (row[i] as number);
    x[i] = value;
    for (let j = 0; j < i; j++) x[j] = (x[j] as number) - value * (row[j] as number);
  }
  return x;
}

/** An orthonormal basis of the vectors added so far: a QR factorisation that grows by columns. */
export class Span {
  readonly #basis: Vector[] = [];
  readonly #triangle: Vector[] = [];

  constructor(vectors: Matrix = []) {
    for (const vector of vectors) this.add(vector);
  }

  /** The vector must not lie in the span. */
  add(vector: Vector): void {
    const { along, rest } = this.#project(vector);
    const length = norm(rest);
    this.#basis.push(scaled(rest, 1 / length));
    this.#triangle.push([...along, length]);
  }

  /** The least-squares combination of the added vectors, and what it leaves over. */
  fit(vector: Vector): { coefficients: number[]; rest: Vector } {
    const { along, rest } = this.#project(vector);
    return { coefficients: solveUpper(this.#triangle, along), rest };
  }

  #project(vector: Vector) {
    const rest = [...vector];
    const along = this.#basis.map(() => 0);
    // The second pass of Gram-Schmidt removes what rounding left in the first.
    for (let pass = 0; pass < 2; pass++) {
      this.#basis.forEach((axis, k) => {
        const share = dot(axis, rest);
        along[k] = (along[k] as number) + share;
        for (let i = 0; i < rest.length; i++) rest[i] = (rest[i] as number) - share * (axis[i] as number);
      });
    }
    return { along, rest };
  }
}
