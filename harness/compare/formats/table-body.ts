// The records below a table's header: which empty ones count, and where another table begins.
import type { Line, LineReader } from "../input/lines.ts";
import { countNumbers, type TextStyle } from "../rows/cells.ts";
import { isWord } from "./fields.ts";
import { isEmpty, nextRecord, splitRecord } from "./records.ts";
import { isNumberCell } from "./table-style.ts";

export class TableBody {
  /** Counts the tables so far. A repeated header begins a new one. */
  table = 0;
  /** The line from which the first header no longer holds. */
  firstEnd = Number.POSITIVE_INFINITY;
  /** The columns in which the table's first row has numbers; undefined until that row. */
  private numeric?: number[];
  private width = 0;
  private hasRow = false;
  /** A record that has passed was a header, if numbers follow it. */
  private mayHaveEnded = false;
  /** Records that were read ahead, the next one last. */
  private ahead: Line[] = [];
  /** A later header's names, which hold from the record after it. */
  private comingNames?: string[];

  constructor(
    private readonly reader: LineReader,
    private readonly separator: string,
    private readonly style: TextStyle,
    private names: string[],
    private readonly onNames: (names: string[]) => void,
  ) {}

  /** Whether rows with numbers may pass without being seen here. */
  get isSteady(): boolean {
    return this.numeric !== undefined && !this.mayHaveEnded && this.ahead.length === 0;
  }

  /** Whether a line without numbers may be a header or a gap. */
  mustSee(line: Line): boolean {
    return this.numeric?.length !== 0 || isEmpty(line, this.separator);
  }

  next(): Line | undefined {
    if (this.ahead.length > 0) return this.ahead.pop();
    if (this.comingNames) this.rename(this.comingNames);
    const { reader, separator } = this;
    const keepsEmpty = this.style.exactBlanks;
    const start = reader.number;
    let empty: Line[] = [];
    let record = nextRecord(reader, separator);
    for (; record && isEmpty(record, separator); record = nextRecord(reader, separator)) {
      if (keepsEmpty || isMissingRow(record.text, separator)) empty.push(record);
    }
    const isInside = record !== undefined && this.continues(record, record.number > start);
    if (!isInside && !keepsEmpty) empty = [];
    if (empty.length === 0) return record;
    this.ahead = (record ? [...empty, record] : empty).reverse();
    return this.ahead.pop();
  }

  /** Takes note of a record, and says whether it is one more row of the table so far. */
  private continues(record: Line, afterGap: boolean): boolean {
    if (this.mayHaveEnded && this.hasNumbers(record)) this.begin(record, []);
    const { numeric } = this;
    if (numeric && !afterGap && (numeric.length === 0 || !mayBeHeader(record))) return true;

    const cells = splitRecord(record.text, this.separator).cells.map((cell) => cell.trim());
    while (cells.at(-1) === "") cells.pop();
    const isNames = new Set(cells).size >= Math.min(2, this.width) && !this.hasNumbers(record);
    if (!numeric) {
      this.mayHaveEnded = this.hasRow && afterGap && isNames;
      // Titles may stand above a later table's header.
      const awaitsHeader = this.table > 0 && this.names.length === 0;
      if (!awaitsHeader || this.numberColumns(cells).length > 0) return this.takeFirstRow(cells);
      this.begin(record, isNames ? cells : []);
      return false;
    }

    // In a table of words, only the numbers that follow show that a record after a gap was a header.
    if (numeric.length === 0 && isNames) this.mayHaveEnded = true;
    const whereNumbersWere = numeric.flatMap((at) => cells[at] ?? []);
    const words = whereNumbersWere.filter((cell) => isWord(cell, this.style)).length;
    const isHeader = isNames && words > 0 && (afterGap || words === whereNumbersWere.length);
    const isOtherTable = afterGap && (words > 0 || cells.length > this.width);
    if (!isHeader && !isOtherTable) return true;
    this.begin(record, isHeader ? cells : []);
    if (this.numberColumns(cells).length > 0) this.takeFirstRow(cells);
    return false;
  }

  private hasNumbers({ text }: Line): boolean {
    return countNumbers(text, this.style) > 0;
  }

  private numberColumns(cells: string[]): number[] {
    return cells.flatMap((cell, at) => (isNumberCell(cell, this.style.dialect) ? at : []));
  }

  /** Learns the columns from a row, and says whether another came before it. */
  private takeFirstRow(cells: string[]): boolean {
    const { hasRow } = this;
    const numeric = this.numberColumns(cells);
    // A first row without numbers may be one of units.
    if (hasRow || numeric.length > 0) this.numeric = numeric;
    this.width = Math.max(cells.length, this.names.length);
    this.hasRow = true;
    return hasRow;
  }

  /** Starts the next table at a record, which is its header if there are `names`. */
  private begin(record: Line, names: string[]): void {
    this.table++;
    this.hasRow = false;
    this.mayHaveEnded = false;
    this.numeric = undefined;
    if (names.length > 0 && names.join("\n") === this.names.join("\n")) return;
    this.firstEnd = Math.min(this.firstEnd, record.number);
    this.rename([]);
    if (names.length > 0) this.comingNames = names;
  }

  private rename(names: string[]): void {
    this.names = names;
    this.comingNames = undefined;
    this.onNames(names);
  }
}

/** Whether an empty record has separators, as when pandas writes a row of NaN. */
export function isMissingRow(text: string, separator: string): boolean {
  return separator !== " " && text.includes(separator) && text.replaceAll(separator, "").trim() === "";
}

/** A quick test that nearly every row of data fails: no cell begins with a digit. */
function mayBeHeader({ text }: Line): boolean {
  return !/(?:^|[,;|\t ])[-+"]*\d/.test(text);
}
