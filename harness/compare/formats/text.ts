// Plain text: columns are parted by blanks, or by declared widths.
import { syntaxOf } from "../fast/syntax.ts";
import type { Line, LineReader } from "../input/lines.ts";
import { findNumbers, type Span } from "../numbers/tokens.ts";
import {
  type Cell,
  columnCell,
  endingCell,
  IGNORED_MARK,
  type NumberToken,
  shapeOf,
  type TextStyle,
  withPoints,
} from "../rows/cells.ts";
import type { Layout } from "../rows/rows.ts";
import type { LineRules } from "../rules/plan.ts";
import type { ColumnNamer, LineRulesCache } from "../rules/scope.ts";

interface Field extends Span {
  numbers: Span[];
}

/** Runs of non-blanks, cut again where a minus sign has filled the gap between two numbers. */
function fieldsOf(text: string): Field[] {
  const numbers = findNumbers(text);
  const fields: Field[] = [];
  const run = /[^ \t]+/g;
  let next = 0;
  for (let match = run.exec(text); match; match = run.exec(text)) {
    let field: Field = { start: match.index, end: run.lastIndex, numbers: [] };
    fields.push(field);
    for (let span = numbers[next]; span && span.start < field.end; span = numbers[++next]) {
      if (field.numbers.at(-1)?.end === span.start) {
        field.end = span.start;
        field = { start: span.start, end: run.lastIndex, numbers: [] };
        fields.push(field);
      }
      field.numbers.push(span);
    }
  }
  return fields;
}

/** What lies past the last width is one more column. */
function cutAt(text: string, widths: number[]): string[] {
  let at = 0;
  const parts = widths.map((width) => text.slice(at, (at += width)));
  return text.length > at ? [...parts, text.slice(at)] : parts;
}

/** The cells of a line that has been cut into columns. Empty and ignored ones are left out. */
export function columnCells(
  texts: readonly string[],
  plan: LineRules,
  cellOf: (text: string, place: Pick<NumberToken, "field" | "column" | "clause">) => Cell,
): Cell[] {
  plan.sawFields(texts.length);
  const cells: Cell[] = [];
  for (const [index, text] of texts.entries()) {
    const field = index + 1;
    const clause = plan.clauseAt(field);
    if (clause.ignore) continue;
    const cell = cellOf(text, { field, column: plan.names[index], clause });
    if (plan.keys.includes(field)) cell.key = true;
    if (cell.shape !== "") cells.push(cell);
  }
  return cells;
}

function freeCells(text: string, plan: LineRules, style: TextStyle): Cell[] {
  const pointed = withPoints(text, style);
  const fields = fieldsOf(pointed);
  plan.sawFields(fields.length);
  const holes: (Span & { mark?: string })[] = [];
  const numbers: NumberToken[] = [];
  const keys: Cell[] = [];
  for (const [index, { start, end, numbers: spans }] of fields.entries()) {
    const field = index + 1;
    const clause = plan.clauseAt(field);
    const column = plan.names[index];
    const isKey = plan.keys.includes(field);
    if (isKey)
      keys.push({ ...columnCell(text.slice(start, end), { field, column, clause }, style), key: true });
    if (isKey || clause.ignore) {
      holes.push({ start, end, mark: IGNORED_MARK });
      continue;
    }
    for (const span of spans) {
      holes.push(span);
      const written = text.slice(span.start, span.end);
      const value = pointed === text ? written : pointed.slice(span.start, span.end);
      numbers.push({ written, value, field, group: field, column, clause });
    }
  }
  return [{ id: 0, text, shape: shapeOf(text, holes, style), numbers }, ...keys];
}

export function textLayout(reader: LineReader, style: TextStyle): Layout {
  const cellsOf = ({ text, ending }: Line, plan: LineRules): Cell[] => {
    const cells = plan.widths
      ? columnCells(cutAt(text, plan.widths), plan, (part, place) => columnCell(part, place, style))
      : freeCells(text, plan, style);
    return style.exactBlanks ? [...cells, endingCell(ending)] : cells;
  };
  return { next: () => reader.next(), cellsOf, syntax: syntaxOf(style) };
}

/**
 * Finds tables in plain text for the rules that name columns. A header is a line without numbers that holds such a
 * name, and its table is the lines after it that have numbers and as many columns.
 */
export function headerFinder(planner: LineRulesCache, wanted: string[], style: TextStyle): ColumnNamer {
  const none = planner.intern([]);
  let names = none;
  let begun = false;
  return ({ text }, widths) => {
    if (names === none && !wanted.some((name) => text.includes(name))) return none;
    if (!/[\p{L}\d]/u.test(text)) return none;
    const pointed = withPoints(text, style);
    const fields = widths ? undefined : fieldsOf(pointed);
    const parts = fields?.map(({ start, end }) => text.slice(start, end)) ?? cutAt(pointed, widths ?? []);
    const numeric =
      fields?.some(({ numbers }) => numbers.length > 0) ?? parts.some((part) => findNumbers(part).length > 0);
    if (numeric && parts.length === names.length) {
      begun = true;
      return names;
    }
    const header = parts.map((part, at) => (at === 0 ? part.replace(/^\s*[#%!]+/, "") : part).trim());
    if (!widths && header[0] === "") header.shift();
    if (!numeric && wanted.some((name) => header.includes(name)))
      [names, begun] = [planner.intern(header), false];
    // Before the first row, a line of units may stand.
    else if (begun || numeric) names = none;
    return none;
  };
}
