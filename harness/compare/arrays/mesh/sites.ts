// Sorts the points of both meshes into sites: places that noise cannot tell apart. Most hold one point of each side.
// The radius only proposes partners. Whether their coordinates agree is for the tolerance to say, later.
import type { Work } from "../../input/byte-reader.ts";
import { Classes } from "./classes.ts";
import { PointTree } from "./point-tree.ts";
import { Mismatch, type TwoMeshes } from "./two-meshes.ts";

/** Copies of one point may lie this many times further apart than the noise that is seen between the sides. */
const SPREAD = 4;
/** Where cells are fine, a site spans no more than this share of the smallest, whatever the noise is elsewhere. */
const SHARE_OF_CELL = 0.1;
/** As shares of the largest coordinate: what rounding alone may do, and what printing with six digits cannot. */
const LEAST_NOISE = 1e-13;
const MOST_NOISE = 2e-5;
/** Searches that find more than this for each point have lost all aim, and would take quadratic time. */
const MOST_FINDS_A_POINT = 64;
const POINTS_PER_PAUSE = 16384;

export interface Sites {
  /** For each point, its site. */
  of: Uint32Array;
  /** If some point lies too far from the other mesh for noise, the words for it. It explains a failure best. */
  stray?: string;
}

export function* findSites(meshes: TwoMeshes): Work<Sites> {
  const { points, inBase, inBoth } = meshes;
  const odd = points.findIndex((value) => !Number.isFinite(value));
  if (odd >= 0) throw new Mismatch(`${meshes.describe("points", Math.floor(odd / 3))} lies nowhere`);
  if (inBoth.points === 0) return { of: new Uint32Array() };
  if (inBase.points === 0 || inBase.points === inBoth.points)
    throw new Mismatch(`${meshes.otherSideOf("points", 0)} has no points`);

  const base = new PointTree(points, 0, inBase.points);
  yield;
  const tst = new PointTree(points, inBase.points, inBoth.points);
  const sites = new Classes(inBoth.points);
  const gaps = new Float64Array(inBoth.points);
  let furthest = 0;
  for (const [own, other] of [
    [base, tst],
    [tst, base],
  ] as const) {
    for (const point of own.order) {
      const nearest = other.nearest(point);
      sites.join(point, nearest);
      gaps[point] = meshes.distance(point, nearest);
      if ((gaps[point] as number) > (gaps[furthest] as number)) furthest = point;
      if (point % POINTS_PER_PAUSE === 0) yield;
    }
  }
  const noise = gaps[furthest] as number;
  const scale = scaleOf(points);
  const stray = `${meshes.describe("points", furthest)} lies ${Number(noise.toPrecision(3))} from the nearest point of ${meshes.otherSideOf("points", furthest)}`;

  const widest = Math.max(SPREAD * noise, LEAST_NOISE * scale);
  const sizes = smallestCells(meshes);
  const isFound = new Uint8Array(inBoth.points);
  let findsLeft = MOST_FINDS_A_POINT * inBoth.points;
  for (const point of [base, tst].flatMap(({ order }) => Array.from(order))) {
    if (point % POINTS_PER_PAUSE === 0) yield;
    if (isFound[point]) continue;
    const radius = Math.max(
      SPREAD * (gaps[point] as number),
      Math.min(widest, SHARE_OF_CELL * (sizes[point] as number)),
    );
    const join = (found: number): void => {
      sites.join(point, found);
      isFound[found] = 1;
      findsLeft--;
    };
    base.within(point, radius, join);
    tst.within(point, radius, join);
    if (findsLeft < 0) throw new Mismatch(stray);
  }
  return { of: sites.all(), stray: noise > MOST_NOISE * scale ? stray : undefined };
}

/** Whether the two list the same cells and, but for noise, the same points. */
export function haveOneOrder({ points, offsets, connectivity, inBase, inBoth }: TwoMeshes): boolean {
  if (inBoth.points !== 2 * inBase.points || inBoth.cells !== 2 * inBase.cells) return false;
  const noise = MOST_NOISE * scaleOf(points);
  const entries = offsets[inBase.cells] as number;
  const [coordinates, cells] = [3 * inBase.points, inBase.cells];
  return (
    points.subarray(coordinates).every((value, at) => !(Math.abs(value - (points[at] as number)) > noise)) &&
    offsets.subarray(cells).every((offset, at) => offset - entries === offsets[at]) &&
    connectivity.subarray(entries).every((point, at) => point - inBase.points === connectivity[at])
  );
}

const scaleOf = (points: Float64Array): number =>
  points.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** For each point, about the diameter of its smallest cell. */
function smallestCells(meshes: TwoMeshes): Float64Array {
  const { offsets, connectivity, inBoth } = meshes;
  const sizes = new Float64Array(inBoth.points).fill(Infinity);
  for (let cell = 0; cell < inBoth.cells; cell++) {
    const from = offsets[cell] as number;
    const to = offsets[cell + 1] as number;
    let size = 0;
    for (let at = from + 1; at < to; at++)
      size = Math.max(size, meshes.distance(connectivity[from] as number, connectivity[at] as number));
    for (let at = from; at < to && size > 0; at++) {
      const point = connectivity[at] as number;
      sizes[point] = Math.min(sizes[point] as number, size);
    }
  }
  return sizes;
}
