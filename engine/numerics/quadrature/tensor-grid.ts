import type { Axis } from "./axis.ts";
import { gaussRule, type Rule } from "./gauss.ts";

export const MAX_GRID_POINTS = 1_000_000;

/** A point of a grid: the place of its node in each dimension's rule. */
export type NodeIndices = readonly number[];

/**
 * The order of each dimension: `order` points along the most preferred dimension, and fewer in proportion along the rest.
 * As in Dakota, the order is raised until the least preferred dimension has a point.
 */
export function preferredOrders(order: number, preference: readonly number[]): number[] {
  const most = Math.max(...preference);
  // A ratio such as 0.3 / 0.1 must not lose a point to rounding.
  const slack = 1e-9;
  const top = Math.max(order, Math.ceil(most / Math.min(...preference) - slack));
  return preference.map((share) => Math.max(1, Math.floor((top * share) / most + slack)));
}

/** The product of one rule for each dimension. Nothing is computed until it is asked for, so any size can be probed. */
export class TensorGrid {
  /** The Gauss order that each dimension's rule must match in degree. */
  readonly orders: readonly number[];
  #rules: Rule[] | undefined;

  /** @param level Added to every one of `baseOrders`. */
  constructor(
    readonly axes: readonly Axis[],
    private readonly baseOrders: readonly number[],
    private readonly nested: boolean,
    private readonly level = 0,
  ) {
    this.orders = baseOrders.map((order) => Math.max(1, order + level));
  }

  /** The number of nodes in each dimension. */
  get shape(): number[] {
    return this.orders.map((order, dimension) => this.#nestedRule(dimension)?.nodes.length ?? order);
  }

  get size(): number {
    return this.shape.reduce((product, count) => product * count, 1);
  }

  get rules(): readonly Rule[] {
    this.#rules ??= this.axes.map(
      ({ family }, dimension) =>
        this.#nestedRule(dimension) ?? gaussRule(family.steps(this.orders[dimension] as number)),
    );
    return this.#rules;
  }

  /** Why no rule of the wanted order exists for some variable, if so. */
  orderFault(names: readonly string[]): string | undefined {
    for (const [dimension, { family }] of this.axes.entries()) {
      const last = this.nested ? family.nested?.at(-1) : undefined;
      const limit = last ? (last.degree + 1) / 2 : family.maxOrder;
      const order = this.orders[dimension] as number;
      if (order > limit) {
        return `${names[dimension]} needs order ${order}, and its ${last ? "nested" : "Gauss"} rules end at order ${limit}`;
      }
    }
    return undefined;
  }

  /** Why the points are too many to list, if so. */
  sizeFault(): string | undefined {
    if (this.size <= MAX_GRID_POINTS) return undefined;
    const digits = this.shape.reduce((sum, count) => sum + Math.log10(count), 0);
    const size = digits < 15 ? this.size.toLocaleString("en-US") : `about 10^${Math.round(digits)}`;
    return `the grid has ${size} points; the limit is ${MAX_GRID_POINTS.toLocaleString("en-US")}`;
  }

  /** Raises or lowers every order until the points change: one nested rule serves several orders. */
  step(direction: 1 | -1): TensorGrid {
    const next = new TensorGrid(this.axes, this.baseOrders, this.nested, this.level + direction);
    const stuck = next.orders.every((order, dimension) => order === this.orders[dimension]);
    return !stuck && next.shape.join() === this.shape.join() ? next.step(direction) : next;
  }

  /** Every point, with the first dimension changing fastest. */
  *[Symbol.iterator](): Generator<NodeIndices> {
    yield* multiIndices(this.shape);
  }

  /** These `count` points in the variables' own units, row by row, and their weights. */
  tabulate(chosen: Iterable<NodeIndices>, count: number): { points: Float64Array; weights: Float64Array } {
    const rules = this.rules.map(({ nodes, weights }, dimension) => {
      return { nodes: nodes.map((u) => (this.axes[dimension] as Axis).toVariable(u)), weights };
    });
    const points = new Float64Array(count * rules.length);
    const weights = new Float64Array(count).fill(1);
    let row = 0;
    for (const indices of chosen) {
      for (const [dimension, rule] of rules.entries()) {
        points[row * rules.length + dimension] = rule.nodes[indices[dimension] as number] as number;
        (weights[row] as number) *= rule.weights[indices[dimension] as number] as number;
      }
      row++;
    }
    return { points, weights };
  }

  #nestedRule(dimension: number): Rule | undefined {
    const wanted = 2 * (this.orders[dimension] as number) - 1;
    return this.nested
      ? this.axes[dimension]?.family.nested?.find(({ degree }) => degree >= wanted)
      : undefined;
  }
}

/** Every list of indices below `shape`, with the first changing fastest. */
export function* multiIndices(shape: readonly number[]): Generator<number[]> {
  const indices = shape.map(() => 0);
  for (;;) {
    yield [...indices];
    const dimension = indices.findIndex((index, at) => index + 1 < (shape[at] as number));
    if (dimension < 0) return;
    indices.fill(0, 0, dimension);
    (indices[dimension] as number)++;
  }
}
