// Pairs cells by the sites of their corners, and then points by the cells that they are corners of. That is what tells
// coincident points apart, as on the two faces of a crack.
import { groupBy } from "../../../support/group-by.ts";
import { Classes } from "./classes.ts";
import { Mismatch, type Over, type TwoMeshes } from "./two-meshes.ts";

const NONE = -1;
/** More cells than this in one place are not told apart, which keeps the work linear. */
const MOST_COINCIDENT = 64;

export interface Partners {
  /** For each point and each cell of either side, one of the other side. */
  of: Record<Over, Int32Array>;
  /** For each point, the first of the baseline that is the same point, perhaps in another piece. */
  originals: Uint32Array;
}

/** Cells are partners only if they have the same entry in `blocks`. */
export function findPartners(meshes: TwoMeshes, sites: Uint32Array, blocks: Uint32Array): Partners {
  return new Pairing(meshes, sites, blocks).pairAll();
}

/** For two meshes of one size, each point and cell with the one of its own number. */
export function partnersInOrder({ inBase }: TwoMeshes): Partners {
  const across = (count: number) => new Int32Array(2 * count).map((_, item) => (item + count) % (2 * count));
  return {
    of: { points: across(inBase.points), cells: across(inBase.cells) },
    originals: new Uint32Array(2 * inBase.points).map((_, point) => point % inBase.points),
  };
}

class Pairing {
  readonly #partners: Record<Over, Int32Array>;
  readonly #samePoints: Classes;

  constructor(
    private readonly meshes: TwoMeshes,
    private readonly sites: Uint32Array,
    private readonly blocks: Uint32Array,
  ) {
    const { points, cells } = meshes.inBoth;
    this.#partners = { points: new Int32Array(points).fill(NONE), cells: new Int32Array(cells).fill(NONE) };
    this.#samePoints = new Classes(points);
  }

  pairAll(): Partners {
    const crowds = this.#pairLoneCells();
    this.#pairByNeighbours(crowds);
    for (const crowd of crowds) this.#pairCopies("cells", crowd);
    const loose = this.sites
      .map((_, point) => point)
      .filter((point) => this.#partners.points[point] === NONE);
    for (const crowd of groupBy(loose, (point) => this.sites[point]).values())
      this.#pairCopies("points", crowd);
    const originals = this.#samePoints.all();
    this.#checkSharing(originals);
    return { of: this.#partners, originals };
  }

  #pair(over: Over, a: number, b: number): void {
    const partners = this.#partners[over];
    if (partners[a] === NONE) partners[a] = b;
    if (partners[b] === NONE) partners[b] = a;
    if (over === "points") return this.#samePoints.join(a, b);
    const { offsets, connectivity } = this.meshes;
    for (
      let at = offsets[a] as number, other = offsets[b] as number;
      at < (offsets[a + 1] as number);
      at++, other++
    )
      this.#pair("points", connectivity[at] as number, connectivity[other] as number);
  }

  /** Pairs the cells that are alone in their place on each side, and gives the rest in groups that share a place. */
  #pairLoneCells(): number[][] {
    const { inBase, inBoth } = this.meshes;
    // A hash table of the last cell in each place. `earlier` leads from it to the others.
    const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * inBoth.cells + 1))).fill(NONE);
    const earlier = new Int32Array(inBoth.cells);
    for (let cell = 0; cell < inBoth.cells; cell++) {
      let slot = this.#hashOf(cell) & (table.length - 1);
      while (table[slot] !== NONE && !this.#coincide(cell, table[slot] as number))
        slot = (slot + 1) & (table.length - 1);
      earlier[cell] = table[slot] as number;
      table[slot] = cell;
    }
    const crowds: number[][] = [];
    for (const last of table) {
      if (last === NONE) continue;
      const crowd: number[] = [];
      for (let cell = last; cell !== NONE; cell = earlier[cell] as number) crowd.push(cell);
      const first = crowd.at(-1) as number;
      if (crowd.length === 2 && first < inBase.cells && last >= inBase.cells)
        this.#pair("cells", first, last);
      else crowds.push(crowd.reverse());
    }
    return crowds.sort(([a = 0], [b = 0]) => a - b);
  }

  #hashOf(cell: number): number {
    const { offsets, connectivity } = this.meshes;
    let hash = this.blocks[cell] as number;
    for (let at = offsets[cell] as number; at < (offsets[cell + 1] as number); at++) {
      hash = Math.imul(hash ^ (this.sites[connectivity[at] as number] as number), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  #coincide(a: number, b: number): boolean {
    const { offsets, connectivity } = this.meshes;
    const from = offsets[a] as number;
    const other = offsets[b] as number;
    const size = (offsets[a + 1] as number) - from;
    if (this.blocks[a] !== this.blocks[b] || size !== (offsets[b + 1] as number) - other) return false;
    for (let at = 0; at < size; at++)
      if (this.sites[connectivity[from + at] as number] !== this.sites[connectivity[other + at] as number])
        return false;
    return true;
  }

  /** Those without a partner yet. */
  #sidesOf(over: Over, crowd: number[]): [base: number[], tst: number[]] {
    const free = crowd.filter((item) => this.#partners[over][item] === NONE);
    const first = this.meshes.inBase[over];
    return [free.filter((item) => item < first), free.filter((item) => item >= first)];
  }

  /** Of cells that coincide, those are partners whose corners are. Each such pair may then settle its neighbours. */
  #pairByNeighbours(all: number[][]): void {
    const { meshes } = this;
    const crowds = all.filter(
      (crowd) =>
        crowd.length <= MOST_COINCIDENT && 2 * this.#sidesOf("cells", crowd)[0].length === crowd.length,
    );
    const corners = crowds.flatMap((crowd) =>
      crowd.flatMap((cell) => Array.from(meshes.cornersOf(cell), (point) => ({ point, crowd }))),
    );
    const waiting = groupBy(corners, ({ point }) => point);
    const pending = new Set(crowds);
    for (const crowd of pending) {
      pending.delete(crowd);
      const [base, tst] = this.#sidesOf("cells", crowd);
      for (const cell of base) {
        const partner = this.#onlyFitting(
          cell,
          tst.filter((other) => this.#partners.cells[other] === NONE),
          base.length === 1,
        );
        if (partner === undefined) continue;
        this.#pair("cells", cell, partner);
        pending.add(crowd);
        for (const point of meshes.cornersOf(cell)) {
          for (const next of waiting.get(point) ?? []) pending.add(next.crowd);
          waiting.delete(point);
        }
      }
    }
  }

  #onlyFitting(cell: number, candidates: number[], isLast: boolean): number | undefined {
    if (isLast) return candidates[0];
    const { meshes } = this;
    for (const [corner, point] of meshes.cornersOf(cell).entries()) {
      const original = this.#samePoints.of(point);
      const fitting = candidates.filter(
        (other) => this.#samePoints.of(meshes.cornersOf(other)[corner] as number) === original,
      );
      if (fitting.length === 1) return fitting[0];
    }
    return undefined;
  }

  /** What is left in one place must be one point or cell, which each piece may repeat. */
  #pairCopies(over: Over, crowd: number[]): void {
    const { meshes } = this;
    const [base, tst] = this.#sidesOf(over, crowd);
    const free = [...base, ...tst];
    const [first] = free;
    if (first === undefined) return;
    const [what, otherSide] = [meshes.describe.bind(meshes, over), meshes.otherSideOf(over, first)];
    if (base.length === 0 || tst.length === 0) {
      const lack =
        over === "cells"
          ? "no cell there with the same points in the same order"
          : "no such point outside its cells";
      throw new Mismatch(`${what(first)} has no partner: ${otherSide} has ${lack}`);
    }
    if (new Set(free.map((item) => meshes.pieceOf(over, item))).size < free.length) {
      const counts = `${base.length} in the baseline and ${tst.length} in the result`;
      const why = base.length === tst.length ? ", and nothing tells them apart" : "";
      throw new Mismatch(`${over} coincide at ${what(first)}: ${counts}${why}`);
    }
    for (let at = 0; at < Math.max(base.length, tst.length); at++)
      this.#pair(over, base[at] ?? first, tst[at] ?? (tst[0] as number));
  }

  /** Only different pieces may each have a copy of a point. Within one, two points mean that cells have come apart. */
  #checkSharing(originals: Uint32Array): void {
    const { meshes } = this;
    const lastCopies = new Int32Array(meshes.inBase.points).fill(NONE);
    for (let point = 0; point < originals.length; point++) {
      const original = originals[point] as number;
      const copy = lastCopies[original] as number;
      lastCopies[original] = point;
      if (copy === NONE || meshes.pieceOf("points", copy) !== meshes.pieceOf("points", point)) continue;
      const two = `${meshes.describe("points", copy)} and ${meshes.describe("points", point)}`;
      throw new Mismatch(
        `the cells are joined differently: ${two} are one point in ${meshes.otherSideOf("points", point)}`,
      );
    }
  }
}
