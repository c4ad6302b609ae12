// Cuts a line of plain text into columns.
import type { NumberSpan, Span } from "../numbers/tokens.ts";
import { findNumbers } from "../numbers/tokens.ts";

interface Field extends Span {
  numbers: NumberSpan[];
}

/** Runs of non-blanks, cut again where a minus sign has filled the gap between two numbers. */
export function fieldsOf(text: string, numbers = findNumbers(text)): Field[] {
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
    }
  }
  return fields;
}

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

/** Whether a cell without a number says something, and does not only stand for a missing one. */
export function isWord(cell: string): boolean {
  return (
    !/^[-+.\deE]*\d$/.test(cell) &&
    /\p{L}/u.test(cell) &&
    !/^\W*(n\/?a|none|null|missing)\W*$/i.test(cell) &&
    findNumbers(cell).length === 0
  );
}
