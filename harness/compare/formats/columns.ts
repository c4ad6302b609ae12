import type { Span } from "../numbers/span.ts";
import { findNumbers } from "../numbers/tokens.ts";
import type { Format } from "../settings.ts";
import type { ValuePair } from "../types.ts";
import { fieldsOf } from "./fields.ts";

const SEPARATORS: Partial<Record<Format, string[]>> = { csv: [",", ";", "\t"], tsv: ["\t"] };

function cellsBetween(text: string, separator: string): Span[] {
  const cells = [{ start: 0, end: text.length }];
  for (const { 0: found, index } of text.matchAll(new RegExp(`"[^"]*"|${separator}`, "g"))) {
    if (found !== separator) continue;
    (cells.at(-1) as Span).end = index;
    cells.push({ start: index + 1, end: text.length });
  }
  return cells;
}

/**
 * For a report: where the columns of a baseline's line lie. It knows no settings, so it checks itself against values
 * from that line, and gives up unless each is in its column.
 */
export function columnsOfLine(
  text: string,
  format: Format,
  values: Pick<ValuePair, "base" | "field">[],
): Span[] | undefined {
  const separators = SEPARATORS[format]?.filter((separator) => text.includes(separator)) ?? [];
  const cuts: Span[][] =
    format === "text"
      ? [fieldsOf(text, findNumbers(text))]
      : separators.map((separator) => cellsBetween(text, separator));
  return cuts.find((columns) =>
    values.every(({ base, field }) => {
      const column = columns[field - 1];
      return column && text.slice(column.start, column.end).includes(base);
    }),
  );
}
