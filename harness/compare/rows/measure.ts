// Measures the tables of one side, before any value is judged by `absOfMax`.
import type { Work } from "../input/byte-reader.ts";
import type { Clause } from "../rules/rulebook.ts";
import type { SideName, TableScales } from "../rules/scales.ts";
import { type Cell, offerDoubtful } from "./cells.ts";

const CELLS_PER_PAUSE = 4096;

/** A row to measure. */
export interface TableRow {
  line: number;
  cells: Iterable<Cell>;
  /** The same for the rows of one table, which follow each other. */
  table: number;
  /** The words of a line that begins with one. */
  label?: string;
}

export function* measureTables(side: SideName, rows: Iterable<TableRow>): Work {
  let count = 0;
  for (const { line, cells, table, label } of rows) {
    let entered: Clause | undefined;
    let scales: TableScales | undefined;
    for (const { id, numbers } of cells) {
      for (const { clause, group, value, column } of numbers) {
        if (!clause.tolerance.absOfMax) continue;
        // A rule that picks labelled lines out of a log has said itself which of them belong together.
        if (clause !== entered)
          scales = clause.scales[side].enter(line, table, clause.picksLines ? label : undefined);
        entered = clause;
        scales?.add(group, value, column !== undefined || typeof id === "string");
      }
      if (++count % CELLS_PER_PAUSE === 0) yield;
    }
  }
}

/** Gives each number the scale that was measured for it on its side. */
export function withScales(side: SideName, line: number, cells: Cell[]): Cell[] {
  for (const cell of cells) addScales(side, line, cell);
  return cells;
}

function addScales(side: SideName, line: number, cell: Cell): Cell {
  const { numbers, withDoubtful } = cell;
  for (const token of numbers) {
    const { clause, group } = token;
    if (clause.tolerance.absOfMax) token.scale = clause.scales[side].at(line, group);
  }
  if (withDoubtful) offerDoubtful(cell, () => addScales(side, line, withDoubtful()));
  return cell;
}
