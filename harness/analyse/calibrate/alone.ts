// A rule ignores a whole column or string, so it can mask only a clock that has one to itself.
import type { Format, Span } from "../../compare/index.ts";

/** What ends the least that a rule can ignore. */
const CELL_ENDS: Partial<Record<Format, string>> = { csv: ",;\t", tsv: "\t", json: '"', jsonl: '"' };
const BLANKS = " \t";
/** Punctuation and one label, as in `[elapsed=` or `<time>`. */
const BEFORE = /^[^\p{L}\d]*(?:\p{L}[\p{L}_.()[\]-]*["']?[=:>]?["']?)?$/u;
const AFTER = /^(?:<\/[\w:-]+>)?[^\p{L}\d]*$/u;

/** The stretch of a line that a rule would ignore along with `span`. */
export function cellAround(text: string, span: Span, format: Format): Span {
  const ends = CELL_ENDS[format] ?? BLANKS;
  let { start, end } = span;
  while (start > 0 && !ends.includes(text.charAt(start - 1))) start--;
  while (end < text.length && !ends.includes(text.charAt(end))) end++;
  return { start, end };
}

/** Whether ignoring a clock would leave every other number and word of its line compared. */
export function standsAlone(text: string, clock: Span, format: Format): boolean {
  const { start, end } = cellAround(text, clock, format);
  return BEFORE.test(text.slice(start, clock.start)) && AFTER.test(text.slice(clock.end, end));
}
