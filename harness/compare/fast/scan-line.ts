// The hot loop: walks two lines side by side, in bytes, and makes no strings. It settles only lines whose text is
// the same and plainly spelt; every other line goes to the tokenizer and exact arithmetic.
import type { Block } from "../input/lines.ts";
import type { Plan } from "../rules/plan.ts";
import type { Clause } from "../rules/rulebook.ts";
import { Byte } from "./digits.ts";
import { End, readNumber } from "./read-number.ts";
import { readTwins, Twins } from "./read-twins.ts";
import { settled } from "./settle-pair.ts";
import { type Dialect, Kind } from "./syntax.ts";

/** Where the two lines of the last scan ended. */
export const ends = { base: 0, tst: 0 };
const twins = new Twins();

/** True when the lines at `i` and `j` differ at most in numbers, and `settled` has judged them all. */
export function scanLine(
  base: Block,
  i: number,
  tst: Block,
  j: number,
  dialect: Dialect,
  plan: Plan,
): boolean {
  const { kinds, blankFields, exactBlanks } = dialect;
  const a = base.view;
  const b = tst.view;
  settled.reset(base, tst);
  let field = blankFields ? 0 : 1;
  let atCellStart = true;
  let afterNumber = false;
  let quoted = false;
  const common = plan.byColumn ? undefined : plan.clauseAt(1);

  for (;;) {
    if (common?.simple && !quoted) {
      const before = settled.compared;
      const length = settleTwins(a, i, b, j, dialect, common);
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
    while (kind === Kind.Blank) kind = kinds[a.getUint8(++i)];
    while (kinds[b.getUint8(j)] === Kind.Blank) j++;
    if (exactBlanks && !sameBytes(a, fromA, i, b, fromB, j)) return false;
    if (kind === Kind.End) break;
    const spaced = i > fromA;
    const spacedAlike = spaced === j > fromB || atCellStart;

    const endA = readNumber(a, i, dialect, settled.base);
    const endB = readNumber(b, j, dialect, settled.tst);
    const isNumber = endA > 0 && endB > 0;
    if (blankFields) {
      const glued = isNumber && afterNumber;
      if (spaced || glued || field === 0) field++;
      // Where columns matter, both sides must count them alike.
      if (!spacedAlike && !glued && plan.byColumn) return false;
      if (dialect.table && (quoted || !spacedAlike || (glued && !spaced))) return false;
    }

    if (isNumber) {
      settled.base.start = i;
      settled.tst.start = j;
      settled.base.end = i = endA;
      settled.tst.end = j = endB;
      if (!settled.add(plan.clauseAt(field), field)) return false;
    } else {
      if (endA !== End.NoNumber || endB !== End.NoNumber || kind === Kind.Other) return false;
      if (!spacedAlike && !afterNumber) return false;
      const textEndA = kind === Kind.Letter ? wordEnd(a, i, kinds) : i + 1;
      const textEndB = kind === Kind.Letter ? wordEnd(b, j, kinds) : j + 1;
      if (textEndA === End.Unsure || textEndB === End.Unsure) return false;
      if (!sameBytes(a, i, textEndA, b, j, textEndB)) {
        settled.unlike = kind === Kind.Letter && !plan.byColumn;
        return false;
      }
      i = textEndA;
      j = textEndB;
      if (kind === Kind.Separator) {
        if (quoted) return false;
        field++;
      } else if (kind === Kind.Quote) {
        if (quoted ? !endsCell(a, i, kinds) || !endsCell(b, j, kinds) : !atCellStart) return false;
        quoted = !quoted;
      }
    }
    atCellStart = kind === Kind.Separator;
    afterNumber = isNumber;
  }

  if (quoted || kinds[b.getUint8(j)] !== Kind.End) return false;
  ends.base = i;
  ends.tst = j;
  plan.sawFields(field);
  return true;
}

/** Settles a run of twins with the same delimiter and padding before each. Returns its length, or -1 when unsure. */
function settleTwins(
  a: DataView,
  i: number,
  b: DataView,
  j: number,
  dialect: Dialect,
  clause: Clause,
): number {
  const { delimiter } = dialect;
  let done = 0;
  while (a.getUint8(i + done) === delimiter && b.getUint8(j + done) === delimiter) {
    let at = done + 1;
    while (a.getUint8(i + at) === Byte.Space && b.getUint8(j + at) === Byte.Space) at++;
    const length = readTwins(a, i + at, b, j + at, dialect, twins);
    if (length === 0) break;
    if (!settled.addTwins(twins, clause)) return -1;
    done = at + length;
  }
  return done;
}

function wordEnd(view: DataView, start: number, kinds: Uint8Array): number {
  for (let at = start; ; at++) {
    const kind = kinds[view.getUint8(at)];
    if (kind === Kind.Letter || kind === Kind.Digit) continue;
    if (kind === Kind.Other) return End.Unsure;
    if (kind !== Kind.Dot && kind !== Kind.Sign) return at;
    const next = kinds[view.getUint8(at + 1)];
    if (
      next === Kind.Other ||
      (kind === Kind.Sign && next === Kind.Digit && !isWholeNumber(view, at + 1, kinds))
    )
      return End.Unsure;
    if (next !== Kind.Letter && next !== Kind.Digit) return at;
  }
}

function isWholeNumber(view: DataView, start: number, kinds: Uint8Array): boolean {
  let at = start;
  while (kinds[view.getUint8(at)] === Kind.Digit) at++;
  return kinds[view.getUint8(at)] !== Kind.Dot;
}

function endsCell(view: DataView, at: number, kinds: Uint8Array): boolean {
  const kind = kinds[view.getUint8(at)];
  return kind === Kind.Separator || kind === Kind.End;
}

function sameBytes(a: DataView, i: number, endA: number, b: DataView, j: number, endB: number): boolean {
  if (endA - i !== endB - j) return false;
  for (let at = 0; at < endA - i; at++) if (a.getUint8(i + at) !== b.getUint8(j + at)) return false;
  return true;
}
