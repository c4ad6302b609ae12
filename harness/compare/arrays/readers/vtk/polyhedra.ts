// The faces of polyhedra, which VTK has stored in three ways. They are held in memory.
import { type Column, held, numbersOf } from "./column.ts";
import type { Cells, Faces, Fault } from "./grid.ts";

export const POLYHEDRON = 42;

const whole = (column: Column): Float64Array => numbersOf(column).read(0, column.length);

export class FaceLister {
  readonly #faces: Faces = { counts: [], sizes: [], points: [] };

  constructor(
    private readonly pointCount: number,
    private readonly fault: Fault,
  ) {}

  /** XML before version 2.3: a stream of faces, and where each cell's part of it ends, or -1. */
  ofStream(faces: Column, offsets: Column): Faces {
    const stream = whole(faces);
    let start = 0;
    for (const end of whole(offsets)) {
      this.#addStream(end < 0 ? undefined : this.#part(stream, start, end));
      start = Math.max(start, end);
    }
    this.#check(start === stream.length);
    return this.#faces;
  }

  /** XML from version 2.3: the faces as cells of their own, and a list of them for each cell. */
  ofLists(facePoints: Column, faceEnds: Column, cellFaces: Column, cellEnds: Column): Faces {
    const [points, ends, faces] = [whole(facePoints), whole(faceEnds), whole(cellFaces)];
    let start = 0;
    for (const end of whole(cellEnds)) {
      const own = this.#part(faces, start, end);
      this.#faces.counts.push(own.length);
      for (const face of own) this.#addFace(this.#part(points, ends[face - 1] ?? 0, ends[face] ?? -1));
      // A face has at most two cells, so a small file cannot make a long list.
      this.#check(this.#faces.points.length <= 2 * points.length);
      start = end;
    }
    this.#check(
      start === faces.length && new Set(faces).size === ends.length && (ends.at(-1) ?? 0) === points.length,
    );
    return this.#faces;
  }

  /** The legacy format, where a polyhedron has a stream of faces in the place of its points. */
  ofLegacy({ ends, points, types }: Cells): Cells {
    const [stream, kinds] = [whole(points), whole(types)];
    const listed: number[] = [];
    const listedEnds = whole(ends).map((end, cell, all) => {
      const own = stream.subarray(all[cell - 1] ?? 0, end);
      const before = this.#faces.points.length;
      this.#addStream(kinds[cell] === POLYHEDRON ? own : undefined);
      const corners = [...new Set(this.#faces.points.slice(before))].sort((a, b) => a - b);
      for (const point of kinds[cell] === POLYHEDRON ? corners : own) listed.push(point);
      return listed.length;
    });
    return { ends: held(listedEnds), points: held(Float64Array.from(listed)), types, faces: this.#faces };
  }

  /** One cell: the number of its faces, and then the number of points and the points of each. */
  #addStream(stream: Float64Array = Float64Array.of(0)): void {
    let count = 0;
    for (let at = 1; at < stream.length; count++) {
      const face = this.#part(stream, at + 1, at + 1 + (stream[at] as number));
      this.#addFace(face);
      at += 1 + face.length;
    }
    this.#check(count === (stream[0] ?? 0));
    this.#faces.counts.push(count);
  }

  #addFace(points: Float64Array): void {
    this.#faces.sizes.push(points.length);
    for (const point of points) {
      this.#check(Number.isInteger(point) && point >= 0 && point < this.pointCount);
      this.#faces.points.push(point);
    }
  }

  #part(values: Float64Array, start: number, end: number): Float64Array {
    this.#check(Number.isInteger(end) && start >= 0 && start <= end && end <= values.length);
    return values.subarray(start, end);
  }

  #check(holds: boolean): void {
    if (!holds) throw this.fault("the faces of the polyhedra do not fit their offsets or the points");
  }
}
