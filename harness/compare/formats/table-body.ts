// The records below a table's header: which empty ones count, and where another table begins.
import type { Line, LineReader } from "../input/lines.ts";
import { findNumbers } from "../numbers/tokens.ts";
import { isWord } from "./fields.ts";
import { isEmpty, nextRecord, splitRecord } from "./records.ts";
import { isNumber } from "./table-style.ts";

export class TableBody {
  /** Counts the tables so far. A repeated header begins a new one. */
  table = 0;
  /** The line from which the first header no longer holds. */
  firstEnd = Number.POSITIVE_INFINITY;
  /** The columns in which the table's first row has numbers; undefined until that row. */
  private numeric?: number[];
  private width = 0;
  private hasRow = false;
  /** The table may have ended at a record that has passed. */
  private doubtful = false;
  /** Records that were read ahead, the next one last. */
  private ahead: Line[] = [];
  /** A later header's names, which hold from the record after it. */
  private comingNames?: string[];

  constructor(
    private readonly reader: LineReader,
    private readonly separator: string,
    private readonly keepsEmpty: boolean,
    private names: string[],
    private readonly onNames: (names: string[]) => void,
  ) {}

  /** Whether rows with numbers may pass without being seen here. */
  get isSteady(): boolean {
    return this.numeric !== undefined && !this.doubtful && this.ahead.length === 0;
  }

  /** Whether a line without numbers may be a header or a gap. */
  mustSee(line: Line): boolean {
    return this.numeric?.length !== 0 || isEmpty(line, this.separator);
  }

  next(): Line | undefined {
    if (this.ahead.length > 0) return this.ahead.pop();
    if (this.comingNames) this.rename(this.comingNames);
    const { reader, separator } = this;
    const start = reader.number;
    let empty: Line[] = [];
    let record = nextRecord(reader, separator);
    for (; record && isEmpty(record, separator); record = nextRecord(reader, separator)) {
      if (this.keepsEmpty || isMissingRow(record.text, separator)) empty.push(record);
    }
    const isInside = record !== undefined && this.continues(record, record.number > start);
    if (!isInside && !this.keepsEmpty) empty = [];
    if (empty.length === 0) return record;
    this.ahead = (record ? [...empty, record] : empty).reverse();
    return this.ahead.pop();
  }

  /** Takes note of a record, and says whether it is one more row of the table so far. */
  private continues(record: Line, afterGap: boolean): boolean {
    const { numeric } = this;
    if (this.doubtful && findNumbers(record.text).length > 0) {
      this.begin(record, []);
      return this.continues(record, afterGap);
    }
    if (numeric && !afterGap && (numeric.length === 0 || !mayBeHeader(record))) return true;
    const cells = splitRecord(record.text, this.separator).cells.map((cell) => cell.trim());
    while (cells.at(-1) === "") cells.pop();
    const isNames = new Set(cells).size >= Math.min(2, this.width) && findNumbers(record.text).length === 0;
    if (!numeric) {
      this.doubtful = this.hasRow && afterGap && isNames;
      // Titles may stand above a later table's header.
      if (this.table > 0 && this.names.length === 0 && !cells.some(isNumber))
        this.begin(record, isNames ? cells : []);
      else return this.takeFirstRow(cells);
      return false;
    }
    const words = numeric.filter((at) => isWord(cells[at] ?? "")).length;
    // In a table of words, only the numbers that follow show that a record after a gap was a header.
    if (numeric.length === 0 && isNames) this.doubtful = true;
    const isHeader =
      isNames && words > 0 && (afterGap || words === numeric.filter((at) => at < cells.length).length);
    if (!isHeader && !(afterGap && (words > 0 || cells.length > this.width))) return true;
    this.begin(record, isHeader ? cells : []);
    if (cells.some(isNumber)) this.takeFirstRow(cells);
    return false;
  }

  /** Learns the columns from a row, and says whether another came before it. */
  private takeFirstRow(cells: string[]): boolean {
    const { hasRow } = this;
    const numeric = cells.flatMap((cell, at) => (isNumber(cell) ? at : []));
    // A first row without numbers may be one of units.
    if (hasRow || numeric.length > 0) this.numeric = numeric;
    this.width = Math.max(cells.length, this.names.length);
    this.hasRow = true;
    return hasRow;
  }

  private begin(record: Line, names: string[]): void {
    this.table++;
    this.hasRow = false;
    this.doubtful = false;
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
