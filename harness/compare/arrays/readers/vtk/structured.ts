// Grids whose cells, and perhaps points, follow from an extent.
import { sameType } from "./cells.ts";
import { type Column, computed, held, numbersOf } from "./column.ts";
import { type Cells, type DataArray, dataArray, type Fault, type Geometry } from "./grid.ts";

/** VTK's vertex, line, pixel and voxel, whose corners run like the bits of a number. */
const CELL_TYPES = [1, 3, 8, 11];
export const NO_ROTATION = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** The first and the last index along x, y and z. */
export class Extent {
  /** How many points lie along each axis. */
  readonly lengths: number[];
  readonly pointCount: number;

  constructor(
    readonly bounds: number[],
    private readonly fault: Fault,
  ) {
    this.lengths = [0, 2, 4].map((at) =>
      Math.max(0, (bounds[at + 1] as number) - (bounds[at] as number) + 1),
    );
    this.pointCount = this.lengths.reduce((count, length) => count * length);
    if (bounds.some((bound) => bound !== (bound | 0)) || this.pointCount > 2 ** 48)
      throw fault(`the extent ${bounds.join(" ")} is impossible`);
  }

  /** A StructuredGrid. */
  withPoints(points: DataArray): Geometry {
    return this.#geometry(points, [points]);
  }

  /** A RectilinearGrid. */
  withAxes(axes: DataArray[]): Geometry {
    if (
      axes.length !== 3 ||
      axes.some(({ length }, axis) => this.pointCount > 0 && length !== this.lengths[axis])
    )
      throw this.fault(`the coordinates do not fit a grid of ${this.lengths.join(" by ")} points`);
    let values: Float64Array[] | undefined;
    const points = this.#points((index, axis) => {
      values ??= axes.map((column) => numbersOf(column).read(0, column.length));
      return values[axis]?.[this.#step(index, axis)] as number;
    });
    const named = axes.map((array, axis) => ({ ...array, name: "xyz".charAt(axis) }));
    return this.#geometry(points, named);
  }

  /** An ImageData. */
  withSpacing(origin: number[], spacing: number[], direction: number[]): Geometry {
    const points = this.#points((index, axis) =>
      spacing.reduce((sum, step, along) => {
        const steps = this.#step(index, along) + (this.bounds[2 * along] as number);
        return sum + (direction[3 * axis + along] as number) * step * steps;
      }, origin[axis] as number),
    );
    const structure = Object.entries({ origin, spacing, direction }).map(([name, values]) =>
      doubles(name, 1, held(Float64Array.from(values))),
    );
    return this.#geometry(points, structure);
  }

  #geometry(points: DataArray, structure: DataArray[]): Geometry {
    const extent = dataArray("extent", 6, { ...held(Int32Array.from(this.bounds)), type: "int32" });
    return { points, cells: this.#cells(), structure: [extent, ...structure] };
  }

  #points(coordinate: (index: number, axis: number) => number): DataArray {
    return doubles(
      "points",
      3,
      computed(3 * this.pointCount, (at) => coordinate(Math.floor(at / 3), at % 3)),
    );
  }

  #stride(axis: number): number {
    return this.lengths.slice(0, axis).reduce((stride, length) => stride * length, 1);
  }

  /** How far along an axis a point lies. */
  #step(index: number, axis: number): number {
    return Math.floor(index / this.#stride(axis)) % (this.lengths[axis] as number);
  }

  #cells(): Cells {
    const axes = this.lengths.flatMap((length, axis) =>
      length > 1 ? { steps: length - 1, stride: this.#stride(axis) } : [],
    );
    const count = this.pointCount === 0 ? 0 : axes.reduce((cells, { steps }) => cells * steps, 1);
    const corners = 2 ** axes.length;
    const pointAt = (entry: number): number => {
      let [point, cell, corner] = [0, Math.floor(entry / corners), entry % corners];
      for (const { steps, stride } of axes) {
        point += ((cell % steps) + (corner & 1)) * stride;
        cell = Math.floor(cell / steps);
        corner >>= 1;
      }
      return point;
    };
    return {
      ends: computed(count, (cell) => (cell + 1) * corners),
      points: computed(count * corners, pointAt),
      types: sameType(count, CELL_TYPES[axes.length] as number),
    };
  }
}

function doubles(name: string, components: number, column: Column<Float64Array>): DataArray {
  return dataArray(name, components, { ...column, type: "float64" });
}
