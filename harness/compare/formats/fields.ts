// Cuts a line of plain text into columns.
import { findNumbers, type NumberSpan, type Span } from "../numbers/tokens.ts";
import { countNumbers, type TextStyle, withPoints } from "../rows/cells.ts";

interface Field extends Span {
  numbers: NumberSpan[];
}

/** Runs of non-blanks, cut again where a minus sign has filled the gap between two numbers. */
export function fieldsOf(text: string, numbers: NumberSpan[]): Field[] {
  const fields: Field[] = [];
  const run = /[^ \t]+/g;
  let next = 0;
  for (let match = run.exec(text); match; match = run.exec(text)) {
    let field: Field = { start: match.index, end: run.lastIndex, numbers: [] };
    fields.push(field);
    for (let span = numbers[next]; span && span.start < field.end; span = numbers[++next]) {
      const last = field.numbers.at(-1);
      if (last?.end === span.start && !last.doubtful && !span.doubtful) {
        field.end = span.start;
        field = { start: span.start, end: run.lastIndex, numbers: [] };
        fields.push(field);
      }
      field.numbers.push(span);
      // The blank of 1.5+ 8 parts no columns.
      if (span.end > field.end) {
        run.lastIndex = span.end - 1;
        field.end = run.test(text) ? run.lastIndex : text.length;
      }
    }
  }
  return fields;
}

/** The texts of a line's columns, with decimal points. */
export function columnTexts(text: string, style: TextStyle, widths?: number[]): string[] {
  const pointed = withPoints(text, style);
  if (widths) return cutAt(pointed, widths).map((cell) => cell.trim());
  // Most lines have a blank between any two numbers, and need no tokenizer.
  if (!style.dialect && !/[^ \teE][-+]/.test(pointed)) return pointed.match(/[^ \t]+/g) ?? [];
  return fieldsOf(pointed, findNumbers(pointed, style.dialect)).map(({ start, end }) =>
    pointed.slice(start, end),
  );
}

/** Finds a column among a line's texts. A name that no header has is no column. */
export const byPosition = (texts: string[]) => (column: number | string) =>
  typeof column === "number" ? texts[column - 1] : undefined;

/** What lies past the last width is one more column. */
export function cutAt(text: string, widths: number[]): string[] {
  let at = 0;
  const parts: string[] = [];
  for (const width of widths) {
    parts.push(text.slice(at, at + width));
    at += width;
  }
  return text.length > at ? [...parts, text.slice(at)] : parts;
}

/** Whether a cell has letters and no number, and is no stand-in for a missing number, such as `N/A`. */
export function isWord(cell: string, style: TextStyle): boolean {
  return (
    !/^[-+.\deE]*\d$/.test(cell) &&
    /\p{L}/u.test(cell) &&
    !/^\W*(n\/?a|none|null|missing)\W*$/i.test(cell) &&
    countNumbers(cell, style) === 0
  );
}
