// The hot loop: walks two lines side by side, in bytes, and makes no strings. It settles only lines whose text is
// the same and plainly spelt; every other line goes to the tokenizer and exact arithmetic.
import type { Block } from "../input/lines.ts";
import type { LineRules } from "../rules/line-rules.ts";
import type { Clause } from "../rules/rulebook.ts";
import { Byte } from "./digits.ts";
import { mayJoinNumbers, startsThousands } from "./joiners.ts";
import { End, readNumber } from "./read-number.ts";
import { readTwins, Twins } from "./read-twins.ts";
import { fieldBit, settled } from "./settle-pair.ts";
import { ByteKind, type Syntax } from "./syntax.ts";

export type FieldRules = Pick<LineRules, "byColumn" | "clauseAt" | "sawFields">;

/** Where the two lines of the last scan ended. */
export const ends = { base: 0, tst: 0 };
const twins = new Twins();

/** True when the lines at `i` and `j` differ at most in numbers, and `settled` has judged them all. */
export function scanLine(
  base: Block,
  i: number,
  tst: Block,
  j: number,
  syntax: Syntax,
  rules: FieldRules,
): boolean {
  const { kinds, blankFields, exactBlanks } = syntax;
  const a = base.view;
  const b = tst.view;
  settled.reset(base, tst);
  let field = blankFields ? 0 : 1;
  let atCellStart = true;
  let afterNumber = false;
  let quoted = false;
  const common = rules.byColumn ? undefined : rules.clauseAt(1);

  for (;;) {
    if (common?.simple && !quoted) {
      const before = settled.compared;
      const length = settleTwins(a, i, b, j, syntax, common);
      if (length < 0) return false;
      i += length;
      j += length;
      field += settled.compared - before;
      afterNumber ||= length > 0;
      atCellStart &&= length === 0;
    }

    const fromA = i;
    const fromB = j;
    let kind = kinds[a.getUint8(i)];
    while (kind === ByteKind.Blank) kind = kinds[a.getUint8(++i)];
    while (kinds[b.getUint8(j)] === ByteKind.Blank) j++;
    if (exactBlanks && !sameBytes(a, fromA, i, b, fromB, j)) return false;
    if (kind === ByteKind.End) break;
    const spaced = i > fromA;
    const spacedAlike = spaced === j > fromB || atCellStart;

    const endA = readNumber(a, i, syntax, settled.base);
    const endB = readNumber(b, j, syntax, settled.tst);
    const isNumber = endA > 0 && endB > 0;
    if (blankFields) {
      const glued = isNumber && afterNumber;
      if (spaced || glued || field === 0) field++;
      // Where columns matter, both sides must count them alike.
      if (!spacedAlike && !glued && rules.byColumn) return false;
      if (syntax.table && (quoted || !spacedAlike || (glued && !spaced))) return false;
    } else if (afterNumber && isNumber && (startsThousands(a, i) || startsThousands(b, j))) return false;

    if (isNumber) {
      settled.base.start = i;
      settled.tst.start = j;
      settled.base.end = i = endA;
      settled.tst.end = j = endB;
      if (!settled.add(rules.clauseAt(field), field)) return false;
    } else {
      if (endA !== End.NoNumber || endB !== End.NoNumber || kind === ByteKind.Other) return false;
      if (!spacedAlike && !afterNumber) return false;
      const mayJoin = kind === ByteKind.Punctuation || (afterNumber && kind !== ByteKind.Separator);
      if (mayJoin && (mayJoinNumbers(a, i) || mayJoinNumbers(b, j))) return false;
      if (kind === ByteKind.Letter) {
        const shared = sharedLetters(a, i, b, j, kinds);
        i += shared;
        j += shared;
      }
      const textEndA = kind === ByteKind.Letter ? wordEnd(a, i, kinds) : i + 1;
      const textEndB = kind === ByteKind.Letter ? wordEnd(b, j, kinds) : j + 1;
      if (textEndA === End.Unsure || textEndB === End.Unsure) return false;
      if (!sameBytes(a, i, textEndA, b, j, textEndB)) {
        settled.unlike = kind === ByteKind.Letter && !rules.byColumn;
        return false;
      }
      i = textEndA;
      j = textEndB;
      if (kind === ByteKind.Letter) settled.wordFields |= fieldBit(field);
      else if (kind === ByteKind.Separator) {
        if (quoted) return false;
        field++;
      } else if (kind === ByteKind.Quote) {
        if (quoted ? !endsCell(a, i, kinds) || !endsCell(b, j, kinds) : !atCellStart) return false;
        quoted = !quoted;
      }
    }
    atCellStart = kind === ByteKind.Separator;
    afterNumber = isNumber;
  }

  if (quoted || kinds[b.getUint8(j)] !== ByteKind.End) return false;
  ends.base = i;
  ends.tst = j;
  rules.sawFields(field);
  return true;
}

/** Settles a run of twins with the same delimiter and padding before each. Returns its length, or -1 when unsure. */
function settleTwins(a: DataView, i: number, b: DataView, j: number, syntax: Syntax, clause: Clause): number {
  const { delimiter } = syntax;
  const shift = (j - i) | 0;
  let done = i;
  while (a.getUint8(done) === delimiter && b.getUint8((done + shift) | 0) === delimiter) {
    let at = (done + 1) | 0;
    while (a.getUint8(at) === Byte.Space && b.getUint8((at + shift) | 0) === Byte.Space) at = (at + 1) | 0;
    const length = readTwins(a, at, b, (at + shift) | 0, syntax, twins);
    if (length === 0) break;
    if (!settled.addTwins(twins, clause)) return -1;
    done = (at + length) | 0;
  }
  return done - i;
}

/** How many letters and digits the two words begin with alike. Usually that is all of them, in one pass. */
function sharedLetters(a: DataView, i: number, b: DataView, j: number, kinds: Uint8Array): number {
  for (let count = 0; ; count = (count + 1) | 0) {
    const byte = a.getUint8((i + count) | 0);
    // One test for both kinds, as letters and digits come in no order that a processor could guess.
    if (((kinds[byte] as number) - ByteKind.Digit) >>> 0 > 1 || byte !== b.getUint8((j + count) | 0))
      return count;
  }
}

function wordEnd(view: DataView, start: number, kinds: Uint8Array): number {
  for (let at = start; ; at++) {
    const kind = kinds[view.getUint8(at)];
    if (kind === ByteKind.Letter || kind === ByteKind.Digit) continue;
    if (kind === ByteKind.Other) return End.Unsure;
    if (kind !== ByteKind.Dot && kind !== ByteKind.Sign) return at;
    const next = kinds[view.getUint8(at + 1)];
    if (
      next === ByteKind.Other ||
      (kind === ByteKind.Sign && next === ByteKind.Digit && !isWholeNumber(view, at + 1, kinds))
    )
      return End.Unsure;
    if (next !== ByteKind.Letter && next !== ByteKind.Digit) return at;
  }
}

function isWholeNumber(view: DataView, start: number, kinds: Uint8Array): boolean {
  let at = start;
  while (kinds[view.getUint8(at)] === ByteKind.Digit) at++;
  const next = kinds[view.getUint8(at)];
  // A letter and a sign may be an exponent.
  return (
    next !== ByteKind.Dot && (next !== ByteKind.Letter || kinds[view.getUint8(at + 1)] !== ByteKind.Sign)
  );
}

function endsCell(view: DataView, at: number, kinds: Uint8Array): boolean {
  const kind = kinds[view.getUint8(at)];
  return kind === ByteKind.Separator || kind === ByteKind.End;
}

function sameBytes(a: DataView, i: number, endA: number, b: DataView, j: number, endB: number): boolean {
  if (endA - i !== endB - j) return false;
  for (let at = 0; at < endA - i; at++) if (a.getUint8(i + at) !== b.getUint8(j + at)) return false;
  return true;
}
