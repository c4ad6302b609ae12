import { StudyInputError } from "../../errors.ts";
import type { DistributionSpec } from "../distributions/index.ts";
import { specFault } from "../distributions/validate.ts";
import { Random } from "../random.ts";
import { type Basis, createAxis } from "./axis.ts";
import { MAX_GRID_POINTS, type NodeIndices, preferredOrders, TensorGrid } from "./tensor-grid.ts";

export interface GridOptions {
  /** The points of the Gauss rule in the most preferred dimension. */
  order: number;
  /** A positive weight for each variable, as `dimension_preference`. Unset: all are equal. */
  preference?: readonly number[];
  /** Whether normals and uniforms get Genz-Keister and Gauss-Patterson rules. Unset: they do not. */
  nested?: boolean;
  /** Unset: "extended". */
  basis?: Basis;
}

export interface GridPoint {
  /** In the variables' own units. */
  point: number[];
  /** Its weight in the full grid, where the weights sum to 1. */
  weight: number;
}

/** A tensor grid for expectations over independent variables. It never changes. */
export interface QuadratureGrid {
  /** The number of nodes in each dimension. */
  readonly shape: readonly number[];
  readonly size: number;
  /** Every point, with the first variable changing fastest. */
  points(): GridPoint[];
  /** The next finer grid: all orders rise by one until a rule changes. */
  increment(): QuadratureGrid;
  /** The next coarser grid. */
  decrement(): QuadratureGrid;
  /** The `count` points whose weights are largest in size, heaviest first. The grid may be of any size. */
  filter(count: number): GridPoint[];
  /** `count` different points, all equally likely. The grid may be of any size. */
  sample(count: number, seed: number): GridPoint[];
}

/** Throws a StudyInputError, as do the grid's methods, for what is invalid or past a limit. */
export function quadratureGrid(variables: readonly DistributionSpec[], options: GridOptions): QuadratureGrid {
  const { order, preference = variables.map(() => 1), nested = false, basis = "extended" } = options;
  checkInput(variables.length > 0, "a grid needs at least one variable");
  for (const [index, spec] of variables.entries())
    checkInput(!specFault(spec), `variable ${index + 1}: ${specFault(spec)}`);
  checkInput(
    Number.isInteger(order) && order >= 1,
    `"order" must be a whole number of at least 1, not ${order}`,
  );
  checkInput(
    preference.length === variables.length && preference.every((share) => share > 0 && share < Infinity),
    `"preference" needs a positive number for each of the ${variables.length} variables`,
  );
  checkInput(
    ["extended", "askey", "wiener"].includes(basis),
    `"basis" must be "extended", "askey" or "wiener"`,
  );
  const axes = variables.map((spec) => createAxis(spec, basis));
  return publicGrid(new TensorGrid(axes, preferredOrders(order, preference), nested));
}

function publicGrid(grid: TensorGrid): QuadratureGrid {
  const fault = grid.orderFault(grid.axes.map((_, index) => `variable ${index + 1}`));
  checkInput(!fault, `${fault}`);
  const list = (count: number, choose: () => Iterable<NodeIndices>): GridPoint[] => {
    const most = Math.min(grid.size, MAX_GRID_POINTS);
    checkInput(
      Number.isInteger(count) && count >= 0 && count <= most,
      `the count must be a whole number from 0 to ${most}, not ${count}`,
    );
    const { points, weights } = grid.tabulate(choose(), count);
    const width = grid.axes.length;
    return Array.from(weights, (weight, row) => ({
      point: [...points.subarray(row * width, (row + 1) * width)],
      weight,
    }));
  };
  return {
    shape: grid.shape,
    size: grid.size,
    points() {
      checkInput(!grid.sizeFault(), `${grid.sizeFault()}`);
      return list(grid.size, () => grid);
    },
    increment: () => publicGrid(grid.step(1)),
    decrement() {
      checkInput(grid.size > 1, "a grid of one point cannot be decremented");
      return publicGrid(grid.step(-1));
    },
    filter: (count) => list(count, () => heaviest(grid, count)),
    sample(count, seed) {
      checkInput(Number.isSafeInteger(seed), `the seed must be a whole number, not ${seed}`);
      return list(count, () => distinct(grid.shape, count, new Random(seed)));
    },
  };
}

/** Weights are products, so the heaviest points extend the heaviest of the dimensions before. */
function heaviest({ rules }: TensorGrid, count: number): NodeIndices[] {
  const byWeight = (a: { size: number }, b: { size: number }): number => b.size - a.size;
  let best = [{ indices: [] as number[], size: 1 }];
  for (const { weights } of rules) {
    const nodes = weights.map((weight, index) => ({ index, size: Math.abs(weight) })).sort(byWeight);
    // The product of the i-th and the j-th heaviest has at least i * j - 1 others ahead of it.
    best = nodes
      .flatMap((node, rank) =>
        best
          .slice(0, Math.floor(count / (rank + 1)))
          .map(({ indices, size }) => ({ indices: [...indices, node.index], size: size * node.size })),
      )
      .sort(byWeight)
      .slice(0, count);
  }
  return best.map(({ indices }) => indices);
}

function distinct(shape: readonly number[], count: number, random: Random): Iterable<NodeIndices> {
  const found = new Map<string, NodeIndices>();
  while (found.size < count) {
    const indices = shape.map((nodes) => random.below(nodes));
    found.set(indices.join(), indices);
  }
  return found.values();
}

function checkInput(condition: boolean, fault: string): void {
  if (!condition) throw new StudyInputError(fault);
}
