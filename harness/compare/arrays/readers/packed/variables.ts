// Makes variables of values that lie unpacked, alone or among the other fields of a record.

import { InputError } from "../../../../support/errors.ts";
import { textOfBytes } from "../../../input/text-of-bytes.ts";
import type { Attributes, Dataset, Values, Variable } from "../../dataset.ts";
import { decodeInPlace } from "../../values.ts";
import type { Scalar } from "./scalar.ts";
import { type Axis, type Bytes, merged, StridedReader } from "./strided.ts";

export const MOST_VARIABLES = 100_000;

export interface Field {
  name: string;
  partOf?: string;
  scalar: Scalar;
  offset: number;
  axes: Axis[];
}

/** Collects the variables of one file. */
export class PackedVariables {
  private readonly variables = new Map<string, Variable>();
  private readonly reader = new StridedReader();

  constructor(private readonly file: string) {}

  get dataset(): Dataset {
    return { variables: [...this.variables.values()], attributes: new Map() };
  }

  /** The caller has checked that `source` holds the field. */
  add(source: Bytes, field: Field): void {
    const { name, partOf = name, scalar, offset, axes } = field;
    if (scalar.form === "complex") {
      const part = { ...scalar, size: scalar.size / 2, form: undefined };
      this.add(source, { name: `${name}.re`, partOf, scalar: part, offset, axes });
      this.add(source, { name: `${name}.im`, partOf, scalar: part, offset: offset + part.size, axes });
    } else if (scalar.form === "opaque") {
      const bytes = { length: scalar.size, stride: 1 };
      this.add(source, { name, partOf, scalar: { type: "uint8", size: 1 }, offset, axes: [...axes, bytes] });
    } else {
      if (this.variables.has(name)) throw this.fault(`it has two variables named ${name}`);
      if (this.variables.size >= MOST_VARIABLES)
        throw this.fault(`it has more than ${MOST_VARIABLES} variables`);
      this.variables.set(name, this.variableOf(source, field));
    }
  }

  private variableOf(source: Bytes, { name, partOf, scalar, offset, axes }: Field): Variable {
    const readerOf = (order: Axis[]) => {
      const array = merged({ offset, axes: order, width: scalar.size });
      return (start: number, count: number) =>
        this.decode(this.reader.read(source, array, start, count), scalar);
    };
    const attributes: Attributes = new Map();
    if (scalar.unit) attributes.set("dtype", { type: "string", shape: [], values: [scalar.unit] });
    const isByColumns =
      axes.length > 1 && axes.every(({ stride }, axis) => stride >= (axes[axis - 1]?.stride ?? 0));
    return {
      name,
      partOf,
      type: scalar.type,
      shape: axes.map(({ length }) => length),
      attributes,
      read: readerOf(axes),
      ...(isByColumns && { readByColumns: readerOf(axes.toReversed()) }),
    };
  }

  private decode(bytes: Buffer, { type, size, form, littleEndian = true }: Scalar): Values {
    if (type !== "string") return decodeInPlace(bytes, { type, littleEndian });
    if (form === "utf32" && !littleEndian) bytes.swap32();
    return Array.from({ length: bytes.length / size }, (_, at) => {
      const width = form === "utf32" ? 4 : 1;
      let end = (at + 1) * size;
      while (end > at * size && bytes.readUIntLE(end - width, width) === 0) end -= width;
      const text = bytes.subarray(at * size, end);
      return form === "utf32" ? this.decodeUtf32(text) : textOfBytes(text);
    });
  }

  private decodeUtf32(bytes: Buffer): string {
    let text = "";
    for (let at = 0; at < bytes.length; at += 4) {
      const code = bytes.readUInt32LE(at);
      if (code > 0x10ffff) throw this.fault("it is damaged: a text in it is not Unicode");
      text += String.fromCodePoint(code);
    }
    return text;
  }

  private fault(message: string): InputError {
    return new InputError(message, { file: this.file });
  }
}
