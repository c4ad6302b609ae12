// A heat map of the values on a mesh, seen along the axis in which the mesh is thinnest.
import type { MeshAxis, Work } from "../../../compare/index.ts";
import type { Picture } from "../types.ts";
import { Raster } from "./raster.ts";
import type { Section } from "./section.ts";
import { seriesPicture } from "./series.ts";

const MOST_PIXELS = 360;
/** A mesh that is longer than this for its width is stretched. */
const SLIMMEST = 6;
/** A mesh that is thinner than this share of its length is flat. */
const FLAT = 1e-9;
/** After this many steps only the corners of cells are drawn, so that cells which overlap cannot take for ever. */
const MOST_STEPS = 1e8;
const CELLS_PER_PAUSE = 4096;
/** Of each point or cell: the two values, the error and the share. */
const FIGURES = 4;

interface Extent {
  axis: number;
  name: string;
  low: number;
  high: number;
}

/** None for a mesh that has no extent, or no finite one. */
export function* meshPicture(section: Section, onMesh: MeshAxis): Work<Picture | undefined> {
  const { mesh, over, axis, first = 0 } = onMesh;
  const points = mesh.points();
  const { offsets, connectivity } = mesh.cells();
  const cornersOf = (cell: number) => connectivity.subarray(offsets[cell], offsets[cell + 1]);
  const itemOf = (index: number) => first + section.along(axis, index);
  const coordinateOf = (index: number, { axis: along }: Extent): number => {
    const corners = over === "cells" ? cornersOf(itemOf(index)) : Uint32Array.of(itemOf(index));
    return corners.reduce((mean, point) => mean + (points[3 * point + along] as number) / corners.length, 0);
  };

  const [across, up, depth] = extentsOf(points);
  if (!across) return undefined;
  if (!up) {
    const { name, low, high } = across;
    return yield* seriesPicture(section, {
      name,
      range: [low, high],
      of: (index) => Math.max(low, coordinateOf(index, across)),
    });
  }

  const count = section.lengthOf(axis);
  const figures = new Float64Array(FIGURES * count);
  yield* section.each((index, ...values) => figures.set(values, FIGURES * section.along(axis, index)));
  const trueAspect = (across.high - across.low) / (up.high - up.low);
  const aspect = Math.min(Math.max(trueAspect, 1 / SLIMMEST), SLIMMEST);
  const raster = new Raster(
    Math.round(MOST_PIXELS * Math.min(1, aspect)),
    Math.round(MOST_PIXELS / Math.max(1, aspect)),
  );
  const paint = (pixel: number, item: number): void => {
    if (item < first || item >= first + count) return;
    const at = FIGURES * (item - first);
    raster.add(
      pixel,
      figures[at] as number,
      figures[at + 1] as number,
      figures[at + 2] as number,
      figures[at + 3] as number,
    );
  };

  const flat = new FlatMesh(points, across, up, raster);
  for (let cell = 0; cell < offsets.length - 1; cell++) {
    const corners = cornersOf(cell);
    if (over === "points") flat.fill(corners, (pixel) => paint(pixel, flat.nearest(corners, pixel)));
    else if (cell >= first && cell < first + count) flat.fill(corners, (pixel) => paint(pixel, cell));
    if (cell % CELLS_PER_PAUSE === 0) yield;
  }
  // A point may be in no cell, or be the nearest to no pixel.
  if (over === "points")
    for (let point = first; point < first + count; point++) paint(flat.pixelOf(point), point);

  const describe = ({ name, low, high }: Extent) =>
    `${name} from ${Number(low.toPrecision(4))} to ${Number(high.toPrecision(4))}`;
  const caption = [
    `${describe(across)} across, ${describe(up)} up`,
    aspect !== trueAspect && "not to scale",
    depth && `mean values and the worst error along ${depth.name}`,
  ];
  const shareAlong = (extent: Extent) => shareOf(coordinateOf(section.worst, extent), extent);
  return {
    title: section.title,
    panels: raster.fieldPanels(),
    aspect,
    worst: [shareAlong(across), 1 - shareAlong(up)],
    caption: caption.filter(Boolean).join("; "),
  };
}

const shareOf = (value: number, { low, high }: Extent): number => (value - low) / (high - low);

/** The axes along which the points are spread: the two widest in their own order, and then any third. */
function extentsOf(points: Float64Array): Extent[] {
  const all = ["x", "y", "z"].map((name, axis): Extent => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < points.length; at += 3) {
      low = Math.min(low, points[at] as number);
      high = Math.max(high, points[at] as number);
    }
    return { axis, name, low, high };
  });
  const lengthOf = ({ low, high }: Extent) => high - low;
  const longest = Math.max(...all.map(lengthOf));
  const spread = all
    .filter((extent) => lengthOf(extent) > FLAT * longest)
    .sort((a, b) => lengthOf(b) - lengthOf(a));
  return [...spread.slice(0, 2).sort((a, b) => a.axis - b.axis), ...spread.slice(2)];
}

/** The points of a mesh, at their places in a picture. */
class FlatMesh {
  readonly #x: Float32Array;
  readonly #y: Float32Array;
  readonly #width: number;
  #stepsLeft = MOST_STEPS;

  constructor(points: Float64Array, across: Extent, up: Extent, { width, height }: Raster) {
    const placesAlong = (extent: Extent, place: (share: number) => number) =>
      new Float32Array(points.length / 3).map((_, point) =>
        place(shareOf(points[3 * point + extent.axis] as number, extent)),
      );
    // The far edges lie just within the last pixels.
    this.#x = placesAlong(across, (share) => share * (width - 0.01));
    this.#y = placesAlong(up, (share) => (1 - share) * (height - 0.01));
    this.#width = width;
  }

  pixelOf(point: number): number {
    return Math.floor(this.#y[point] as number) * this.#width + Math.floor(this.#x[point] as number);
  }

  nearest(corners: Uint32Array, pixel: number): number {
    const x = (pixel % this.#width) + 0.5;
    const y = Math.floor(pixel / this.#width) + 0.5;
    let nearest = 0;
    let least = Infinity;
    for (const point of corners) {
      const square = ((this.#x[point] as number) - x) ** 2 + ((this.#y[point] as number) - y) ** 2;
      if (square >= least) continue;
      least = square;
      nearest = point;
    }
    return nearest;
  }

  /** Visits the pixels that the corners' convex hull touches. That needs no knowledge of a cell's type or order. */
  fill(corners: Uint32Array, visit: (pixel: number) => void): void {
    let top = Infinity;
    let bottom = -Infinity;
    for (const point of corners) {
      top = Math.min(top, Math.floor(this.#y[point] as number));
      bottom = Math.max(bottom, Math.floor(this.#y[point] as number));
    }
    const steps = (bottom - top + 1) * corners.length ** 2;
    if (steps > this.#stepsLeft) {
      for (const point of corners.subarray(0, 8)) visit(this.pixelOf(point));
      return;
    }
    for (let row = top; row <= bottom; row++) {
      const [left, right] = this.#spanIn(row, corners);
      for (let x = Math.floor(left); x <= right; x++) visit(row * this.#width + x);
      this.#stepsLeft -= corners.length * (corners.length + Math.max(0, right - left));
    }
  }

  /** How far to the left and to the right the lines between any two corners reach within a row of pixels. */
  #spanIn(row: number, corners: Uint32Array): [left: number, right: number] {
    let left = Infinity;
    let right = -Infinity;
    for (const from of corners) {
      const x = this.#x[from] as number;
      const y = this.#y[from] as number;
      const edge = Math.min(Math.max(y, row), row + 1);
      for (const to of corners) {
        const share = edge === y ? 0 : (edge - y) / ((this.#y[to] as number) - y);
        if (!(share >= 0 && share <= 1)) continue;
        const reached = x + share * ((this.#x[to] as number) - x);
        left = Math.min(left, reached);
        right = Math.max(right, reached);
      }
    }
    return [left, right];
  }
}
