// Plain text: columns are parted by blanks, or by declared widths.

import { syntaxOf } from "../fast/syntax.ts";
import type { Line, LineReader } from "../input/lines.ts";
import { findPossibleNumbers, type NumberSpan, withoutDoubtful } from "../numbers/tokens.ts";
import {
  type Cell,
  columnCell,
  endingCell,
  type Hole,
  IGNORED_MARK,
  type NumberToken,
  numberToken,
  offerDoubtful,
  shapeOf,
  type TextStyle,
  textStyleOf,
  withPoints,
} from "../rows/cells.ts";
import type { IgnoredCount, Layout } from "../rows/rows.ts";
import { Rows } from "../rows/rows.ts";
import { withoutWords } from "../rows/without-words.ts";
import type { LineRules } from "../rules/line-rules.ts";
import type { ColumnNamer, LineRulesCache } from "../rules/tracker.ts";
import { columnsOfText, lineSeriesNamer } from "../series/by-line.ts";
import type { CompareSettings } from "../settings.ts";
import type { OpenRows, RowSource } from "./by-rows.ts";
import { compareByRows } from "./by-rows.ts";
import { byPosition, columnTexts, cutAt, fieldsOf } from "./fields.ts";
import type { FormatReader } from "./format.ts";
import { HeaderFinder } from "./header-finder.ts";
import { textTables } from "./text-tables.ts";

/** The cells of a line that has been cut into columns. Empty and ignored ones are left out. */
export function columnCells(
  texts: readonly string[],
  rules: LineRules,
  count: IgnoredCount,
  cellOf: (text: string, place: Pick<NumberToken, "field" | "column" | "clause">) => Cell,
): Cell[] {
  rules.sawFields(texts.length);
  const cells: Cell[] = [];
  for (const [index, text] of texts.entries()) {
    const field = index + 1;
    const clause = rules.clauseAt(field);
    const cell = cellOf(text, { field, column: rules.names[index], clause });
    if (clause.ignore) {
      count.ignored += cell.numbers.length;
      continue;
    }
    if (rules.keys.includes(field)) cell.key = true;
    if (cell.shape !== "") cells.push(cell);
  }
  return cells;
}

function freeCells(text: string, rules: LineRules, count: IgnoredCount, style: TextStyle): Cell[] {
  const pointed = withPoints(text, style);
  const possible = findPossibleNumbers(pointed, style.dialect);
  const plain = withoutDoubtful(possible);
  const cells = lineCells(text, pointed, plain, rules, count, style);
  // The first reading has counted what is ignored.
  const withDoubtful = () => lineCells(text, pointed, possible, rules, { ...count }, style)[0];
  if (plain !== possible) offerDoubtful(cells[0], withDoubtful);
  return cells;
}

/** The cell of the whole line, and then those of its keys. */
function lineCells(
  text: string,
  pointed: string,
  found: NumberSpan[],
  rules: LineRules,
  count: IgnoredCount,
  style: TextStyle,
): [Cell, ...Cell[]] {
  const fields = fieldsOf(pointed, found);
  rules.sawFields(fields.length);
  const holes: Hole[] = [];
  const numbers: NumberToken[] = [];
  const keys: Cell[] = [];
  for (const [index, { start, end, numbers: spans }] of fields.entries()) {
    const field = index + 1;
    const clause = rules.clauseAt(field);
    const column = rules.names[index];
    const isKey = rules.keys.includes(field);
    if (isKey)
      keys.push({ ...columnCell(text.slice(start, end), { field, column, clause }, style), key: true });
    if (clause.ignore && !isKey) count.ignored += spans.length;
    if (isKey || clause.ignore) {
      holes.push({ start, end, mark: IGNORED_MARK });
      continue;
    }
    for (const span of spans) {
      holes.push(span);
      numbers.push(numberToken(text, pointed, span, { field, column, clause }));
    }
  }
  return [{ id: 0, text, shape: shapeOf(text, holes, style), numbers }, ...keys];
}

export const textFormat: FormatReader = {
  endings: [],
  address: "line",
  compare: (job) => compareByRows({ takes: ({ paths }) => !paths, open: openText }, job),
  seriesNamer: lineSeriesNamer,
  scopeOfText: ({ base = "" }, span) => columnsOfText(base, span, /[^ \t]+/g),
};

function openText(
  [base, tst]: [RowSource, RowSource],
  settings: CompareSettings,
  cache: LineRulesCache,
): OpenRows {
  const style = textStyleOf(settings);
  const wanted = cache.rules.flatMap(({ columns = [], conditions = [] }) =>
    [...columns, ...conditions.map(({ column }) => column)].filter((column) => typeof column === "string"),
  );
  const keys = cache.rules.flatMap(({ rule, columns = [] }) => (rule.key ? columns : []));
  const rowsOf = ({ reader, tracker }: RowSource) => {
    const layout = textLayout(reader, style);
    tracker.readColumns = ({ text }, widths) => byPosition(columnTexts(text, style, widths));
    // Headers are looked for only where a rule names a column, as that keeps lines from the fast path.
    if (wanted.length > 0) {
      const { namer, tableNumber } = namedTables(new HeaderFinder(style, wanted), cache, keys);
      tracker.nameColumns(namer);
      layout.tableNumber = tableNumber;
    }
    return new Rows(reader, tracker, layout);
  };
  return { rows: [rowsOf(base), rowsOf(tst)] };
}

/** Names each line's columns, and counts the beginnings and ends of the tables that have one of the `keys`. */
function namedTables(
  headers: HeaderFinder,
  cache: LineRulesCache,
  keys: readonly (string | number)[],
): { namer: ColumnNamer; tableNumber: () => number } {
  const interned = new WeakMap<readonly string[], readonly string[]>();
  let table = 0;
  let wasKeyed = false;
  const namer: ColumnNamer = ({ text }, widths) => {
    const found = headers.namesFor(text, widths);
    const isKeyed = keys.length > 0 && found.some((name) => keys.includes(name));
    // Ruled lines do not end a table.
    if (isKeyed !== wasKeyed && /[\p{L}\d]/u.test(text)) {
      table++;
      wasKeyed = isKeyed;
    }
    const names = interned.get(found) ?? cache.intern(found);
    interned.set(found, names);
    return names;
  };
  return { namer, tableNumber: () => table };
}

export function textLayout(reader: LineReader, style: TextStyle): Layout {
  const cellsOf = ({ text, ending }: Line, rules: LineRules, count: IgnoredCount): Cell[] => {
    const all = rules.widths
      ? columnCells(cutAt(text, rules.widths), rules, count, (part, place) => columnCell(part, place, style))
      : freeCells(text, rules, count, style);
    const cells = rules.numbersOnly ? withoutWords(all) : all;
    return style.exactBlanks ? [...cells, endingCell(ending)] : cells;
  };
  return { next: () => reader.next(), cellsOf, tableOf: textTables(), style, syntax: syntaxOf(style) };
}
