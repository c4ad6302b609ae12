// What the readers share to make variables and attributes.
import { textOfBytes } from "../../input/text-of-bytes.ts";
import type { Attribute, Attributes, ElementType, Values, Variable } from "../dataset.ts";
import { decodeValues, widthOf } from "../values.ts";

/** Memory that each read takes over from the last. */
export class Room {
  private bytes = Buffer.allocUnsafeSlow(0);

  take(length: number): Buffer {
    if (this.bytes.length < length) this.bytes = Buffer.allocUnsafeSlow(length);
    return this.bytes.subarray(0, length);
  }
}

/** One that another format can be a view of, as Exodus is of NetCDF, and NetCDF-4 of HDF5. */
export interface StoredVariable extends Variable {
  /** A read into a `room` of its own leaves the values of earlier reads valid. */
  read(start: number, count: number, room?: Room): Values;
}

/** `count` values in pieces. `pieceAt` gives from one to `most` values, those that follow the `done` before them. */
export function gather(
  type: ElementType,
  count: number,
  room: Room,
  pieceAt: (done: number, most: number) => Values,
): Values {
  const held = type === "float16" ? "float32" : type;
  const values =
    held === "string"
      ? Array.from({ length: count }, () => "")
      : decodeValues(room.take(count * widthOf(held)), { type: held, littleEndian: true });
  for (let done = 0; done < count; ) {
    const piece = pieceAt(done, count - done);
    if (Array.isArray(values))
      for (let at = 0; at < piece.length; at++) values[done + at] = piece[at] as string;
    else (values as Float64Array).set(piece as Float64Array, done);
    done += piece.length;
  }
  return values;
}

/** The text without the `padding` bytes at its end. */
export function unpaddedText(bytes: Buffer, padding = 0): string {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === padding) end--;
  return textOfBytes(bytes.subarray(0, end));
}

export const textAttribute = (text: string): Attribute => ({ type: "string", shape: [], values: [text] });

/** An attribute's text, if it has one. */
export function textIn(attributes: Attributes, name: string): string | undefined {
  const value = attributes.get(name)?.values[0];
  return typeof value === "string" ? value : undefined;
}

/** A variable that stands for something without values, so that it is missed when it goes. */
export function emptyVariable(name: string, attributes: Attributes = new Map()): StoredVariable {
  return { name, type: "string", shape: [0], attributes, read: () => [] };
}

/** Numbers the later ones of variables that came by the same name. */
export function withUniqueNames<Named extends Pick<Variable, "name">>(variables: Named[]): Named[] {
  const taken = new Set(variables.map(({ name }) => name));
  const counts = new Map<string, number>();
  return variables.map((variable) => {
    let count = counts.get(variable.name);
    counts.set(variable.name, 1);
    if (count === undefined) return variable;
    while (taken.has(`${variable.name}#${++count}`));
    counts.set(variable.name, count);
    return { ...variable, name: `${variable.name}#${count}` };
  });
}
