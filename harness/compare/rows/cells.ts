// Every format cuts its lines into cells, and every cell into numbers and the text around them.
import { findNumbers, type Span } from "../numbers/tokens.ts";
import type { Clause } from "../rules/rulebook.ts";
import type { Scale } from "../rules/scales.ts";

export interface NumberToken {
  written: string;
  /** The same with a decimal point, and without marks between the thousands. */
  value: string;
  field: number;
  /** What `absOfMax` takes for its column. */
  group: number | string;
  /** What `absOfMax` is a share of, on this side. Unset where the number stands in no table. */
  scale?: Scale;
  column?: string;
  clause: Clause;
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
}

export interface TextStyle {
  exactBlanks: boolean;
  decimalComma: boolean;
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

export function shapeOf(
  text: string,
  holes: readonly (Span & { mark?: string })[],
  style: TextStyle,
): string {
  let shape = "";
  let at = 0;
  for (const { start, end, mark = NUMBER_MARK } of holes) {
    shape += squeeze(text.slice(at, start), style) + mark;
    at = end;
  }
  return shape + squeeze(text.slice(at), style);
}

/** The cell of one column, whose numbers all have one clause. */
export function columnCell(
  text: string,
  place: Pick<NumberToken, "field" | "column" | "clause">,
  style: TextStyle,
): Cell {
  const { field, column, clause } = place;
  const pointed = withPoints(text, style);
  const spans = findNumbers(pointed);
  const numbers = spans.map(({ start, end }) => {
    const [written, value] = [text.slice(start, end), pointed.slice(start, end)];
    return { written, value, field, group: field, column, clause };
  });
  return { id: field, column, text, shape: shapeOf(text, spans, style), numbers };
}

/** Under exact white space, a line's ending is compared like a cell. */
export function endingCell(ending: string): Cell {
  return { id: -1, text: ending, shape: ending, numbers: [] };
}
