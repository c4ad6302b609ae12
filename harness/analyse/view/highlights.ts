// Finds the digits and words in which two aligned lines differ.
import { diffArrays } from "diff";
import { columnsOfLine, type Format, findNumbers, type Span, type ValuePair } from "../../compare/index.ts";
import { printableLine, sharedLength } from "../../support/text.ts";
import type { Piece } from "./types.ts";

export const MOST_CHARACTERS = 1000;
const MOST_EDITS = 100;

export interface ComparedLines {
  base: string;
  tst: string;
  agree: boolean;
  /** The pairs that were judged: the failing ones at least. */
  values: Pick<ValuePair, "base" | "tst" | "agree" | "field">[];
  format?: Format;
  /** A number that was not judged is then part of the change. */
  hasTextChanged?: boolean;
}

interface Token {
  text: string;
  isNumber: boolean;
  start?: number;
  /** The blanks before it. */
  lead: string;
}

/** The two lines in pieces, with what differs highlighted. Very long lines are cut to the part that first differs. */
export function highlightLines(lines: ComparedLines): [Piece[], Piece[]] {
  const [base, tst] = excerpts(lines);
  const sides: [Piece[], Piece[]] = [[], []];
  const [a, b] = [tokensOf(base), tokensOf(tst)];
  const comparator = (x: Token, y: Token) => (x.isNumber && y.isNumber) || x.text === y.text;
  const changes = diffArrays(a, b, { comparator, maxEditLength: MOST_EDITS });
  const textHighlight = lines.agree ? "noise" : "fault";
  if (!changes) return [plain(base, textHighlight), plain(tst, textHighlight)];

  // Two columns may hold the same numbers under different rules.
  const columns = base === lines.base ? columnsOfLine(base, lines.format ?? "text", lines.values) : undefined;
  const baseTokens = a.values();
  const tstTokens = b.values();
  for (const { added, removed, count } of changes) {
    for (let left = count; left > 0; left--) {
      const x = added ? undefined : baseTokens.next().value;
      const y = removed ? undefined : tstTokens.next().value;
      const highlight = x && y ? highlightOfNumber(x, y.text, lines, columns) : textHighlight;
      if (x) append(sides[0], x, y, highlight);
      if (y) append(sides[1], y, x, highlight);
    }
  }
  return sides;
}

/** A line that has no partner, or equals it. */
export function plain(text: string, highlight?: Piece[1]): Piece[] {
  const shown = withControlsShown(cut(text, 0));
  return [highlight ? [shown, highlight] : [shown]];
}

function highlightOfNumber(
  { text: base, start = 0 }: Token,
  tst: string,
  lines: ComparedLines,
  columns?: Span[],
): Piece[1] {
  if (lines.agree || base === tst) return "noise";
  const field = columns && columns.findIndex(({ end }) => start < end) + 1;
  const inColumn = lines.values.filter((value) => field === undefined || value.field === field);
  const exact = inColumn.filter((value) => value.base === base && value.tst === tst);
  // Under a decimal comma, a token is only a part of its number.
  const own =
    exact.length > 0
      ? exact
      : inColumn.filter((value) => value.base.includes(base) && value.tst.includes(tst));
  if (own.length > 0) return own.every(({ agree }) => agree) ? "noise" : "fault";
  return lines.hasTextChanged || lines.values.every(({ agree }) => agree) ? "fault" : "noise";
}

function append(pieces: Piece[], { text, lead }: Token, other: Token | undefined, highlight: Piece[1]): void {
  const [start, end] = other ? differingDigits(text, other.text) : [0, text.length];
  // Highlighted words in a row read better as one phrase.
  const joins = !other && pieces.at(-1)?.[1] === highlight;
  push(pieces, lead + text.slice(0, start), joins ? highlight : undefined);
  push(pieces, text.slice(start, end), highlight);
  push(pieces, text.slice(end));
}

function push(pieces: Piece[], text: string, highlight?: Piece[1]): void {
  const last = pieces.at(-1);
  if (last && last[1] === highlight) last[0] += withControlsShown(text);
  else if (text !== "")
    pieces.push(highlight ? [withControlsShown(text), highlight] : [withControlsShown(text)]);
}

const EXPONENT = /(?<=[\d.])[edq][+-]?\d+$/i;

/** From the first digit that differs to the last of the mantissa; all of it when the sign or the size has changed. */
function differingDigits(text: string, other: string): [number, number] {
  if (text === other) return [0, 0];
  const exponentOf = (number: string) => EXPONENT.exec(number)?.[0] ?? "";
  const wholeDigits = (number: string) => /^\D?\d*/.exec(number)?.[0].length;
  if (exponentOf(text) !== exponentOf(other) || wholeDigits(text) !== wholeDigits(other))
    return [0, text.length];
  return [sharedLength(text, other), text.length - exponentOf(text).length];
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const wordsUpTo = (end: number): string => {
    const between = text.slice(at, end);
    const words = between.trimEnd();
    for (const [, lead = "", word = ""] of words.matchAll(/(\s*)([\p{L}\p{M}\d_]+|\S)/gu)) {
      tokens.push({ text: word, lead, isNumber: false });
    }
    return between.slice(words.length);
  };
  for (const { start, end } of findNumbers(text)) {
    const lead = wordsUpTo(start);
    tokens.push({ text: text.slice(start, end), lead, isNumber: true, start });
    at = end;
  }
  const lead = wordsUpTo(text.length);
  return [...tokens, { text: "", lead, isNumber: false }];
}

/** Both parts begin at the same value, so that their numbers still pair up. */
function excerpts({ base, tst, values }: ComparedLines): [string, string] {
  if (Math.max(base.length, tst.length) <= MOST_CHARACTERS) return [base, tst];
  const firstDifference = sharedLength(base, tst);
  const failing = values.find(({ agree }) => !agree);
  const startIn = (text: string, number?: string) =>
    number === undefined ? firstDifference - 40 : text.indexOf(number, firstDifference - number.length);
  const [a, b] = [startIn(base, failing?.base), startIn(tst, failing?.tst)];
  return Math.max(a, b) < MOST_CHARACTERS / 2 ? [cut(base, 0), cut(tst, 0)] : [cut(base, a), cut(tst, b)];
}

/** A sentence or a path, which ends in an ellipsis if it was too long. */
export const cutShort = (text: string): string => cut(text, 0);

function cut(text: string, from: number): string {
  const start = Math.max(from, 0);
  const end = start + MOST_CHARACTERS;
  if (start === 0 && end >= text.length) return text;
  // A slice would keep the whole line in memory. Copying also replaces a character that was cut in half.
  const part = Buffer.from(text.slice(start, end)).toString();
  return `${start > 0 ? "… " : ""}${part}${end < text.length ? " …" : ""}`;
}

/** Escape is spelt out, not dropped, because a colour code may be the very difference. */
export function withControlsShown(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return printableLine(text.replaceAll("\x1b", String.raw`\x1b`));
}
