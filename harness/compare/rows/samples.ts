// Gathers the columns of one side for `mean` and `spread`.
import { ITEMS_PER_PAUSE, type Work } from "../input/byte-reader.ts";
import type { CompiledRule } from "../rules/rulebook.ts";
import { Samples } from "../rules/statistics.ts";
import type { Rows } from "./rows.ts";

/** Each table and each block has its own samples, and so have rows with other words. `rules` are those with `mean`. */
export function* samplesOf(rows: Rows, rules: CompiledRule[]): Work<Samples> {
  const samples = new Samples(rows.reader.input.name);
  // Only the stretches that have values are numbered, so a heading that a rule ignores may come and go.
  const stretches = new Map(rules.map(({ index }) => [index, { number: 0, isOpen: false, table: 0 }]));
  let count = 0;
  for (const row of rows.everyRow()) {
    const { line, table } = row;
    if (++count % ITEMS_PER_PAUSE === 0) yield;
    for (const { index, from, lines } of rules) {
      const stretch = stretches.get(index);
      const isHeading = from ? from.test(line.text) : !lines && !/\d|\b(nan|inf)/i.test(line.text);
      if (stretch && (isHeading || stretch.table !== table)) stretch.isOpen = false;
    }
    if (!row.rules.active.some(({ clause }) => clause?.statistics) || row.isDropped) continue;
    // A line of JSON has its labels in its paths.
    const words = row.cells.flatMap(({ id, shape }) => (typeof id === "string" ? [] : shape)).join();
    for (const { id, numbers } of row.cells) {
      for (const [at, token] of numbers.entries()) {
        const stretch = stretches.get(token.clause.rule ?? -1);
        if (!stretch) continue;
        if (!stretch.isOpen) Object.assign(stretch, { number: stretch.number + 1, isOpen: true, table });
        const name = typeof id === "string" ? id : (token.column ?? `column ${token.field}`);
        samples.add(`${stretch.number} ${id} ${at} ${words}`, name, line.number, token);
      }
    }
  }
  return samples;
}
