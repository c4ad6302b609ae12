// Where the tables of a plain text begin and end, for `absOfMax`.
import { IGNORED_MARK, NUMBER_MARK } from "../rows/cells.ts";
import type { TableRow } from "../rows/measure.ts";
import type { Row } from "../rows/rows.ts";

const LABELLED = new RegExp(`^[^${NUMBER_MARK}]*\\p{L}`, "u");

/**
 * A table is a run of lines that differ only in their numbers. Rows of several numbers may differ in their words too,
 * if a rule names a column of their header: nothing else tells a header from a title. Give it every row in order.
 */
export function textTables(): (row: Row) => TableRow {
  let table = 0;
  let before: { row: Row; shape: string } | undefined;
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
    const underHeader =
      row.rules.names.length > 0 && cells.reduce((sum, { numbers }) => sum + numbers.length, 0) > 1;
    if (!follows || !(isAlike || (underHeader && wasUnderHeader))) table++;
    const label = row.rules.active.length > 0 && LABELLED.test(shape) ? shape : undefined;
    before = { row, shape };
    wasUnderHeader = underHeader;
    return { line: line.number, cells, table, label };
  };
}
