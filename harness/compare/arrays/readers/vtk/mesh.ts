// The pieces of a grid as one mesh.
import type { ByteReader } from "../../../input/byte-reader.ts";
import type { Mesh } from "../../dataset.ts";
import { checkUnpackedSize, SLICE_VALUES } from "../../limits.ts";
import { describePlace } from "../../mesh/place.ts";
import { startsOf } from "../../runs.ts";
import { joinedCells } from "./cells.ts";
import { type Column, joinedNumbers, numbersOf } from "./column.ts";
import type { Cells, DataArray, Piece } from "./grid.ts";

export class GridMesh implements Mesh {
  readonly pieces: number[];
  readonly pointCount: number;
  /** The cells of all the pieces, with their points numbered through all of them. */
  readonly listed: Cells;
  readonly #coordinates: Column<Float64Array>;
  #points?: Float64Array;
  #cells?: ReturnType<Mesh["cells"]>;

  constructor(
    private readonly input: Pick<ByteReader, "name">,
    pieces: Piece[],
  ) {
    this.pieces = startsOf(pieces.map(({ points }) => points.length / points.components));
    this.pointCount = this.pieces.pop() as number;
    this.listed = joinedCells(
      pieces.map(({ cells }) => cells),
      this.pieces,
    );
    this.#coordinates = joinedNumbers(pieces.map(({ points }) => inThreeAxes(points)));
  }

  points(): Float64Array {
    this.#points ??= this.#whole(this.#coordinates, Float64Array, 0);
    return this.#points;
  }

  cells(): ReturnType<Mesh["cells"]> {
    const { ends, points } = this.listed;
    this.#cells ??= {
      offsets: this.#whole(ends, Uint32Array, 1),
      connectivity: this.#whole(points, Uint32Array, 0),
    };
    return this.#cells;
  }

  #whole<Kind extends Float64Array | Uint32Array>(
    { length, read }: Column<Float64Array>,
    ArrayClass: { new (length: number): Kind; BYTES_PER_ELEMENT: number },
    first: number,
  ): Kind {
    checkUnpackedSize(this.input, length * ArrayClass.BYTES_PER_ELEMENT, "the mesh");
    const values = new ArrayClass(first + length);
    for (let start = 0; start < length; start += SLICE_VALUES)
      values.set(read(start, Math.min(SLICE_VALUES, length - start)), first + start);
    return values;
  }

  /** Such as `point 412 (0.5, 0.25)`. A cell lies at the mean of its points. It reads only what it needs. */
  describe(over: "points" | "cells", index: number): string {
    if (over === "points") return `point ${index} ${describePlace(this.#coordinates.read(3 * index, 3))}`;
    const { ends, points } = this.listed;
    const [from, to] = index === 0 ? [0, ...ends.read(0, 1)] : ends.read(index - 1, 2);
    const corners = points.read(from as number, (to as number) - (from as number));
    const centre = new Float64Array(3);
    for (const point of corners) {
      for (const [axis, value] of this.#coordinates.read(3 * point, 3).entries())
        centre[axis] = (centre[axis] as number) + value / corners.length;
    }
    return `cell ${index} ${describePlace(centre)}`;
  }
}

/** VTK wants three coordinates, but some writers give two. */
function inThreeAxes(points: DataArray): Column<Float64Array> {
  const { components } = points;
  const numbers = numbersOf(points);
  if (components === 3) return numbers;
  const read = (start: number, count: number): Float64Array => {
    const first = Math.floor(start / 3);
    const given = numbers.read(first * components, (Math.ceil((start + count) / 3) - first) * components);
    return new Float64Array(count).map((_, at) => {
      const [point, axis] = [Math.floor((start + at) / 3) - first, (start + at) % 3];
      return axis < components ? (given[point * components + axis] as number) : 0;
    });
  };
  return { length: (3 * points.length) / components, read };
}
