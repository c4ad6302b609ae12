// The formats that are read row by row: plain text, tables and JSON Lines.
import { compareRows } from "../align/in-order.ts";
import type { Work } from "../input/byte-reader.ts";
import { LineReader } from "../input/lines.ts";
import type { Side } from "../input/open.ts";
import type { Findings } from "../report/findings.ts";
import type { Cell } from "../rows/cells.ts";
import { measureColumns } from "../rows/column-max.ts";
import { Rows } from "../rows/rows.ts";
import type { CompiledRule, Rulebook } from "../rules/rulebook.ts";
import { LineRulesCache, RuleTracker } from "../rules/scope.ts";
import type { CompareSettings } from "../settings.ts";
import { jsonLinesLayout } from "./json-cells.ts";
import { sniffTable } from "./sniff.ts";
import { compareHeads, joinTables, Table } from "./table.ts";
import { headerFinder, textLayout } from "./text.ts";

type RowFormat = "text" | "csv" | "tsv" | "jsonl";

interface Opened {
  rows: [Rows, Rows];
  tables?: [Table, Table];
}

const CONCERNS: Record<RowFormat, (entry: CompiledRule) => boolean> = {
  text: ({ paths }) => !paths,
  csv: ({ paths, rule }) => !paths && rule.widths === undefined,
  tsv: (entry) => CONCERNS.csv(entry),
  jsonl: ({ columns, rule }) => !columns && rule.widths === undefined,
};

function openRows(
  format: RowFormat,
  planner: LineRulesCache,
  settings: CompareSettings,
  base: Side,
  tst: Side,
): Opened {
  const exactBlanks = settings.whitespace === "exact";
  const both = <Result>(make: (reader: LineReader, scope: RuleTracker) => Result): [Result, Result] => {
    const open = ({ content, firstLine }: Side): Result =>
      make(new LineReader(content, firstLine), new RuleTracker(planner, content.name));
    return [open(base), open(tst)];
  };
  if (format === "jsonl") {
    return { rows: both((reader, scope) => new Rows(reader, scope, jsonLinesLayout(reader, planner.book))) };
  }
  if (format === "text") {
    const style = { exactBlanks, decimalComma: settings.decimal === "comma" };
    const names = planner.entries.flatMap(({ columns = [] }) =>
      columns.filter((column) => typeof column === "string"),
    );
    const rows = both((reader, scope) => {
      scope.nameColumns(names.length > 0 ? headerFinder(planner, names, style) : []);
      return new Rows(reader, scope, textLayout(reader, style));
    });
    return { rows };
  }
  const [a, b] = both((reader, scope) => {
    const style = sniffTable(reader.content, reader.firstLine, settings, format === "tsv");
    return new Table(reader, scope, style, exactBlanks);
  });
  const [ours, theirs] = joinTables(a, b);
  return { rows: [new Rows(a.reader, a.scope, ours), new Rows(b.reader, b.scope, theirs)], tables: [a, b] };
}

function* cellsIn(rows: Rows): Generator<Cell> {
  for (let row = rows.take(); row; row = rows.take()) yield* row.cells;
}

export function* compareByRows(
  format: RowFormat,
  findings: Findings,
  book: Rulebook,
  settings: CompareSettings,
  base: Side,
  tst: Side,
): Work {
  const planner = new LineRulesCache(book, book.entries.filter(CONCERNS[format]));
  if (book.needsColumnMax) {
    const [a, b] = openRows(format, planner, settings, base, tst).rows;
    yield* measureColumns(cellsIn(a), cellsIn(b));
  }
  const { rows, tables } = openRows(format, planner, settings, base, tst);
  if (tables) compareHeads(findings, planner, ...tables);
  yield* compareRows(findings, ...rows);
}
