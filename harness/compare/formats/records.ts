// The records of CSV and its kin. They are cut here, not by a library, because the fast path shares the reader.
import { InputError } from "../../support/errors.ts";
import { MOST_LINE_BYTES } from "../input/line-limits.ts";
import type { Line, LineReader } from "../input/lines.ts";

/** Cuts a record into cells. `open` says that it ends inside quotes; `inQuotes`, that it begins so. */
export function splitRecord(
  text: string,
  separator: string,
  inQuotes = false,
): { cells: string[]; open: boolean } {
  const blanks = separator === " ";
  const record = blanks ? text.replaceAll("\t", " ").trim() : text;
  if (!inQuotes && !record.includes('"'))
    return { cells: record.split(blanks ? / +/ : separator), open: false };
  const cells: string[] = [];
  const opening = separator === "\t" ? / *"/y : /[ \t]*"/y;
  for (let at = 0; at <= record.length; ) {
    let cell = "";
    const continued = inQuotes && at === 0;
    opening.lastIndex = at;
    if (continued || opening.test(record)) {
      const start = continued ? 0 : opening.lastIndex;
      let end = record.indexOf('"', start);
      while (end >= 0 && record[end + 1] === '"') end = record.indexOf('"', end + 2);
      if (end < 0) return { cells, open: true };
      cell = record.slice(start, end).replaceAll('""', '"');
      at = end + 1;
    }
    const end = record.indexOf(separator, at);
    cells.push(cell + record.slice(at, end < 0 ? undefined : end));
    at = end < 0 ? Number.POSITIVE_INFINITY : end + 1;
    while (blanks && record[at] === " ") at++;
  }
  return { cells, open: false };
}

const QUOTE = 34;

/** A row of nothing but blanks and separators, as spreadsheets leave them. */
export function isEmpty({ block: { bytes }, start, end }: Line, separator: string): boolean {
  const code = separator.charCodeAt(0);
  let at = start;
  while (at < end && (bytes[at] === 32 || bytes[at] === 9 || bytes[at] === code)) at++;
  return at === end;
}

/** The next record, which is several lines where a quoted cell holds line breaks. */
export function nextRecord(reader: LineReader, separator: string): Line | undefined {
  const first = reader.next();
  if (!first?.block.bytes.subarray(first.start, first.end).includes(QUOTE)) return first;

  const rest: Line[] = [];
  let bytes = 0;
  for (let line = first; splitRecord(line.text, separator, line !== first).open; rest.push(line)) {
    const next = reader.next();
    bytes += line.end - line.start + 64;
    if (!next || bytes > MOST_LINE_BYTES) {
      const fault =
        'a quoted cell begins here and is never closed; the format "text" compares the file as it is';
      throw new InputError(fault, { file: reader.input.name, line: first.number });
    }
    line = next;
  }
  return rest.length > 0 ? first.joinedWith(rest) : first;
}
