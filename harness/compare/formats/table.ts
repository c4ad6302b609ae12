// CSV and TSV. The result's cells are put into the baseline's order of columns, and then rows compare like lines.

import { syntaxOf } from "../fast/syntax.ts";
import type { Line, LineReader } from "../input/lines.ts";
import type { Findings } from "../report/findings.ts";
import {
  type Cell,
  columnCell,
  endingCell,
  NUMBER_MARK,
  squeeze,
  type TextStyle,
  textStyleOf,
  withPoints,
} from "../rows/cells.ts";
import { ignoredIn, recordPair } from "../rows/pairing.ts";
import { type IgnoredCount, type Layout, Row, Rows } from "../rows/rows.ts";
import { shapeWithoutWords, withoutWords } from "../rows/without-words.ts";
import { type LineRules, positionsOf } from "../rules/line-rules.ts";
import { looksAtLines } from "../rules/rulebook.ts";
import type { LineRulesCache, RuleTracker } from "../rules/tracker.ts";
import { columnsOfText, lineSeriesNamer } from "../series/by-line.ts";
import type { CompareSettings } from "../settings.ts";
import type { RowFormat } from "./by-rows.ts";
import { compareByRows } from "./by-rows.ts";
import { byPosition } from "./fields.ts";
import type { FormatReader } from "./format.ts";
import { withoutNoise } from "./noisy-names.ts";
import { isEmpty, nextRecord, splitRecord } from "./records.ts";
import { isMissingRow, TableBody } from "./table-body.ts";
import { sniffTable, spacedParts, type TableStyle, ungrouped } from "./table-style.ts";
import { columnCells, textLayout } from "./text.ts";

export const csvFormat = tableFormat(".csv", false);
export const tsvFormat = tableFormat(".tsv", true);

function tableFormat(ending: string, tabs: boolean): FormatReader {
  const rowFormat: RowFormat = {
    takes: ({ paths, rule }) => !paths && rule.widths === undefined && !rule.ignoreLineBreaks,
    open(sides, settings, cache) {
      const [base, tst] = sides.map(({ reader, tracker }) => {
        const style = sniffTable(reader.input, reader.firstLine, settings, tabs);
        return new Table(reader, tracker, style, settings);
      }) as [Table, Table];
      const everywhere = cache.rules.filter((rule) => !looksAtLines(rule));
      tst.names = withoutNoise(base, tst, () => cache.get(everywhere, cache.intern(base.names), false));
      if (everywhere.some(({ rule }) => rule.numbersOnly))
        tst.names = withoutRewording(base.names, tst.names);
      const [baseLayout, tstLayout] = joinTables(base, tst);
      return {
        rows: [new Rows(base.reader, base.tracker, baseLayout), new Rows(tst.reader, tst.tracker, tstLayout)],
        compareHeads: (findings) => compareHeads(findings, cache, base, tst),
      };
    },
  };
  return {
    endings: [ending],
    address: "line",
    compare: (job) => compareByRows(rowFormat, job),
    seriesNamer: lineSeriesNamer,
    scopeOfText: ({ base = "" }, span) => columnsOfText(base, span, /(?<=^|[,;\t])("[^"]*"|[^,;\t]*)/g),
  };
}

/** One side of a table, read up to its first row. */
class Table {
  /** The lines above the header. */
  readonly titles: Row[] = [];
  readonly ignoredTitles: Row[] = [];
  readonly header?: Line;
  names: string[] = [];
  readonly text: TextStyle;

  constructor(
    readonly reader: LineReader,
    readonly tracker: RuleTracker,
    readonly style: TableStyle,
    settings: CompareSettings,
  ) {
    this.text = { ...textStyleOf(settings), decimalComma: style.decimalComma };
    if (style.declared) reader.next();
    if (style.header === undefined) return;
    const layout = textLayout(reader, this.text);
    while (reader.number < style.header) {
      const line = reader.next();
      if (!line) break;
      const rules = tracker.rulesFor(line);
      if (isEmpty(line, style.separator)) continue;
      const row = new Row(line, rules, layout);
      (row.isDropped ? this.ignoredTitles : this.titles).push(row);
    }
    this.header = nextRecord(reader, style.separator);
    if (!this.header) return;
    // A block may begin at the header.
    if (!tracker.constantRules) tracker.rulesFor(this.header);
    this.names = splitRecord(this.header.text, style.separator).cells.map((name) => squeeze(name, this.text));
    while (this.names.at(-1) === "") this.names.pop();
  }

  /** `order` gives, for each column of the baseline, the index of this side's cell, or -1 to leave it out. */
  layout(order?: number[]): Layout {
    const { reader, text, names } = this;
    const { separator } = this.style;
    const body = new TableBody(reader, separator, text, names, {
      onNames: (later) => this.tracker.nameColumns(later),
      isIgnored: (name) => this.tracker.ignoresColumn(name),
    });
    const inOrder = (line: Line, own: string[]): string[] =>
      order && line.number < body.firstEnd
        ? [...order.map((index) => own[index] ?? ""), ...own.slice(names.length)]
        : own;
    this.tracker.readColumns = (line) => {
      const texts = inOrder(line, splitRecord(line.text, separator).cells).map((cell) => cell.trim());
      return byPosition(texts.map((cell) => ungrouped(cell, text.decimalComma) ?? withPoints(cell, text)));
    };
    const cellsOf = (line: Line, rules: LineRules, count: IgnoredCount): Cell[] => {
      const own = splitRecord(line.text, separator).cells;
      const all = columnCells(inOrder(line, own), rules, count, (written, place) => {
        const squeezed = squeeze(written, text);
        const value = ungrouped(squeezed, text.decimalComma);
        if (value === undefined) return columnCell(written, place, text);
        // 100 200.5 may be two numbers, unless this is a spreadsheet's table with decimal commas.
        const mayBeSeveral = squeezed.includes(" ") && (!text.decimalComma || own.length === 1);
        const token = {
          written,
          value,
          otherReading: mayBeSeveral ? spacedParts(squeezed) : undefined,
          field: place.field,
          group: place.field,
          column: place.column,
          clause: place.clause,
        };
        return {
          id: place.field,
          column: place.column,
          text: written,
          shape: NUMBER_MARK,
          numbers: [token],
        };
      });
      const cells = rules.numbersOnly ? withoutWords(all) : all;
      return text.exactBlanks ? [...cells, endingCell(line.ending)] : cells;
    };
    const syntax = order || (text.decimalComma && separator === ",") ? undefined : syntaxOf(text, separator);
    return {
      next: () => body.next(),
      cellsOf,
      tableOf: ({ line, cells }) => ({ line: line.number, cells, table: body.table }),
      tableNumber: () => body.table,
      watcher: body,
      style: text,
      syntax,
    };
  }
}

/** For each of `names`, its index in `others`, or -1. A name that is repeated is paired in order. */
function indexesIn(names: string[], others: string[]): number[] {
  const positions = positionsOf(others);
  const seen = new Map<string, number>();
  return names.map((name) => {
    const count = seen.get(name) ?? 0;
    seen.set(name, count + 1);
    return (positions.get(name)?.[count] ?? 0) - 1;
  });
}

/** Under `numbersOnly`, a new name in the place of one that has gone is that one, reworded. */
function withoutRewording(base: string[], tst: string[]): string[] {
  const [baseNames, tstNames] = [new Set(base), new Set(tst)];
  return tst.map((name, at) => {
    const old = base[at];
    const isReplaced = old !== undefined && !baseNames.has(name) && !tstNames.has(old);
    return isReplaced && shapeWithoutWords(old) === shapeWithoutWords(name) ? old : name;
  });
}

/** Pairs the columns by name, and gives the two layouts. */
function joinTables(base: Table, tst: Table): [Layout, Layout] {
  const names = base.header ? base.names : tst.names;
  for (const { tracker } of [base, tst]) tracker.nameColumns(names);
  if (!base.header || !tst.header) return [base.layout(), tst.layout()];
  const order = indexesIn(base.names, tst.names);
  if (tst.names.length === order.length && order.every((index, at) => index === at))
    return [base.layout(), tst.layout()];
  return [base.layout(order.map((index, at) => (index < 0 ? -1 : at))), tst.layout(order)];
}

/** Records what differs above the rows: titles, a header that one side lacks, and columns that came or went. */
function compareHeads(findings: Findings, cache: LineRulesCache, base: Table, tst: Table): void {
  findings.nameOfLine = (text) =>
    [base, tst].some(({ style }) => isMissingRow(text, style.separator))
      ? "row of missing values"
      : undefined;
  for (const row of tst.ignoredTitles) findings.addIgnored(ignoredIn(row), 1);
  const sides = [
    { kind: "removed", table: base, other: tst },
    { kind: "added", table: tst, other: base },
  ] as const;
  for (const [at, row] of base.titles.slice(0, tst.titles.length).entries())
    recordPair(findings, row, tst.titles[at] ?? row);
  for (const { kind, table, other } of sides) {
    for (const { line } of table.titles.slice(other.titles.length)) {
      findings.addLoneLine(
        kind,
        line,
        `title above the header ${kind} (a rule with "lines" and "ignore" lets it pass)`,
      );
    }
    if (table.header && !other.header) findings.addLoneLine(kind, table.header, `header ${kind}`);
    if (!table.header || !other.header) continue;

    const everywhere = cache.rules.filter((rule) => !looksAtLines(rule));
    // Positions count in the baseline, so only a name can excuse a column that the result adds.
    const excusing =
      kind === "removed"
        ? everywhere
        : everywhere.filter(({ columns }) => !columns?.some((column) => typeof column === "number"));
    const rules = cache.get(excusing, cache.intern(table.names), false);
    rules.sawFields(table.names.length);
    for (const [at, index] of indexesIn(table.names, other.names).entries()) {
      if (index >= 0 || rules.clauseAt(at + 1).ignore) continue;
      const note = `column ${JSON.stringify(table.names[at])} ${kind}`;
      findings.addOther({ kind, baseLine: base.header?.number, tstLine: tst.header?.number, note });
    }
  }
}
