/** Nodes in ascending order, with weights that sum to 1. */
export interface Rule {
  nodes: readonly number[];
  weights: readonly number[];
  /** Polynomials up to this degree are integrated exactly. */
  degree: number;
}

/**
 * One step of the recurrence of a density's orthonormal polynomials p:
 * `next.spread * p[k+1](x) = (x - centre) * p[k](x) - spread * p[k-1](x)`. The first spread is 0.
 */
export interface RecurrenceStep {
  centre: number;
  spread: number;
}

/** The value at `x` of one polynomial for each step, from degree 0 up. */
export function polynomialsAt(steps: readonly RecurrenceStep[], x: number): number[] {
  const values = [1];
  for (let k = 1; k < steps.length; k++) {
    const { centre, spread } = steps[k - 1] as RecurrenceStep;
    const sum = (x - centre) * (values[k - 1] as number) - (k > 1 ? spread * (values[k - 2] as number) : 0);
    values.push(sum / (steps[k] as RecurrenceStep).spread);
  }
  return values;
}

export function slopesAt(steps: readonly RecurrenceStep[], x: number): number[] {
  const values = polynomialsAt(steps, x);
  const slopes = [0];
  for (let k = 1; k < steps.length; k++) {
    const { centre, spread } = steps[k - 1] as RecurrenceStep;
    const sum =
      (values[k - 1] as number) + (x - centre) * (slopes[k - 1] as number) - spread * (slopes[k - 2] ?? 0);
    slopes.push(sum / (steps[k] as RecurrenceStep).spread);
  }
  return slopes;
}

/**
 * The Gauss rule with one node for each step. Its nodes are the eigenvalues of the recurrence's tridiagonal matrix.
 * Bisection finds the small ones to full relative precision, even beside others many decades larger.
 */
export function gaussRule(steps: readonly RecurrenceStep[]): Rule {
  const reach = 2 * Math.max(...steps.map(({ centre, spread }) => Math.abs(centre) + 2 * spread));
  const found = steps.map((_, index) => bisect((x) => nodesBelow(steps, x) > index, -reach, reach));
  const symmetric = steps.every(({ centre }) => centre === 0);
  const nodes = symmetric ? found.map((x, index) => (x - (found.at(-1 - index) as number)) / 2) : found;
  const weights = nodes.map(
    (x) => 1 / polynomialsAt(steps, x).reduce((sum, value) => sum + value * value, 0),
  );
  return { nodes, weights, degree: 2 * steps.length - 1 };
}

/** Sturm's count: the negative pivots of the matrix less x. */
function nodesBelow(steps: readonly RecurrenceStep[], x: number): number {
  let count = 0;
  let pivot = 1;
  for (const { centre, spread } of steps) {
    pivot = centre - x - spread * (spread / pivot) || -Number.MIN_VALUE;
    if (pivot < 0) count++;
  }
  return count;
}

/** The least number between the two at which the test holds. */
function bisect(holds: (x: number) => boolean, from: number, to: number): number {
  let low = from;
  let high = to;
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
