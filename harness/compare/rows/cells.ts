// Every format cuts its lines into cells, and every cell into numbers and the text around them.
import { findNumbers, findPossibleNumbers, type NumberSpan, withoutDoubtful } from "../numbers/tokens.ts";
import type { Clause } from "../rules/rulebook.ts";
import type { Scale } from "../rules/scales.ts";
import type { CompareSettings, NumberDialect } from "../settings.ts";

export interface NumberToken extends Pick<NumberSpan, "otherReading" | "doubtful"> {
  written: string;
  /** The same with a decimal point, without marks between the thousands, and in one piece. */
  value: string;
  field: number;
  /** What `absOfMax` takes for its column. */
  group: number | string;
  /** What `absOfMax` is a share of, on this side. Unset where the number stands in no table. */
  scale?: Scale;
  column?: string;
  clause: Clause;
  /** In a tree, the vector that it is part of under `oneSign`. */
  vector?: string;
  /** `value` has the opposite sign of `written`, as has its whole vector. */
  flipped?: boolean;
}

export interface Cell {
  /** Cells of two lines are paired by this: a position, or a JSON path. 0 for a whole line. */
  id: number | string;
  column?: string;
  text: string;
  /** The text with a mark in place of each number. Two cells agree when their shapes and numbers do. */
  shape: string;
  numbers: NumberToken[];
  key?: boolean;
  /** In a tree, the line that it stands on. */
  line?: number;
  /** The same cell with its doubtful numbers read as numbers, when it has any. */
  withDoubtful?: () => Cell;
}

export interface TextStyle {
  exactBlanks: boolean;
  decimalComma: boolean;
  dialect?: NumberDialect;
}

export function textStyleOf({ whitespace, decimal, numbers }: CompareSettings): TextStyle {
  return { exactBlanks: whitespace === "exact", decimalComma: decimal === "comma", dialect: numbers };
}

// Halves of surrogate pairs, which no decoded text holds alone.
export const NUMBER_MARK = "\uD800";
export const IGNORED_MARK = "\uD801";

/** Blanks between words count as one. Beside a number they are padding, which comes and goes with its sign. */
export function squeeze(text: string, { exactBlanks }: TextStyle): string {
  if (exactBlanks || text === "") return text;
  return text === " " ? "" : text.replace(/[ \t]+/g, " ").replace(/^ | $/g, "");
}

/** The text with decimal points and plain minus signs, at the same length. */
export function withPoints(text: string, { decimalComma }: TextStyle): string {
  const signed = text.replaceAll("\u2212", "-");
  return decimalComma ? signed.replace(/(?<=\d),(?=\d)/g, ".") : signed;
}

/** How many numbers the comparator would find in a text. */
export function countNumbers(text: string, style: TextStyle): number {
  return findNumbers(withPoints(text, style), style.dialect).length;
}

/** A stretch of a text that is not compared as text. */
export interface Hole extends Pick<NumberSpan, "start" | "end" | "apart"> {
  mark?: string;
}

/** A sign or a power that stands apart is compared with its number, and leaves no mark of its own. */
function withPartsApart(holes: readonly Hole[]): readonly Hole[] {
  if (!holes.some(({ apart }) => apart)) return holes;
  const parts = holes.flatMap(({ apart }) => (apart ? { ...apart, mark: "" } : []));
  return [...holes, ...parts].sort((a, b) => a.start - b.start);
}

export function shapeOf(text: string, holes: readonly Hole[], style: TextStyle): string {
  let shape = "";
  let at = 0;
  for (const { start, end, mark = NUMBER_MARK } of withPartsApart(holes)) {
    // Two numbers may share a power, and it may lie in an ignored column.
    if (end <= at) continue;
    shape += squeeze(text.slice(at, start), style) + mark;
    at = end;
  }
  return shape + squeeze(text.slice(at), style);
}

type Place = Pick<NumberToken, "field" | "column" | "clause">;

/** The number at a span of `text`. `pointed` is that text after `withPoints`. */
export function numberToken(text: string, pointed: string, span: NumberSpan, place: Place): NumberToken {
  const { start, end, apart, otherReading, doubtful } = span;
  const { field, column, clause } = place;
  let written = text.slice(start, end);
  const value = span.value ?? (pointed === text ? written : pointed.slice(start, end));
  if (apart && apart.start < start) written = text.slice(apart.start, end);
  else if (apart) written += text.slice(apart.start, apart.end);
  return { written, value, field, group: field, column, clause, otherReading, doubtful };
}

/** Few cells are ever read with their doubtful numbers, so that is done on demand. */
export function offerDoubtful(cell: Cell, read: () => Cell): void {
  let widest: Cell | undefined;
  cell.withDoubtful = () => {
    widest ??= read();
    return widest;
  };
}

/** The cell of one column, whose numbers all have one clause. */
export function columnCell(text: string, place: Place, style: TextStyle): Cell {
  const pointed = withPoints(text, style);
  const cellOf = (spans: NumberSpan[]): Cell => {
    const numbers = spans.map((span) => numberToken(text, pointed, span, place));
    return { id: place.field, column: place.column, text, shape: shapeOf(text, spans, style), numbers };
  };
  const possible = findPossibleNumbers(pointed, style.dialect);
  const plain = withoutDoubtful(possible);
  const cell = cellOf(plain);
  if (plain !== possible) offerDoubtful(cell, () => cellOf(possible));
  return cell;
}

/** Under exact white space, a line's ending is compared like a cell. */
export function endingCell(ending: string): Cell {
  return { id: -1, text: ending, shape: ending, numbers: [] };
}
