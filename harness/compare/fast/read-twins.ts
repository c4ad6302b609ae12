// Most pairs come from one format string: the same sign, point and exponent, and only some digits changed. They are
// read in one pass, which takes their common digits once and gets their difference exactly.

import { Bit, Byte, fourDigits, isDigit } from "./digits.ts";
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
  const shift = j - i;
  let x = a.getUint8(i);
  // Signs are as good as random, so no branch may hang on them.
  const minus = ((x ^ Byte.Minus) - 1) >>> 31;
  if (minus !== ((b.getUint8(j) ^ Byte.Minus) - 1) >>> 31) return 0;
  let at = i + minus;
  x = a.getUint8(at);
  let y = b.getUint8(at + shift);
  if (!isDigit(x)) return 0;

  // Once the excess is too large to be exact, no later digit can cancel it, so it keeps its relative accuracy.
  let digits = 0;
  let excess = 0;
  for (; isDigit(x) && isDigit(y); x = a.getUint8(++at), y = b.getUint8(at + shift)) {
    digits = digits * 10 + (x - Byte.Zero);
    excess = excess * 10 + (y - x);
  }
  if (x !== syntax.point || y !== x) return 0;
  const first = ++at;
  for (; ; at += 4) {
    const wordA = a.getInt32(at, true);
    const wordB = b.getInt32(at + shift, true);
    const fourA = fourDigits(wordA);
    const fourB = fourDigits(wordB);
    if ((fourA | fourB) < 0) break;
    digits = digits * 1e4 + fourA;
    excess = excess * 1e4 + (fourB - fourA);
  }
  for (x = a.getUint8(at), y = b.getUint8(at + shift); isDigit(x) && isDigit(y); ) {
    digits = digits * 10 + (x - Byte.Zero);
    excess = excess * 10 + (y - x);
    x = a.getUint8(++at);
    y = b.getUint8(at + shift);
  }
  let place = first - at;
  if (place === 0 || at - i > 25) return 0;

  const letter = x | Bit.LowerCase;
  if (letter === Byte.E || letter === Byte.D) {
    // The usual exponent, such as e-05, is one word.
    const word = a.getInt32(at, true);
    // The bytes for + and - lie on either side of 44.
    const sign = 44 - ((word >> 8) & 0xff);
    const exponent = fourDigits((word & 0xffff0000) | 0x3030);
    if (word !== b.getInt32(at + shift, true) || sign * sign !== 1 || exponent < 0) return 0;
    place += sign * exponent;
    at += 4;
    x = a.getUint8(at);
    y = b.getUint8(at + shift);
  }
  const { kinds } = syntax;
  if ((kinds[x] as number) > ByteKind.Quote || (kinds[y] as number) > ByteKind.Quote) return 0;
  out.sign = 1 - 2 * minus;
  out.digits = digits;
  out.excess = excess;
  out.place = place;
  return at - i;
}
