// Exodus keeps several results in one NetCDF variable, and one result in several.
import { countOf } from "../../limits.ts";
import type { NetcdfVariable } from "../netcdf/netcdf-file.ts";
import { gather, Room } from "../stored.ts";

export class Views {
  private readonly room = new Room();
  private readonly pieceRoom = new Room();

  /** What a variable has at one position of an axis. */
  slice(whole: NetcdfVariable, axis: number, position: number): NetcdfVariable {
    const inner = countOf(whole.shape.slice(axis + 1));
    const stride = inner * (whole.shape[axis] ?? 1);
    const read = (start: number, count: number, room = this.room) =>
      gather(whole.type, count, room, (done, most) => {
        const [outer, offset] = [Math.floor((start + done) / inner), (start + done) % inner];
        return whole.read(
          outer * stride + position * inner + offset,
          Math.min(most, inner - offset),
          this.pieceRoom,
        );
      });
    return {
      ...whole,
      shape: whole.shape.toSpliced(axis, 1),
      dimensions: whole.dimensions.toSpliced(axis, 1),
      read,
    };
  }

  /** Variables of one type, each with a row for each step, side by side. */
  join(first: NetcdfVariable, ...others: NetcdfVariable[]): NetcdfVariable {
    if (others.length === 0) return first;
    let width = 0;
    const pieces = [first, ...others].map((variable) => {
      const from = width;
      width += variable.shape[1] ?? 0;
      return { variable, from, to: width };
    });
    const read = (start: number, count: number, room = this.room) => {
      let at = 0;
      return gather(first.type, count, room, (done, most) => {
        const [step, column] = [Math.floor((start + done) / width), (start + done) % width];
        if (column === 0) at = 0;
        while (column >= (pieces[at]?.to ?? width)) at++;
        const { variable, from, to } = pieces[at] as (typeof pieces)[number];
        return variable.read(step * (to - from) + column - from, Math.min(most, to - column), this.pieceRoom);
      });
    };
    return { ...first, shape: [first.shape[0] ?? 0, width], read };
  }
}
