import type { Work } from "../input/byte-reader.ts";
import { doubleOf } from "../numbers/judge.ts";
import type { Clause } from "../rules/rulebook.ts";
import type { Cell } from "./cells.ts";

type Maxima = Map<Clause, Map<number | string, number>>;
const CELLS_PER_PAUSE = 4096;

function* measure(cells: Iterable<Cell>): Work<Maxima> {
  const maxima: Maxima = new Map();
  let count = 0;
  for (const { numbers } of cells) {
    for (const { clause, group, value } of numbers) {
      const size = clause.tolerance.absOfMax ? Math.abs(doubleOf(value)) : Number.NaN;
      if (!Number.isFinite(size)) continue;
      const columns = maxima.get(clause) ?? new Map<number | string, number>();
      columns.set(group, Math.max(size, columns.get(group) ?? 0));
      maxima.set(clause, columns);
    }
    if (++count % CELLS_PER_PAUSE === 0) yield;
  }
  return maxima;
}

/** Gives `absOfMax` the smaller of the two sides' maxima, so that a result that blows up cannot excuse itself. */
export function* measureColumns(base: Iterable<Cell>, tst: Iterable<Cell>): Work {
  const baseMaxima = yield* measure(base);
  const tstMaxima = yield* measure(tst);
  for (const [clause, columns] of baseMaxima) {
    for (const [group, size] of columns) {
      clause.columnMax.set(group, Math.min(size, tstMaxima.get(clause)?.get(group) ?? 0));
    }
  }
}
