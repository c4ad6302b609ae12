// Finds how a table is written from its first lines.
import { InputError } from "../../support/errors.ts";
import type { ByteReader } from "../input/byte-reader.ts";
import { type Line, LineReader } from "../input/lines.ts";
import { findNumbers } from "../numbers/tokens.ts";
import type { CompareSettings, NumberDialect } from "../settings.ts";
import { splitRecord } from "./records.ts";

export interface TableStyle {
  separator: string;
  decimalComma: boolean;
  /** The number of the header's line, when there is a header. */
  header?: number;
  /** The first line is Excel's `sep=;`, which is no part of the table. */
  declared: boolean;
}

const SAMPLE_LINES = 200;
const SAMPLE_BYTES = 2 ** 20;
/** Commas come late, because they may be decimal marks. */
const SEPARATORS = ["\t", ";", ",", "|"];

interface Sampled {
  line: Line;
  cells: string[];
}

function sample(reader: LineReader): Line[] {
  const lines: Line[] = [];
  for (let bytes = 0; lines.length < SAMPLE_LINES && (bytes < SAMPLE_BYTES || lines.length < 2); ) {
    const line = reader.next();
    if (!line) break;
    bytes += line.end - line.start;
    if (/[^\s,;|]/.test(line.text)) lines.push(line);
  }
  return lines;
}

/** Cuts the sample, and finds the most common number of cells. Of equally common ones, the later wins. */
function cutBy(
  lines: Line[],
  separator: string,
): { separator: string; rows: Sampled[]; width: number; fit: number } {
  const rows = lines.map((line) => ({
    line,
    cells: splitRecord(line.text, separator).cells.map((cell) => cell.trim()),
  }));
  const counts = new Map<number, number>();
  let width = 1;
  let fit = 0;
  for (const { cells } of rows) {
    const count = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, count);
    if (cells.length > 1 && count >= fit) {
      width = cells.length;
      fit = count;
    }
  }
  return { separator, rows, width, fit };
}

const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/,
};

const SPACED = /^[+-]?[1-9]\d{0,2}([ \u00a0\u2009\u202f'’]\d{3})+([.,]\d+)?$/;

/** 101 325,25 as 101325,25. Blanks and apostrophes go with either decimal mark. */
const unspaced = (cell: string): string => (SPACED.test(cell) ? cell.replace(/[^-+.,\d]/g, "") : cell);

/** A cell that is one number with its thousands marked, less those marks. */
export function ungrouped(cell: string, decimalComma: boolean): string | undefined {
  if (SPACED.test(cell) && !cell.includes(decimalComma ? "." : ",")) return unspaced(cell).replace(",", ".");
  if (decimalComma) return GROUPED.comma.test(cell) ? cell.replaceAll(".", "").replace(",", ".") : undefined;
  return GROUPED.point.test(cell) ? cell.replaceAll(",", "") : undefined;
}

/** 100 200.5 as the two numbers that it may also be. */
export function spacedParts(cell: string): string[] {
  return cell.split(" ").map((part) => part.replace(",", ".").replace(/[^-+.\d]/g, ""));
}

/** Whether a cell is one number and nothing else, with either decimal mark. */
export function isNumberCell(cell: string, dialect?: NumberDialect): boolean {
  const text = ungrouped(cell, false) ?? ungrouped(cell, true) ?? cell.replace(",", ".");
  const [span] = findNumbers(text, dialect);
  return span?.start === 0 && span.end === text.length;
}

/** 1,234 and 1.234 could be read either way, so they prove nothing. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT = /^[+-]?[\d,]*\.\d+(e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?[\d.]*\d,\d+(e[+-]?\d+)?$/i;

const LIST = /^\d+(,\d+){2,}$/;

function hasDecimalComma(rows: Sampled[], separator: string, file: string): boolean {
  const cells = rows.flatMap(({ line, cells }) =>
    cells.map((text) => ({ text: unspaced(text), line: line.number })),
  );
  const telling = cells.filter(({ text }) => !EITHER.test(text));
  if (telling.some(({ text }) => WITH_POINT.test(text) || LIST.test(text))) return false;
  if (telling.some(({ text }) => WITH_COMMA.test(text))) return true;
  const doubtful = cells.find(({ text }) => WITH_COMMA.test(text));
  // Semicolons are what a spreadsheet turns to when the comma is its decimal mark.
  if (!doubtful || separator === ",") return false;
  if (separator === ";") return true;
  const fault = `the comma in ${doubtful.text} may mark decimals or thousands; set "decimal" to "comma" or "point"`;
  throw new InputError(fault, { file, line: doubtful.line });
}

/** The first full row is the header, unless it holds a number. Titles and comments above it are not full. */
function findHeader(rows: Sampled[], usual: number, dialect?: NumberDialect): number | undefined {
  // Rows may end in a separator where the header does not.
  const filled = rows.map(({ cells }) => (cells.length === usual ? cells.findLastIndex(Boolean) + 1 : 1));
  const width = Math.max(...filled);
  const isFull = ({ cells }: Sampled): boolean =>
    cells.length >= width && (width === 1 || cells.slice(1).some(Boolean));
  const full = rows.filter(isFull);
  const isWords = (row?: Sampled): boolean =>
    row !== undefined && !row.cells.some((cell) => isNumberCell(cell, dialect));
  const header = full.find(({ line }, at) => !(line.text.startsWith("#") && isWords(full[at + 1])));
  return isWords(header) ? header?.line.number : undefined;
}

/** Under a header of one word, 1,5 may be one number or two. */
function refuseLoneColumn([header, ...rows]: Line[], file: string): void {
  const doubtful = rows.find(({ text }) => text.includes(","));
  if (
    !doubtful ||
    header?.text.includes(",") ||
    !rows.every(({ text }) => /^[+-]?\d+(,\d+(e[+-]?\d+)?)?$/i.test(unspaced(text)))
  )
    return;
  const fault = `the comma in ${doubtful.text} may mark decimals or part two cells; set "decimal" to "comma" or "point"`;
  throw new InputError(fault, { file, line: doubtful.number });
}

export function sniffTable(
  bytes: ByteReader,
  firstLine: number,
  settings: CompareSettings,
  tabs: boolean,
): TableStyle {
  const lines = sample(new LineReader(bytes, firstLine));
  const declared = lines[0]?.number === firstLine ? /^sep=([\t,;|])$/.exec(lines[0].text)?.[1] : undefined;
  if (declared) lines.shift();
  const lone = !tabs && settings.decimal === "comma" && !lines.some(({ text }) => /[\t;|"]/.test(text));
  const given = settings.separator ?? declared ?? (lone && !lines[0]?.text.includes(",") ? ";" : undefined);
  if (!given && !tabs && !settings.decimal) refuseLoneColumn(lines, bytes.name);
  const cuts = (given ? [given] : SEPARATORS).map((separator) => cutBy(lines, separator));
  const best = cuts.reduce((a, b) => (b.fit > a.fit ? b : a));
  // A separator that only a few lines have is text in a table of one column. In TSV, so is any but the tab.
  const believed = given ?? (tabs ? best.separator === "\t" : 2 * best.fit >= lines.length && best.fit > 0);
  const { separator, rows, width } = believed ? best : cutBy(lines, tabs ? "\t" : ",");

  const { decimal, headerLine, numbers } = settings;
  const header = headerLine === undefined ? findHeader(rows, width, numbers) : headerLine + firstLine - 1;
  return {
    separator,
    decimalComma: decimal ? decimal === "comma" : hasDecimalComma(rows, separator, bytes.name),
    header: headerLine === 0 ? undefined : header,
    declared: declared !== undefined,
  };
}
