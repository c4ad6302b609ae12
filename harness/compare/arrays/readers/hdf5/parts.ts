// Splits elements of any HDF5 type into variables of plain numbers or strings.
import { textOfBytes } from "../../../input/text-of-bytes.ts";
import type { Attributes } from "../../dataset.ts";
import { countOf } from "../../limits.ts";
import { decodeInPlace, type NumericType } from "../../values.ts";
import { type Room, type StoredVariable, textAttribute, unpaddedText } from "../stored.ts";
import { type Elements, itemsOfArrays, itemsOfSequences, membersAt } from "./elements.ts";
import { CLASSES, type Hdf5File, type StoredType } from "./library.ts";

/** What the parts of one dataset or attribute share. */
export interface Whole {
  file: Hdf5File;
  room: Room;
  /** The library has made all its numbers little-endian. */
  isSwapped: boolean;
  /** Says what a reference points at. */
  describe(reference: Buffer, kind: StoredType["ref_type"]): string;
}

interface Part {
  name: string;
  shape: number[];
  elements: Elements;
}

export const PADDING = { ended: 0, zeros: 1, spaces: 2 };
const LENGTH: StoredType = { type: CLASSES.integer, size: 4, signed: false, littleEndian: true, vlen: false };
const OLD_REFERENCE_BYTES = { object: 8, region: 12 };

export function partsOf(whole: Whole, type: StoredType, part: Part): StoredVariable[] {
  const { name, shape, elements } = part;
  const members = membersOf(type);
  if (members) {
    return members.flatMap((member) =>
      partsOf(whole, member, {
        name: `${name}.${member.name}`,
        shape,
        elements: membersAt(elements, member.offset),
      }),
    );
  }
  if (type.array_type) {
    const { array_type: item } = type;
    const items = itemsOfArrays(elements, countOf(item.shape), item.size);
    return partsOf(whole, item, { name, shape: [...shape, ...item.shape], elements: items });
  }
  if (type.vlen_type) {
    const { items, total } = itemsOfSequences(whole.file, elements, countOf(shape), type.vlen_type.size);
    return [
      ...partsOf(whole, type.vlen_type, { name, shape: [total], elements: items }),
      ...partsOf(whole, LENGTH, { name: `${name}.lengths`, shape, elements }),
    ];
  }
  const numeric = numericTypeOf(type);
  if (numeric) return [numbersOf(whole, type, numeric, part)];
  const decode = textDecoder(whole, type);
  if (decode) return [stringsOf(decode, part)];
  const kind =
    type.type === CLASSES.float ? "a float" : type.ref_type ? "a reference" : `of class ${type.type}`;
  return [unreadable(whole.file, part, `its type, ${kind} of ${type.size} bytes, is not one that we decode`)];
}

/** It fails only when it is read, so that a rule can ignore it. */
export function unreadable(
  file: Hdf5File,
  { name, shape }: Omit<Part, "elements">,
  cause: string,
): StoredVariable {
  const read = (): never => {
    throw file.fault(name, cause);
  };
  return { name, type: "float64", shape, attributes: new Map(), read };
}

function membersOf(type: StoredType): NonNullable<StoredType["compound_type"]>["members"] | undefined {
  if (type.type === CLASSES.complex) {
    const half = { ...type, type: CLASSES.float, size: type.size / 2 };
    return [
      { ...half, name: "re", offset: 0 },
      { ...half, name: "im", offset: half.size },
    ];
  }
  const members = type.compound_type?.members;
  // This is how h5py writes a complex number.
  const isComplex =
    members?.map(({ name }) => name).join("/") === "r/i" &&
    members.every((member) => member.type === CLASSES.float);
  return isComplex ? members.map((member, at) => ({ ...member, name: at ? "im" : "re" })) : members;
}

function labelsOf({ enum_type }: StoredType): string | undefined {
  if (!enum_type) return undefined;
  const labels = Object.entries(enum_type.members).sort(([, a], [, b]) => a - b);
  return labels.map(([label, value]) => `${label}=${value}`).join(", ");
}

export function numericTypeOf(type: StoredType): NumericType | undefined {
  const bits = 8 * type.size;
  if (bits === 8 && labelsOf(type) === "FALSE=0, TRUE=1") return "bool";
  if (type.type === CLASSES.float)
    return bits === 16 || bits === 32 || bits === 64 ? `float${bits}` : undefined;
  if (![CLASSES.integer, CLASSES.bitfield, CLASSES.enum].includes(type.type)) return undefined;
  return bits === 8 || bits === 16 || bits === 32 || bits === 64
    ? `${type.signed ? "" : "u"}int${bits}`
    : undefined;
}

function numbersOf(
  whole: Whole,
  stored: StoredType,
  type: NumericType,
  { name, shape, elements }: Part,
): StoredVariable {
  const { size } = stored;
  const encoding = { type, littleEndian: stored.littleEndian || whole.isSwapped };
  const read = (start: number, count: number, room = whole.room) => {
    const target = room.take(count * size);
    let filled = 0;
    elements(start, count, (pointer, run, stride) => {
      const { heap } = whole.file;
      if (stride === size) filled += heap.copy(target, filled, pointer, pointer + run * size);
      else filled = copySpaced(heap, pointer, run, stride, size, target, filled);
    });
    return decodeInPlace(target, encoding);
  };
  const labels = type === "bool" ? undefined : labelsOf(stored);
  const attributes: Attributes = new Map(
    labels === undefined ? [] : [["(enumeration)", textAttribute(labels)]],
  );
  return { name, type, shape, attributes, read };
}

function copySpaced(
  heap: Buffer,
  from: number,
  count: number,
  stride: number,
  size: number,
  target: Buffer,
  to: number,
): number {
  let filled = to;
  for (let at = from; at < from + count * stride; at += stride) {
    for (let byte = 0; byte < size; byte++) target[filled++] = heap[at + byte] as number;
  }
  return filled;
}

function stringsOf(decode: (pointer: number) => string, { name, shape, elements }: Part): StoredVariable {
  const read = (start: number, count: number) => {
    const values: string[] = [];
    elements(start, count, (pointer, run, stride) => {
      for (let at = 0; at < run; at++) values.push(decode(pointer + at * stride));
    });
    return values;
  };
  return { name, type: "string", shape, attributes: new Map(), read };
}

function textDecoder(whole: Whole, type: StoredType): ((pointer: number) => string) | undefined {
  const { file } = whole;
  const bytesAt = (pointer: number) => file.heap.subarray(pointer, pointer + type.size);
  const upToZero = (bytes: Buffer) =>
    textOfBytes(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
  if (type.type === CLASSES.opaque) return (pointer) => `0x${bytesAt(pointer).toString("hex")}`;
  if (type.ref_type && type.size === OLD_REFERENCE_BYTES[type.ref_type])
    return (pointer) => whole.describe(bytesAt(pointer), type.ref_type);
  if (type.type !== CLASSES.string) return undefined;
  if (type.vlen) {
    return (pointer) => {
      const text = file.heap.readUInt32LE(pointer);
      return text === 0 ? "" : upToZero(file.heap.subarray(text));
    };
  }
  if (type.strpad === PADDING.ended) return (pointer) => upToZero(bytesAt(pointer));
  return (pointer) => unpaddedText(bytesAt(pointer), type.strpad === PADDING.spaces ? 32 : 0);
}
