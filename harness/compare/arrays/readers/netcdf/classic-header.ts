// The header of a classic NetCDF file. CDF-2 widens the offsets of CDF-1 to 64 bits, and CDF-5 the counts too.

import { InputError } from "../../../../support/errors.ts";
import type { ByteReader } from "../../../input/byte-reader.ts";
import { textOfBytes } from "../../../input/text-of-bytes.ts";
import type { Attribute, Attributes } from "../../dataset.ts";
import { checkHolds } from "../../limits.ts";
import { decodeValues, type NumericType, widthOf } from "../../values.ts";
import { textAttribute, unpaddedText } from "../stored.ts";

export interface Header {
  /** Unset in a file that was streamed, whose size tells. */
  records?: number;
  /** The dimension of records has the length 0. */
  dimensions: Map<string, number>;
  attributes: Attributes;
  variables: Map<string, Declaration>;
  size: number;
}

export interface Declaration {
  dimensions: string[];
  attributes: Attributes;
  type: NumericType | "char";
  begin: number;
}

const TYPES = ["int8", "char", "int16", "int32", "float32", "float64"] as const;
const CDF5_TYPES = [...TYPES, "uint8", "uint16", "uint32", "int64", "uint64"] as const;
const TAGS = { dimension: 10, variable: 11, attribute: 12 };
/** NetCDF's own limit. */
const MOST_AXES = 1024;

export const isClassicNetcdf = (start: Buffer): boolean =>
  start.toString("latin1", 0, 3) === "CDF" && [1, 2, 5].includes(start[3] ?? 0);

export const padded = (length: number): number => Math.ceil(length / 4) * 4;

export const damaged = ({ name }: ByteReader, fault: string): InputError =>
  new InputError(`its NetCDF header is damaged: ${fault}`, { file: name });

export class HeaderReader {
  private position = 0;
  private readonly version: number;

  constructor(private readonly input: ByteReader) {
    this.version = this.bytes(4).readUInt8(3);
  }

  read(): Header {
    const count = this.bytes(this.version === 5 ? 8 : 4);
    const records = count.every((byte) => byte === 255) ? undefined : numberIn(count);
    const dimensions = this.list("dimension", () => this.count());
    const names = [...dimensions.keys()];
    const attributes = this.attributes();
    const variables = this.list("variable", (name) => this.variable(name, names));
    return { records, dimensions, attributes, variables, size: this.position };
  }

  private variable(name: string, names: string[]): Declaration {
    const length = this.count();
    if (length > MOST_AXES) throw damaged(this.input, `${name} has ${length} dimensions`);
    const dimensions = Array.from({ length }, () => {
      const dimension = names[this.count()];
      if (dimension === undefined) throw damaged(this.input, `${name} has a dimension that is not declared`);
      return dimension;
    });
    const attributes = this.attributes();
    const type = this.type(name);
    // Its stated size, which cannot be trusted past 4 GiB, and which the shape gives anyway.
    this.count();
    return { dimensions, attributes, type, begin: numberIn(this.bytes(this.version === 1 ? 4 : 8)) };
  }

  private attributes(): Attributes {
    return this.list("attribute", (name): Attribute => {
      const type = this.type(name);
      const count = this.count();
      if (type === "char") return textAttribute(unpaddedText(this.bytes(count)));
      const values = decodeValues(this.bytes(count * widthOf(type)), { type, littleEndian: false });
      return { type, shape: [count], values };
    });
  }

  private list<Item>(kind: keyof typeof TAGS, readItem: (name: string) => Item): Map<string, Item> {
    const tag = numberIn(this.bytes(4));
    const count = this.count();
    if (tag !== TAGS[kind] && (tag !== 0 || count !== 0))
      throw damaged(this.input, `no list of ${kind}s is before offset ${this.position}`);
    const items = new Map<string, Item>();
    while (items.size < count) {
      const name = textOfBytes(this.bytes(this.count()));
      if (items.has(name)) throw damaged(this.input, `two ${kind}s are named ${JSON.stringify(name)}`);
      items.set(name, readItem(name));
    }
    return items;
  }

  private type(name: string): Declaration["type"] {
    const code = numberIn(this.bytes(4));
    const type = (this.version === 5 ? CDF5_TYPES : TYPES)[code - 1];
    if (!type) throw damaged(this.input, `${name} has the unknown type ${code}`);
    return type;
  }

  private count(): number {
    const count = numberIn(this.bytes(this.version === 5 ? 8 : 4));
    if (!Number.isSafeInteger(count)) throw damaged(this.input, `it holds the count ${count}`);
    return count;
  }

  private bytes(length: number): Buffer {
    checkHolds(this.input, this.position, length, "the header");
    const bytes = this.input.slice(this.position, length);
    this.position += padded(length);
    return bytes;
  }
}

const numberIn = (bytes: Buffer): number =>
  bytes.length === 4 ? bytes.readUInt32BE() : Number(bytes.readBigUInt64BE());
