// Where the tables of a plain text begin and end, for `absOfMax`.
import { IGNORED_MARK, NUMBER_MARK, type TextStyle } from "../rows/cells.ts";
import type { TableRow } from "../rows/measure.ts";
import type { Row } from "../rows/rows.ts";
import { HeaderFinder } from "./header-finder.ts";

const LABELLED = new RegExp(`^[^${NUMBER_MARK}]*\\p{L}`, "u");

/**
 * A table is a run of lines that differ only in their numbers. Under a header, rows of several numbers may differ in
 * their words too. Give it every row in order.
 */
export function textTables(style: TextStyle): (row: Row) => TableRow {
  let table = 0;
  let before: { row: Row; shape: string } | undefined;
  /** Set from a line without numbers on, while all the lines since may be its rows. */
  let headers: HeaderFinder | undefined;

  const isUnderHeader = ({ line, rules, cells }: Row): boolean => {
    const count = cells.reduce((sum, { numbers }) => sum + numbers.length, 0);
    if (count === 0 && /\p{L}/u.test(line.text)) headers ??= new HeaderFinder(style);
    const isRow = (headers?.namesFor(line.text, rules.widths).length ?? 0) > 0;
    if (count > 0 && !isRow) headers = undefined;
    return isRow && count > 1;
  };

  let wasUnderHeader = false;
  return (row) => {
    const { line, cells } = row;
    const shape =
      cells.length === 1
        ? (cells[0]?.shape ?? "")
        : cells.map((cell) => (cell.id === -1 ? "" : cell.shape)).join(IGNORED_MARK);
    // An ignored line between two rows may have been a heading.
    const follows = before?.row.line.number === line.number - 1;
    const isAlike = shape === before?.shape;
    // Rows that are alike tell the finder nothing new, and most rows are.
    const underHeader =
      follows && isAlike && shape.includes(NUMBER_MARK) ? wasUnderHeader : isUnderHeader(row);
    if (!follows || !(isAlike || (underHeader && wasUnderHeader))) table++;
    const label = row.rules.active.length > 0 && LABELLED.test(shape) ? shape : undefined;
    before = { row, shape };
    wasUnderHeader = underHeader;
    return { line: line.number, cells, table, label };
  };
}
