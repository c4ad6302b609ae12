// One side of a match: its variables with the points and cells in the order, and by the numbers, that both sides share.
import type { Dataset, Mesh, MeshAxis, MeshNumbers, SetAxis, Values, Variable } from "../dataset.ts";
import { checkUnpackedSize, countOf, SLICE_VALUES } from "../limits.ts";
import { newValues, widthOf } from "../values.ts";
import type { Over } from "./two-meshes.ts";

export interface Ordering {
  /** Its points and cells in the shared order. One that the other side has in several pieces comes several times. */
  order: Record<Over, Uint32Array>;
  /** For each of them, the baseline's number. */
  numbers: Record<Over, Uint32Array>;
}

/** The first point or cell that a variable has values for, and how many it has. */
export function rangeOf(
  { shape }: Variable,
  { first = 0, axis, runs }: MeshAxis,
): [first: number, count: number] {
  return [first, runs ? runs().length - 1 : (shape[axis] as number)];
}

export function reordered(dataset: Dataset, mesh: Mesh, ordering: Ordering, file: string): Dataset {
  const side = new Side(dataset, mesh, ordering, file);
  return { ...dataset, variables: side.variables() };
}

class Side {
  readonly #renumbered: Map<string, Variable>;
  readonly #mesh: Mesh;
  readonly #orders = new Map<string, Uint32Array>();
  readonly #positions: Partial<Record<Over, Uint32Array>> = {};
  /** The one variable, at one time step, that is held whole. */
  #slab?: { variable: Variable; outer: number; values: Values };

  constructor(
    { variables }: Dataset,
    mesh: Mesh,
    private readonly ordering: Ordering,
    private readonly file: string,
  ) {
    const kept = variables.filter(({ isNumbering }) => !isNumbering);
    this.#renumbered = new Map(
      kept.map((variable) => [
        variable.name,
        variable.refersTo ? renumbered(variable, variable.refersTo, ordering) : variable,
      ]),
    );
    this.#mesh = reorderedMesh(mesh, ordering.order);
  }

  variables(): Variable[] {
    return [...this.#renumbered.values()].map((variable) => {
      const { onMesh, inSet } = variable;
      if (inSet) return this.#gathered(variable, inSet.axis, this.#sortedSet(inSet));
      if (!onMesh) return variable;
      const items = this.#itemsIn(onMesh.over, ...rangeOf(variable, onMesh));
      const runs = onMesh.runs && inOrder(onMesh.runs(), items);
      const gathered = this.#gathered(variable, onMesh.axis, runs?.entries ?? items);
      return { ...gathered, onMesh: { ...onMesh, mesh: this.#mesh, runs: runs && (() => runs.starts) } };
    });
  }

  #remembered(key: unknown[], make: () => Uint32Array): Uint32Array {
    const order = this.#orders.get(JSON.stringify(key)) ?? make();
    this.#orders.set(JSON.stringify(key), order);
    return order;
  }

  /** The points or cells of a block in the shared order, counted from its first. */
  #itemsIn(over: Over, first: number, count: number): Uint32Array {
    const order = this.ordering.order[over];
    if (count === this.ordering.numbers[over].length) return order;
    const positions = (this.#positions[over] ??= inverseOf(order));
    const sorted = () =>
      positions
        .slice(first, first + count)
        .sort()
        .map((position) => (order[position] as number) - first);
    return this.#remembered([over, first, count], sorted);
  }

  #sortedSet({ members }: SetAxis): Uint32Array {
    return this.#remembered(members, () => {
      const keys = members.flatMap((name) => {
        const member = this.#renumbered.get(name);
        return member ? [Array.from(member.read(0, countOf(member.shape)) as Float64Array, Number)] : [];
      });
      const byKeys = (a: number, b: number) =>
        keys.reduce((sign, key) => sign || (key[a] as number) - (key[b] as number), 0);
      return Uint32Array.from(keys[0]?.keys() ?? []).sort(byKeys);
    });
  }

  /** The variable with these entries of one axis. */
  #gathered(variable: Variable, axis: number, entries: Uint32Array): Variable {
    const { name, type, shape, attributes, fill } = variable;
    const length = shape[axis] as number;
    if (entries.length === length && entries.every((entry, at) => entry === at)) return variable;
    const inner = countOf(shape.slice(axis + 1));
    const slabSize = entries.length * inner;
    const withinSlab = (index: number) =>
      (entries[Math.floor(index / inner)] as number) * inner + (index % inner);
    const read = (start: number, count: number): Values => {
      const values = newValues(type, count);
      for (let at = 0; at < count; ) {
        const slab = this.#slabOf(variable, Math.floor((start + at) / slabSize), length * inner);
        for (let index = (start + at) % slabSize; index < slabSize && at < count; )
          values[at++] = slab[withinSlab(index++)] as number;
      }
      return values;
    };
    const original = (index: number) =>
      Math.floor(index / slabSize) * length * inner + withinSlab(index % slabSize);
    const placeOf = variable.placeOf && ((index: number) => variable.placeOf?.(original(index)) ?? name);
    return { name, type, shape: shape.with(axis, entries.length), attributes, fill, read, placeOf };
  }

  #slabOf(variable: Variable, outer: number, size: number): Values {
    if (this.#slab?.variable === variable && this.#slab.outer === outer) return this.#slab.values;
    const { name, type } = variable;
    checkUnpackedSize(
      { name: this.file },
      size * (type === "string" ? 8 : widthOf(type)),
      `to be reordered, ${name}`,
    );
    const values = newValues(type, size);
    for (let start = 0; start < size; start += SLICE_VALUES) {
      const slice = variable.read(outer * size + start, Math.min(SLICE_VALUES, size - start));
      for (let at = 0; at < slice.length; at++) values[start + at] = slice[at] as number;
    }
    this.#slab = { variable, outer, values };
    return values;
  }
}

/** A value that is no point's or cell's number stays as it is, and so agrees with none that is. */
function renumbered(variable: Variable, { over, from }: MeshNumbers, ordering: Ordering): Variable {
  const numbers = ordering.numbers[over];
  const read = (start: number, count: number): Values => {
    const values = variable.read(start, count).slice();
    for (let at = 0; at < count; at++) {
      const number = numbers[Number(values[at]) - from];
      if (number !== undefined)
        values[at] = typeof values[at] === "bigint" ? BigInt(number + from) : number + from;
    }
    return values;
  };
  const { name, type, shape, attributes, onMesh, inSet } = variable;
  return { name, type, shape, attributes, onMesh, inSet, read, placeOf: variable.placeOf?.bind(variable) };
}

function inverseOf(order: Uint32Array): Uint32Array {
  const positions = new Uint32Array(order.length);
  for (let at = order.length - 1; at >= 0; at--) positions[order[at] as number] = at;
  return positions;
}

/** The entries of these runs one after another, and where each run then starts. */
function inOrder(runs: Uint32Array, items: Uint32Array): { entries: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(items.length + 1);
  for (let at = 0; at < items.length; at++) {
    const item = items[at] as number;
    starts[at + 1] = (starts[at] as number) + (runs[item + 1] as number) - (runs[item] as number);
  }
  const entries = new Uint32Array(starts[items.length] as number);
  for (let at = 0, to = 0; at < items.length; at++)
    for (let entry = runs[items[at] as number] as number; to < (starts[at + 1] as number); )
      entries[to++] = entry++;
  return { entries, starts };
}

function reorderedMesh(mesh: Mesh, order: Ordering["order"]): Mesh {
  return {
    points: () => {
      const points = mesh.points();
      return new Float64Array(3 * order.points.length).map(
        (_, at) => points[3 * (order.points[Math.floor(at / 3)] as number) + (at % 3)] as number,
      );
    },
    cells: () => {
      const { offsets, connectivity } = mesh.cells();
      const { entries, starts } = inOrder(offsets, order.cells);
      const positions = inverseOf(order.points);
      return {
        offsets: starts,
        connectivity: entries.map((entry) => positions[connectivity[entry] as number] as number),
      };
    },
  };
}
