import type { ElementType } from "../dataset.ts";

export const isFloatType = (type: ElementType): boolean => type.startsWith("float");

/** The shortest text that gives the value back in its own precision. A float never looks like an integer. */
export function textOf(value: number | bigint, type: ElementType): string {
  if (typeof value === "bigint" || !isFloatType(type)) return String(value);
  const text = Object.is(value, -0) ? "-0" : String(type === "float64" ? value : shortestSingle(value));
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** The double with the fewest digits that rounds to this single. */
export function shortestSingle(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}

const bits = new DataView(new ArrayBuffer(8));

/** The very value, which for a float takes a hexadecimal fraction. */
export function exactTextOf(value: number | bigint, type: ElementType): string {
  if (typeof value === "bigint" || !isFloatType(type) || !Number.isFinite(value)) return String(value);
  bits.setFloat64(0, value);
  const digits = bits.getBigUint64(0).toString(16).padStart(16, "0");
  const exponent = (bits.getUint16(0) >> 4) & 0x7ff;
  const sign = bits.getUint8(0) & 0x80 ? "-" : "";
  if (value === 0) return `${sign}0.0`;
  return `${sign}0x${exponent === 0 ? 0 : 1}.${digits.slice(3)}p${Math.max(exponent, 1) - 1023}`;
}
