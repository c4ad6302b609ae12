// The text at which the tokenizer may join what the fast path takes one by one. Saying yes too often costs only time.
import { Bit, Byte, isDigit } from "./digits.ts";

const before = (view: DataView, at: number): number => (at > 0 ? view.getUint8(at - 1) : 0);

function isExponentLetter(byte: number): boolean {
  const letter = byte | Bit.LowerCase;
  return letter === Byte.E || letter === Byte.D;
}

/** Whether the text at `at` may bear on a number beside it. */
export function mayJoinNumbers(view: DataView, at: number): boolean {
  const byte = view.getUint8(at);
  const next = view.getUint8(at + 1);
  switch (byte) {
    // 2,05 and -0,5
    case Byte.Comma:
      if (next === Byte.Zero && isDigit(view.getUint8(at + 2))) return true;
      return isDigit(next) && before(view, at) === Byte.Zero && before(view, at - 1) === Byte.Minus;
    // 101'325
    case Byte.Apostrophe:
      return isDigit(next) && isDigit(before(view, at));
    // 1.5*10^8, 1.5*^8 and 1.5*10**8
    case Byte.Caret:
      return before(view, at) === Byte.Zero || before(view, at) === Byte.Star;
    case Byte.Star:
      return next === Byte.Star && before(view, at) === Byte.Zero;
    // 1.234(5)e+10 and 1.5?e10
    case Byte.CloseBracket:
      return isExponentLetter(next);
    case Byte.Question:
      return isExponentLetter(next) || isDigit(next);
    // #00e000
    case Byte.Hash:
      return next === Byte.Zero || (isDigit(next) && hasExponentLetter(view, at + 1));
    // 1.5+ 8 and 1.5 - 2 i
    case Byte.Plus:
    case Byte.Minus:
      if (next === Byte.Space && (isDigit(before(view, at)) || before(view, at) === Byte.Dot)) return true;
      return (next === Byte.Space || next === Byte.Tab) && hasImaginaryUnit(view, at + 1);
    // 1.5 E+08
    default:
      return isExponentLetter(byte) && (next === Byte.Plus || next === Byte.Minus);
  }
}

/** Whether the digits at `start` end in the letter of an exponent. */
function hasExponentLetter(view: DataView, start: number): boolean {
  let at = start;
  while (isDigit(view.getUint8(at))) at++;
  return isExponentLetter(view.getUint8(at));
}

/** Whether the next two words hold an i or a j. */
function hasImaginaryUnit(view: DataView, start: number): boolean {
  let words = 0;
  for (let at = start; words <= 2; at++) {
    const byte = view.getUint8(at);
    const letter = byte | Bit.LowerCase;
    if (letter === Byte.I || letter === Byte.J) return true;
    if (byte < Byte.Space && byte !== Byte.Tab) return false;
    if (byte > Byte.Space && before(view, at) <= Byte.Space) words++;
  }
  return false;
}

/** Whether exactly three digits begin at `at`, as in the second half of a table's cell 101 325. */
export function startsThousands(view: DataView, at: number): boolean {
  let digits = 0;
  while (digits < 4 && isDigit(view.getUint8(at + digits))) digits++;
  return digits === 3;
}
