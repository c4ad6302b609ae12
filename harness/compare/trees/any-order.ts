// Pairs the items of two arrays in any order, with the matching that rows in any order have.
import { InputError } from "../../support/errors.ts";
import { keyOf, MOST_ROWS, pairInAnyOrder } from "../align/unordered.ts";
import { type UnorderedRow, unorderedRow } from "../align/unordered-row.ts";
import type { Work } from "../input/byte-reader.ts";
import type { Cell } from "../rows/cells.ts";
import { withScales } from "../rows/measure.ts";
import { arrayAround, type JsonPathPattern, names, Occurrence } from "../rules/json-path.ts";
import type { CompiledRule, Rulebook } from "../rules/rulebook.ts";
import type { SideName } from "../rules/scales.ts";
import type { TreeCells } from "./cells.ts";
import type { Child, Trail } from "./trail.ts";
import type { Branch } from "./tree.ts";

const ITEMS_PER_PAUSE = 1024;

export class AnyOrder {
  /** The paths of the arrays that rules free, each with the index of its rule. */
  private readonly freed: [JsonPathPattern, number][];

  constructor(
    private readonly rulebook: Rulebook,
    rules: CompiledRule[],
    private readonly cells: TreeCells,
    private readonly file: string,
  ) {
    this.freed = rules.flatMap(({ rule, paths = [], index }) => {
      const arrays = rule.key ? paths.flatMap(arrayAround) : rule.unordered ? paths : [];
      return arrays.map((pattern): [JsonPathPattern, number] => [pattern, index]);
    });
  }

  /** A rule frees only the array that it names, as the arrays inside its items may be vectors. */
  allows(branch: Branch, trail: Trail): boolean {
    if (branch.isUnordered) return true;
    if (this.freed.length === 0) return false;
    const { steps } = trail;
    // A rule that names an XML element frees its children, and so the groups that they are in.
    const parent = branch.kind === "group" && steps.at(-2) instanceof Occurrence && steps.slice(0, -1);
    const found = this.freed.filter(
      ([pattern]) => names(pattern, steps) || (parent && names(pattern, parent)),
    );
    for (const [, index] of found) this.rulebook.used.add(index);
    return found.length > 0;
  }

  /** The partner of each item of the baseline, if it has one, and then the result's items that are left. */
  *partners(
    base: Child[],
    tst: Child[],
    agree: (a: Child, b: Child) => boolean,
  ): Work<(Child | undefined)[]> {
    if (base.length <= 1 && tst.length <= 1) return tst;
    const place = { file: this.file, line: base[0]?.node.line };
    if (Math.max(base.length, tst.length) > MOST_ROWS) {
      const limit = MOST_ROWS.toLocaleString("en");
      throw new InputError(
        `the array in any order has more than the limit of ${limit} items; sort it first`,
        place,
      );
    }
    const shapes = new Map<string, number>();
    const baseRows = yield* this.rowsOf("base", base, shapes);
    const tstRows = yield* this.rowsOf("tst", tst, shapes);
    yield* pairInAnyOrder(baseRows, tstRows, {
      agreeWith: (a) => (b) => agree(a, b),
      onGivingUp() {
        throw new InputError(
          "too many of these items are nearly alike to pair them in any order; name a key",
          place,
        );
      },
    });
    const left = tstRows.filter(({ partner }) => !partner);
    return [...baseRows.map(({ partner }) => partner?.row), ...left.map(({ row }) => row)];
  }

  private *rowsOf(side: SideName, items: Child[], shapes: Map<string, number>): Work<UnorderedRow<Child>[]> {
    const rows: UnorderedRow<Child>[] = [];
    for (const item of items) {
      const [placed, loose]: [Cell[], Cell[]] = [[], []];
      this.gather(item, "", placed, loose);
      placed.sort((a, b) => (a.id < b.id ? -1 : 1));
      const key = keyOf(placed);
      const [fixed = [], moving = []] = [placed, loose].map((cells) =>
        withScales(side, 0, cells).map((cell) => cell.withDoubtful?.() ?? cell),
      );
      const shape = [
        ...fixed.map(({ id, shape }) => `${id}\uD802${shape}`),
        ...moving.map(({ shape }) => shape).sort(),
      ];
      const text = shape.join("\uD802");
      if (!shapes.has(text)) shapes.set(text, shapes.size);
      const row = unorderedRow(item, fixed, shapes.get(text) ?? 0, key);
      if (moving.length > 0) row.spans = row.spans.concat(bySize(unorderedRow(item, moving, 0, key).spans));
      rows.push(row);
      if (rows.length % ITEMS_PER_PAUSE === 0) yield;
    }
    return rows;
  }

  /** Sorts an item's cells into those that have a fixed place in it, which becomes their id, and the others. */
  private gather({ node, trail }: Child, place: string, placed: Cell[], loose: Cell[]): void {
    if (node.kind === "leaf") {
      for (const cell of this.cells.below(node, trail)) {
        const widest = cell.withDoubtful?.();
        if (widest) widest.id = place;
        placed.push(Object.assign(cell, { id: place }));
      }
    } else if (node.kind !== "object" && this.allows(node, trail)) {
      for (const child of trail.children(node)) this.gather(child, "", loose, loose);
    } else {
      let index = 0;
      for (const child of trail.children(node))
        this.gather(child, `${place}\uD803${child.id || index++}`, placed, loose);
    }
  }
}

/** Spans in the order of their sizes. However two lists are paired, these are no further apart than the widest reach. */
function bySize(spans: number[]): number[] {
  const sizes = spans.filter((_, at) => at % 2 === 0).map(Math.abs);
  const reach = spans.reduce((widest, value, at) => (at % 2 === 1 ? Math.max(widest, value) : widest), 0);
  return sizes.sort((a, b) => a - b).flatMap((size) => [size, reach]);
}
