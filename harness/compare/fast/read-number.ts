// Reads the common spellings of a number straight from bytes. The tokenizer is the definition: on anything
// that it might read otherwise, this says End.Unsure.

import { Bit, Byte, Exponent, fourDigits, isDigit, powerOfTen } from "./digits.ts";
import { ByteKind, type Syntax } from "./syntax.ts";

/** Given in place of the end of a number. */
export const enum End {
  NoNumber = 0,
  Unsure = -1,
}

/** `sign * (head + tail) * 10 ** scale`: `head` holds the first digits exactly, and `tail` is below 1. */
export class Reading {
  sign = 0.5;
  head = 0.5;
  tail = 0.5;
  scale = 0;
  /** The power of ten of the last printed digit. */
  place = 0;
  integer = false;
}

const enum Most {
  /** Below this, four more digits still fit a double exactly. */
  Head = 1e11,
  TailDigits = 15,
}

/** Reads the number at `start` into `out`, and returns its end, or End.NoNumber or End.Unsure. */
export function readNumber(view: DataView, start: number, syntax: Syntax, out: Reading): number {
  let at = start;
  let byte = view.getUint8(at);
  // Signs are as good as random, so this avoids a branch. The bytes for + and - are 43 and 45.
  const minus = +(byte === Byte.Minus);
  at += minus | +(byte === Byte.Plus);
  byte = view.getUint8(at);
  out.sign = 1 - 2 * minus;
  if (!isDigit(byte)) return readNonfinite(view, at, syntax, out);

  let head = 0;
  for (; isDigit(byte); byte = view.getUint8(++at)) head = head * 10 + (byte - Byte.Zero);
  if (head >= Most.Head * 1e4) return End.Unsure;

  let scale = 0;
  let tail = 0;
  let tailDigits = 0;
  const pointed = byte === syntax.point;
  if (pointed) {
    const first = ++at;
    let four = fourDigits(view.getInt32(at, true));
    for (; four >= 0 && head < Most.Head; four = fourDigits(view.getInt32(at, true))) {
      head = head * 1e4 + four;
      at += 4;
    }
    const headEnd = at;
    if (four >= 0) {
      tail = four;
      at += 4;
    }
    for (byte = view.getUint8(at); isDigit(byte); byte = view.getUint8(++at))
      tail = tail * 10 + (byte - Byte.Zero);
    tailDigits = at - headEnd;
    scale = first - headEnd;
    if (tailDigits > Most.TailDigits || (at === first && (byte === Byte.Hash || syntax.point !== Byte.Dot)))
      return End.Unsure;
    if (head < Most.Head) {
      head = head * powerOfTen(tailDigits) + tail;
      scale -= tailDigits;
      tail = tailDigits = 0;
    }
  }

  const letter = byte | Bit.LowerCase;
  const raised = letter === Byte.E || letter === Byte.D;
  if (raised) {
    const sign = view.getUint8(++at);
    if (sign === Byte.Minus || sign === Byte.Plus) at++;
    else if (!pointed) return End.Unsure;
    const first = at;
    let exponent = 0;
    for (byte = view.getUint8(at); isDigit(byte); byte = view.getUint8(++at)) {
      exponent = (exponent * 10 + (byte - Byte.Zero)) & 0xffff;
    }
    if (at === first || at > first + 3) return End.Unsure;
    scale += sign === Byte.Minus ? -exponent : exponent;
  }

  const next = syntax.kinds[byte] as number;
  if (next > ByteKind.Quote && !(next === ByteKind.Sign && pointed && (raised || !isBareExponent(view, at))))
    return End.Unsure;
  const integer = !pointed && !raised;
  // 12:30:45 and 5/20/2031 are a time and a date.
  if (integer && (byte === Byte.Colon || byte === Byte.Slash) && isDigit(view.getUint8(at + 1)))
    return End.Unsure;
  if (scale > Exponent.Most || scale < -Exponent.Most) return End.Unsure;

  out.head = head;
  out.tail = tail / powerOfTen(tailDigits);
  out.scale = scale;
  out.place = scale - tailDigits;
  out.integer = integer;
  return at;
}

/** Whether the sign at `at` may begin an exponent without an E, rather than another number. */
function isBareExponent(view: DataView, at: number): boolean {
  let end = at + 1;
  while (isDigit(view.getUint8(end))) end++;
  return end > at + 1 && view.getUint8(end) !== Byte.Dot;
}

const threeLetters = (word: string): number => Buffer.from(`${word}\0`).readInt32LE();
const [NAN, INF, QNA, SNA] = ["nan", "inf", "qna", "sna"].map(threeLetters);

function readNonfinite(view: DataView, at: number, { kinds }: Syntax, out: Reading): number {
  const kind = kinds[view.getUint8(at)];
  if (kind === ByteKind.Dot)
    return kinds[view.getUint8(at + 1)] === ByteKind.Digit ? End.Unsure : End.NoNumber;
  if (kind !== ByteKind.Letter) return End.NoNumber;
  const word = (view.getInt32(at, true) & 0xffffff) | 0x202020;
  if (word !== NAN && word !== INF) return word === QNA || word === SNA ? End.Unsure : End.NoNumber;
  const byte = view.getUint8(at + 3);
  const next = kinds[byte] as number;
  if (word === INF && next === ByteKind.Letter && (byte | Bit.LowerCase) !== Byte.I) return End.NoNumber;
  if (next > ByteKind.Separator) return End.Unsure;
  out.head = word === NAN ? Number.NaN : Number.POSITIVE_INFINITY;
  out.tail = out.scale = out.place = 0;
  out.integer = false;
  return at + 3;
}
