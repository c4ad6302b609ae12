// The baseline's mesh and the result's as one, numbered through: the result's points and cells follow the baseline's.
import type { Mesh } from "../dataset.ts";
import { runOf } from "../runs.ts";
import { describePlace } from "./place.ts";

export type Over = "points" | "cells";

/** Why two meshes cannot be matched, in words. */
export class Mismatch extends Error {}

export class TwoMeshes {
  readonly points: Float64Array;
  readonly offsets: Uint32Array;
  readonly connectivity: Uint32Array;
  /** How many the baseline has, which is the number of the result's first. */
  readonly inBase: Record<Over, number>;
  readonly inTst: Record<Over, number>;
  readonly inBoth: Record<Over, number>;
  readonly #pieces: number[];

  /** `firstNumber` is what the format's users call the first point or cell. */
  constructor(
    base: Mesh,
    tst: Mesh,
    private readonly firstNumber: number,
  ) {
    const [a, b] = [base.cells(), tst.cells()];
    const [basePoints, tstPoints] = [base.points(), tst.points()];
    const shift = basePoints.length / 3;
    this.points = new Float64Array(basePoints.length + tstPoints.length);
    this.points.set(basePoints);
    this.points.set(tstPoints, basePoints.length);
    this.offsets = endToEnd(a.offsets, b.offsets.subarray(1), a.connectivity.length);
    this.connectivity = endToEnd(a.connectivity, b.connectivity, shift);
    this.inBase = { points: shift, cells: a.offsets.length - 1 };
    this.inTst = { points: tstPoints.length / 3, cells: b.offsets.length - 1 };
    this.inBoth = { points: this.points.length / 3, cells: this.offsets.length - 1 };
    this.#pieces = [...(base.pieces ?? [0]), ...(tst.pieces ?? [0]).map((first) => first + shift)];
    if (
      a.connectivity.some((point) => point >= shift) ||
      b.connectivity.some((point) => 3 * point >= tstPoints.length)
    )
      throw new Mismatch("a cell names a point that its mesh lacks");
  }

  cornersOf(cell: number): Uint32Array {
    return this.connectivity.subarray(this.offsets[cell], this.offsets[cell + 1]);
  }

  /** The pieces of the two sides have different numbers. */
  pieceOf(over: Over, item: number): number {
    if (over === "points") return runOf(this.#pieces, item);
    const [corner] = this.cornersOf(item);
    return corner === undefined ? -1 - Number(item >= this.inBase.cells) : runOf(this.#pieces, corner);
  }

  distance(a: number, b: number): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = (this.points[3 * a + axis] as number) - (this.points[3 * b + axis] as number);
      square += gap * gap;
    }
    return Math.sqrt(square);
  }

  otherSideOf(over: Over, item: number): string {
    return item < this.inBase[over] ? "the result" : "the baseline";
  }

  /** Such as `the result's point 412 (0.5, 0.25)`. */
  describe(over: Over, item: number): string {
    const corners = over === "points" ? [item] : [...this.cornersOf(item)];
    const centre = new Float64Array(3).map(
      (_, axis) =>
        corners.reduce((sum, point) => sum + (this.points[3 * point + axis] as number), 0) / corners.length,
    );
    const [side, first] = item < this.inBase[over] ? ["baseline", 0] : ["result", this.inBase[over]];
    return `the ${side}'s ${over.slice(0, -1)} ${item - first + this.firstNumber} ${describePlace(centre)}`;
  }
}

function endToEnd(first: Uint32Array, second: Uint32Array, shift: number): Uint32Array {
  const both = new Uint32Array(first.length + second.length);
  both.set(first);
  for (let at = 0; at < second.length; at++) both[first.length + at] = (second[at] as number) + shift;
  return both;
}
