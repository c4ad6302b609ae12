// What the formats that are read row by row have in common.

import { compareRows } from "../align/in-order.ts";
import type { Work } from "../input/byte-reader.ts";
import { LineReader } from "../input/lines.ts";
import type { Side } from "../input/open.ts";
import type { Findings } from "../report/findings.ts";
import type { Cell } from "../rows/cells.ts";
import { measureColumns } from "../rows/column-max.ts";
import type { Rows } from "../rows/rows.ts";
import type { CompiledRule } from "../rules/rulebook.ts";
import { LineRulesCache, RuleTracker } from "../rules/tracker.ts";
import type { CompareSettings } from "../settings.ts";
import type { CompareJob } from "./format.ts";

/** One side's lines, and the rules in force as they go by. */
export interface RowSource {
  reader: LineReader;
  tracker: RuleTracker;
}

export interface OpenRows {
  rows: [Rows, Rows];
  /** Records what differs above the rows, such as a table's header. */
  compareHeads?(findings: Findings): void;
}

export interface RowFormat {
  /** Whether a rule can mean anything in this format. */
  takes(rule: CompiledRule): boolean;
  open(sides: [RowSource, RowSource], settings: CompareSettings, cache: LineRulesCache): OpenRows;
}

export function* compareByRows(format: RowFormat, job: CompareJob): Work {
  const { base, tst, settings, rulebook, findings } = job;
  const cache = new LineRulesCache(
    rulebook,
    rulebook.rules.filter((rule) => format.takes(rule)),
  );
  const sourceOf = ({ input, firstLine }: Side): RowSource => ({
    reader: new LineReader(input, firstLine),
    tracker: new RuleTracker(cache, input.name),
  });
  const open = () => format.open([sourceOf(base), sourceOf(tst)], settings, cache);

  if (rulebook.needsColumnMax) {
    const [baseRows, tstRows] = open().rows;
    yield* measureColumns(cellsIn(baseRows), cellsIn(tstRows));
  }
  const opened = open();
  opened.compareHeads?.(findings);
  yield* compareRows(findings, ...opened.rows);
}

function* cellsIn(rows: Rows): Generator<Cell> {
  for (let row = rows.take(); row; row = rows.take()) yield* row.cells;
}
