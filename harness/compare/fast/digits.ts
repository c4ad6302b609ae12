// The small steps that the fast path's two readers of numbers share.

export const enum Byte {
  Tab = 9,
  Space = 32,
  Hash = 35,
  Apostrophe = 39,
  CloseBracket = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Colon = 58,
  Question = 63,
  Caret = 94,
  D = 100,
  E = 101,
  I = 105,
  J = 106,
}

export const enum Bit {
  LowerCase = 0x20,
}

/** Values stay this many powers of ten from 1, which is well inside a double's range. */
export const enum Exponent {
  Most = 280,
}

const POWERS = Float64Array.from({ length: 4 * Exponent.Most + 1 }, (_, at) =>
  Number(`1e${at - 2 * Exponent.Most}`),
);

export function powerOfTen(exponent: number): number {
  return POWERS[exponent + 2 * Exponent.Most] as number;
}

export function isDigit(byte: number): boolean {
  return (byte - Byte.Zero) >>> 0 < 10;
}

/** Zero when all four bytes of a word are digits. */
export function nonDigitsIn(word: number): number {
  const digits = word ^ 0x30303030;
  return ((digits + 0x76767676) | digits) & 0x80808080;
}

/** The value of four digits read as one little-endian word. */
export function valueOfFour(word: number): number {
  const pairs = (Math.imul(word & 0x0f0f0f0f, 0xa01) >>> 8) & 0x00ff00ff;
  return Math.imul(pairs, 0x640001) >>> 16;
}

/** The same, or -1 when one of them is no digit. */
export function fourDigits(word: number): number {
  return nonDigitsIn(word) ? -1 : valueOfFour(word);
}
