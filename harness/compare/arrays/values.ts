// Turns stored bytes of any type and byte order into `Values`.
import { endianness } from "node:os";
import type { ElementType, Values } from "./dataset.ts";

export type NumericType = Exclude<ElementType, "string">;
export type NumericValues = Exclude<Values, string[]>;

/** How numbers are stored. */
export interface Encoding {
  type: NumericType;
  littleEndian: boolean;
}

interface ArrayClass {
  new (buffer: ArrayBufferLike, offset: number, length: number): NumericValues;
  BYTES_PER_ELEMENT: number;
}

const STORED_AS: Record<NumericType, ArrayClass> = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
};

const IS_LITTLE_ENDIAN = endianness() === "LE";

/** The bytes that one value takes in a file. */
export const widthOf = (type: NumericType): number => STORED_AS[type].BYTES_PER_ELEMENT;

/** The values in `bytes`, which stay unchanged. The result shares their memory where it can. */
export function decodeValues(bytes: Uint8Array, encoding: Encoding): NumericValues {
  const width = widthOf(encoding.type);
  const fits = bytes.byteOffset % width === 0 && (width === 1 || encoding.littleEndian === IS_LITTLE_ENDIAN);
  return decodeInPlace(fits ? bytes : new Uint8Array(bytes), encoding);
}

/** Like `decodeValues`, for aligned bytes that may be changed. */
export function decodeInPlace({ buffer, byteOffset, length }: Uint8Array, encoding: Encoding): NumericValues {
  const { type, littleEndian } = encoding;
  const width = widthOf(type);
  const count = Math.floor(length / width);
  if (width > 1 && littleEndian !== IS_LITTLE_ENDIAN) {
    const bytes = Buffer.from(buffer, byteOffset, count * width);
    if (width === 2) bytes.swap16();
    else if (width === 4) bytes.swap32();
    else bytes.swap64();
  }
  const stored = new STORED_AS[type](buffer, byteOffset, count);
  return type === "float16" ? widenHalves(stored as Uint16Array) : stored;
}

/** Room for `count` values of a type. */
export function newValues(type: ElementType, count: number): Values {
  if (type === "string") return Array.from({ length: count }, () => "");
  return decodeValues(new Uint8Array(count * widthOf(type)), { type, littleEndian: true });
}

let halves: Float32Array | undefined;

function widenHalves(stored: Uint16Array): Float32Array {
  halves ??= Float32Array.from({ length: 2 ** 16 }, (_, bits) => halfOf(bits));
  const values = new Float32Array(stored.length);
  for (let at = 0; at < stored.length; at++) values[at] = halves[stored[at] as number] as number;
  return values;
}

function halfOf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}
