// Most pairs come from one format string: the same sign, point and exponent, and only some digits changed. They are
// read in one pass, which takes their common digits once and gets their difference exactly.

import { Bit, Byte, isDigit, nonDigitsIn, valueOfFour } from "./digits.ts";
import { ByteKind, type Syntax } from "./syntax.ts";

/** The base is `sign * digits * 10 ** place`, and the other has `excess` more in its digits. */
export class Twins {
  sign = 1;
  digits = 0.5;
  excess = 0.5;
  place = 0;
}

/** Reads two decimals that are laid out alike, and returns their length, or 0 when they are anything else. */
export function readTwins(
  a: DataView,
  i: number,
  b: DataView,
  j: number,
  syntax: Syntax,
  out: Twins,
): number {
  // Each `| 0` spares V8 a check for overflow.
  const shift = (j - i) | 0;
  // Signs are as good as random, so no branch may hang on them.
  const minus = ((a.getUint8(i) ^ Byte.Minus) - 1) >>> 31;
  if (minus !== ((b.getUint8(j) ^ Byte.Minus) - 1) >>> 31) return 0;
  let at = (i + minus) | 0;

  // Each side's next four bytes.
  let x = a.getInt32(at, true);
  let y = b.getInt32((at + shift) | 0, true);
  if (!isDigit(x & 0xff)) return 0;
  // Once the excess is too large to be exact, no later digit can cancel it, so it keeps its relative accuracy.
  let digits = 0;
  let excess = 0;
  while (isDigit(x & 0xff) && isDigit(y & 0xff)) {
    digits = digits * 10 + (x & 0xf);
    excess = excess * 10 + ((y & 0xf) - (x & 0xf));
    at = (at + 1) | 0;
    x = a.getInt32(at, true);
    y = b.getInt32((at + shift) | 0, true);
  }
  const { point } = syntax;
  if ((x & 0xff) !== point || (y & 0xff) !== point) return 0;
  const first = (at + 1) | 0;
  for (at = first; ; at = (at + 4) | 0) {
    x = a.getInt32(at, true);
    y = b.getInt32((at + shift) | 0, true);
    if (nonDigitsIn(x) | nonDigitsIn(y)) break;
    const four = valueOfFour(x);
    digits = digits * 1e4 + four;
    excess = excess * 1e4 + ((valueOfFour(y) - four) | 0);
  }
  while (isDigit(x & 0xff) && isDigit(y & 0xff)) {
    digits = digits * 10 + (x & 0xf);
    excess = excess * 10 + ((y & 0xf) - (x & 0xf));
    at = (at + 1) | 0;
    x = a.getInt32(at, true);
    y = b.getInt32((at + shift) | 0, true);
  }
  let place = (first - at) | 0;
  if (place === 0 || at - i > 25) return 0;

  const letter = (x & 0xff) | Bit.LowerCase;
  if (letter === Byte.E || letter === Byte.D) {
    // The usual exponent, such as e-05, is one word. The bytes for + and - lie on either side of 44.
    const sign = 44 - ((x >> 8) & 0xff);
    if (x !== y || Math.imul(sign, sign) !== 1 || nonDigitsIn((x & 0xffff0000) | 0x3030)) return 0;
    place = (place + Math.imul(sign, 10 * ((x >> 16) & 0xf) + ((x >> 24) & 0xf))) | 0;
    at = (at + 4) | 0;
    x = a.getUint8(at);
    y = b.getUint8((at + shift) | 0);
  }
  const { kinds } = syntax;
  if ((kinds[x & 0xff] as number) > ByteKind.Quote || (kinds[y & 0xff] as number) > ByteKind.Quote) return 0;
  out.sign = 1 - 2 * minus;
  out.digits = digits;
  out.excess = excess;
  out.place = place;
  return at - i;
}
