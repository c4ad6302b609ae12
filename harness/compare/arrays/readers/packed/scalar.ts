// NumPy's names for the type of one value, such as `<f8` or `complex64`. Raw dumps are described by them too.
import type { ElementType } from "../../dataset.ts";

export interface Scalar {
  /** Of each part, for a complex number. */
  type: ElementType;
  /** The bytes of the whole value. */
  size: number;
  /** Unset where the name gives no byte order. */
  littleEndian?: boolean;
  /** Two floats, four bytes for each character, or bytes with no meaning. */
  form?: "complex" | "utf32" | "opaque";
  /** Of a date or a duration, such as `datetime64[ns]`. */
  unit?: string;
}

const NUMBERS: Record<string, [name: string, sizes: number[]]> = {
  i: ["int", [1, 2, 4, 8]],
  u: ["uint", [1, 2, 4, 8]],
  f: ["float", [2, 4, 8]],
  c: ["float", [8, 16]],
};

/** The type, or why it cannot be read. */
export function parseScalar(text: string): Scalar | string {
  const code = text
    .replace(/\bbool$/, "b1")
    .replace(/\b(float|int|uint|complex)(\d+)$/, (_, [kind]: string, bits) => `${kind}${Number(bits) / 8}`);
  const [, order, kind = "", digits, unit] = /^([<>|=]?)([a-zA-Z])(\d{0,9})(\[\w+\])?$/.exec(code) ?? [];
  const size = Number(digits);
  const stored = { size, ...((order === "<" || order === ">") && { littleEndian: order === "<" }) };
  if ((kind === "M" || kind === "m") && size === 8)
    return { ...stored, type: "int64", unit: `${kind === "M" ? "datetime64" : "timedelta64"}${unit ?? ""}` };
  const [name, sizes] = NUMBERS[kind] ?? [];
  if (!unit && size > 0) {
    if (kind === "b" && size === 1) return { ...stored, type: "bool" };
    if (kind === "S") return { ...stored, type: "string" };
    if (kind === "U") return { ...stored, type: "string", size: 4 * size, form: "utf32" };
    if (kind === "V") return { ...stored, type: "uint8", form: "opaque" };
    if (sizes?.includes(size) && kind === "c")
      return { ...stored, type: `float${4 * size}` as ElementType, form: "complex" };
    if (sizes?.includes(size)) return { ...stored, type: `${name}${8 * size}` as ElementType };
  }
  if (kind === "O") return "it holds Python objects, which only Python can unpickle";
  if (name === "float" && size > 8) return `"${text}" is a long double, whose bits depend on the machine`;
  return `"${text}" is not a type such as f8, float32, >i4, c16 or S20`;
}
