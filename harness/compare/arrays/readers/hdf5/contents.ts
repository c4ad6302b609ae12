// The datasets and attributes of an open HDF5 file, as variables.
import type { ByteReader } from "../../../input/byte-reader.ts";
import type { Attributes } from "../../dataset.ts";
import { checkHolds, countOf } from "../../limits.ts";
import { decodeInPlace, decodeValues } from "../../values.ts";
import { bytesAsVariable } from "../outer-bytes.ts";
import { emptyVariable, Room, type StoredVariable, textAttribute } from "../stored.ts";
import { type Elements, release } from "./elements.ts";
import { Hdf5File, type StoredArray, type StoredType } from "./library.ts";
import { entriesOf, type Hdf5Entry, type Hdf5Object } from "./objects.ts";
import { numericTypeOf, partsOf, unreadable, type Whole } from "./parts.ts";
import { isSwapped, load, Slabs } from "./slabs.ts";
import { Structures } from "./structures.ts";

/** How a convention on top of HDF5, such as NetCDF-4, reads it. */
export interface Convention {
  /** Attributes that are not even read. */
  skipped?: string[];
  attributeAs?(stored: StoredArray): StoredArray;
  datasetAs?(stored: StoredArray): StoredArray;
}

export class Hdf5Contents {
  readonly entries: Hdf5Entry[];
  readonly file: Hdf5File;
  private readonly slabs: Slabs;
  private readonly structures: Structures;
  private readonly paths = new Map<number, string>();
  private readonly room = new Room();

  constructor(input: ByteReader, base: number) {
    this.file = new Hdf5File(input, base);
    this.slabs = new Slabs(this.file);
    this.structures = new Structures(this.file);
    this.entries = entriesOf(this.file);
    for (const entry of this.entries.toReversed()) {
      if (entry.kind !== "link") this.paths.set(entry.address, `/${entry.path}`);
    }
  }

  /** Where in the file the HDF5 part ends. */
  get end(): number {
    return this.structures.end;
  }

  /** A dataset's parts, without its attributes. */
  partsOf({ path, address }: Hdf5Object, convention: Convention = {}): StoredVariable[] {
    const { file } = this;
    const stored = file.call(path, (library, id) => library.get_dataset_metadata(id, `/${path}`));
    const shape = stored.shape ?? [0];
    if (!file.call(path, () => this.structures.hasUsualNumbers(address))) {
      const cause =
        "its numbers are of a kind that we do not decode, such as long double, bfloat16 or 12 bits";
      return [unreadable(file, { name: path, shape }, cause)];
    }
    const type = convention.datasetAs?.(stored) ?? stored;
    const elements = this.slabs.elementsOf(path, stored);
    const parts = partsOf(this.wholeOf(stored, path), type, { name: path, shape, elements });
    if (!stored.shape) for (const part of parts) part.attributes.set("(dataspace)", textAttribute("null"));
    const read = this.directReader(path, address, type);
    const fill = this.fillOf(path, address, type);
    return parts.map((part) => ({ ...part, ...(read && { read }), fill, partOf: path }));
  }

  /** A fill value of 0 is the library's own, and cannot be told from a result. */
  private fillOf(path: string, address: number, stored: StoredArray): number | undefined {
    const type = numericTypeOf(stored);
    const bytes = type && this.file.call(path, () => this.structures.fillValue(address));
    if (!bytes || bytes.length !== stored.size) return undefined;
    const [fill] = decodeValues(bytes, { type, littleEndian: stored.littleEndian });
    return Number(fill) || undefined;
  }

  /** Plain numbers that lie in one piece are read past the library, which would copy each twice more. */
  private directReader(
    path: string,
    address: number,
    stored: StoredArray,
  ): StoredVariable["read"] | undefined {
    const { file } = this;
    const type = numericTypeOf(stored);
    const piece = type && file.call(path, () => this.structures.contiguousData(address));
    if (!piece || !stored.shape || piece.length !== countOf(stored.shape) * stored.size) return undefined;
    checkHolds(file.input, piece.position, piece.length, path);
    return (start, count, room = this.room) => {
      const target = room.take(count * stored.size);
      file.input.read(target, piece.position + start * stored.size);
      return decodeInPlace(target, { type, littleEndian: stored.littleEndian });
    };
  }

  attributesOf({ path, attributeNames }: Hdf5Object, convention: Convention = {}): Attributes {
    const { file } = this;
    const attributes: Attributes = new Map();
    for (const name of attributeNames.filter((each) => !convention.skipped?.includes(each))) {
      const what = `the attribute ${name} of /${path}`;
      const stored = file.call(what, (library, id) => library.get_attribute_metadata(id, `/${path}`, name));
      const count = countOf(stored.shape ?? [0]);
      // No attribute is compressed.
      if (count * stored.size > file.input.size)
        throw file.fault(what, "it declares more than the file holds");
      const pointer = load(file, what, stored, count, (library, id, target) =>
        library.get_attribute_data(id, `/${path}`, name, target),
      );
      const elements: Elements = (start, length, visit) =>
        visit(pointer + start * stored.size, length, stored.size);
      const type = convention.attributeAs?.(stored) ?? stored;
      for (const part of partsOf(this.wholeOf(stored, what), type, {
        name,
        shape: type.shape ?? [0],
        elements,
      })) {
        const values = part.read(0, countOf(part.shape), new Room());
        setAnew(attributes, part.name, { type: part.type, shape: part.shape, values });
        for (const [note, value] of part.attributes) setAnew(attributes, `${part.name} ${note}`, value);
      }
      release(file, stored, pointer, count);
      file.free(pointer);
    }
    return attributes;
  }

  /**
   * What holds no values: the attributes of groups, and as variables the links, named types, empty groups and the user
   * block.
   */
  rest(convention: Convention = {}): { variables: StoredVariable[]; attributes: Attributes } {
    const variables = this.userBlock();
    const attributes: Attributes = new Map();
    for (const entry of this.entries) {
      const { path } = entry;
      if (entry.kind === "link") {
        const kind = new Map([["(link)", textAttribute(entry.link)]]);
        variables.push({
          name: path,
          type: "string",
          shape: [],
          attributes: kind,
          read: (_, count) => [entry.target].slice(0, count),
        });
      } else if (entry.kind === "type") {
        const type = this.file.call(path, (library, id) => library.get_datatype_metadata(id, `/${path}`));
        variables.push(
          emptyVariable(path, this.attributesOf(entry, convention).set("(type)", this.describeType(type))),
        );
      } else if (entry.kind === "group") {
        for (const [name, value] of this.attributesOf(entry, convention))
          setAnew(attributes, path ? `${path}/${name}` : name, value);
        if (path && entry.children === 0) variables.push(emptyVariable(`${path}/`));
      }
    }
    return { variables, attributes };
  }

  close(): void {
    this.slabs.close();
    if (!this.file.hasFailed) this.file.close();
  }

  private userBlock(): StoredVariable[] {
    const { input, base } = this.file;
    return base === 0 ? [] : [bytesAsVariable("user_block", input, 0, base)];
  }

  private describeType(type: StoredType) {
    const whole = this.wholeOf({ ...type, shape: null, chunks: null }, "a type");
    const parts = partsOf(whole, type, { name: "", shape: [], elements: () => {} });
    const lines = parts.map(({ name, type: element, shape, attributes }) =>
      [name, element, ...shape, ...(attributes.get("(enumeration)")?.values ?? [])].join(" ").trim(),
    );
    return textAttribute(lines.join("; "));
  }

  private wholeOf(stored: StoredArray, what: string): Whole {
    const { file, room } = this;
    const pathAt = (address: number): string => {
      const path = this.paths.get(address);
      if (path === undefined) throw file.fault(what, "it refers to an object that no link names");
      return path;
    };
    const describe: Whole["describe"] = (reference, kind) => {
      if (reference.every((byte) => byte === 0)) return "";
      if (kind === "object") return pathAt(Number(reference.readBigUInt64LE()));
      const { address, selection } = file.call(what, () => this.structures.region(reference));
      return `${pathAt(address)} region 0x${selection.toString("hex")}`;
    };
    return { file, room, isSwapped: isSwapped(stored), describe };
  }
}

/** A part's name, such as `a.b`, may be another attribute's too, and neither must hide the other. */
export function setAnew<Value>(map: Map<string, Value>, name: string, value: Value): void {
  let free = name;
  while (map.has(free)) free += "'";
  map.set(free, value);
}
