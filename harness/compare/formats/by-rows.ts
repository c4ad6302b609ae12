// What the formats that are read row by row have in common.

import { compareRows } from "../align/in-order.ts";
import { ITEMS_PER_PAUSE, type Work } from "../input/byte-reader.ts";
import { LineReader } from "../input/lines.ts";
import type { Side } from "../input/open.ts";
import { hasControlCode } from "../input/sniff.ts";
import type { Findings } from "../report/findings.ts";
import { IGNORED_MARK } from "../rows/cells.ts";
import { measureTables, type TableRow, withScales } from "../rows/measure.ts";
import { ignoredIn } from "../rows/pairing.ts";
import { reflow } from "../rows/reflow.ts";
import type { Layout, Row, Rows } from "../rows/rows.ts";
import { samplesOf } from "../rows/samples.ts";
import { RowSigns } from "../rows/vectors.ts";
import type { CompiledRule } from "../rules/rulebook.ts";
import type { SideName } from "../rules/scales.ts";
import { judgeSamples } from "../rules/statistics.ts";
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

  // Equal values agree at any scale.
  const needsScales = rulebook.needsScales && (!job.identical || findings.visited);
  if (needsScales) {
    const [baseRows, tstRows] = open().rows;
    yield* measureTables("base", tableRows(baseRows));
    yield* measureTables("tst", tableRows(tstRows));
  }
  const opened = open();
  const [baseRows, tstRows] = opened.rows;
  watchCells(baseRows.layout, job, needsScales ? "base" : undefined);
  watchCells(tstRows.layout, job, needsScales ? "tst" : undefined);
  if (!job.identical && cache.rules.some(({ rule }) => rule.oneSign))
    yield* settleSigns(open().rows, tstRows.layout);
  if (cache.rules.some(({ rule }) => rule.ignoreLineBreaks))
    for (const rows of opened.rows) rows.reshape = reflow(rows.reader.input.name);
  tstRows.onDropped = (row) => findings.addIgnored(ignoredIn(row), 1);
  opened.compareHeads?.(findings);
  // Scanners know no scales, and show no values.
  const canSplit = !rulebook.needsScales && !findings.visited;
  yield* compareRows(findings, baseRows, tstRows, canSplit ? job.startScanners : undefined);
  const pooling = cache.rules.filter(({ clause, index }) => clause?.statistics && rulebook.used.has(index));
  if (pooling.length > 0) {
    const [first, second] = open().rows;
    const samples = yield* samplesOf(first, pooling);
    judgeSamples(samples, job.identical ? samples : yield* samplesOf(second, pooling), findings);
  }
  if (findings.isEmpty && rulebook.ignoring.length > 0)
    findings.nothingCompared = yield* isAllIgnored(open().rows);
}

/** Finds which vectors of the result have changed their sign, and makes its layout change them back. */
function* settleSigns(sides: [Rows, Rows], layout: Layout): Work {
  const signs = new RowSigns();
  yield* signs.measure(...sides);
  const { cellsOf } = layout;
  layout.cellsOf = (line, rules, count) => signs.apply(line, rules, cellsOf(line, rules, count));
}

/** Makes a layout report control codes, and give its numbers the scales of `measuredSide`, if there is one. */
function watchCells(layout: Layout, job: CompareJob, measuredSide?: SideName): void {
  const { cellsOf } = layout;
  layout.cellsOf = (line, rules, count) => {
    // The fast path takes no line with a control code, so all such lines come by here.
    if (hasControlCode(line.text)) job.onControlCode();
    const cells = cellsOf(line, rules, count);
    return measuredSide ? withScales(measuredSide, line.number, cells) : cells;
  };
}

function* tableRows(rows: Rows): Generator<TableRow> {
  for (let row = rows.take(); row; row = rows.take())
    yield rows.layout.tableOf?.(row) ?? { line: row.line.number, cells: row.cells, table: 0 };
}

const NOT_IGNORED = new RegExp(`[^\\s${IGNORED_MARK}]`);

/** Whether the sides hold something, and the rules leave nothing of it but blanks. */
function* isAllIgnored(sides: Rows[]): Work<boolean> {
  let hasText = false;
  const notice = ({ line }: Row): void => {
    hasText ||= /\S/.test(line.text);
  };
  for (const rows of sides) {
    rows.onDropped = notice;
    for (let row = rows.take(); row; row = rows.take()) {
      if (row.cells.some(({ shape }) => NOT_IGNORED.test(shape))) return false;
      notice(row);
      if (row.line.number % ITEMS_PER_PAUSE === 0) yield;
    }
  }
  return hasText;
}
