// The records below a table's header: which empty ones count, and where another table begins.
import { fieldBit } from "../fast/settle-pair.ts";
import type { Line, LineReader } from "../input/lines.ts";
import { countNumbers, type TextStyle } from "../rows/cells.ts";
import type { Watcher } from "../rows/rows.ts";
import { isWord } from "./fields.ts";
import { isEmpty, nextRecord, splitRecord } from "./records.ts";
import { isNumberCell } from "./table-style.ts";

/** The rules' side of a table's column names. */
interface ColumnNames {
  onNames(names: string[]): void;
  isIgnored(name: string): boolean;
}

export class TableBody implements Watcher {
  /** Counts the tables so far. A repeated header begins a new one. */
  table = 0;
  /** The line from which the first header no longer holds. */
  firstEnd = Number.POSITIVE_INFINITY;
  /** The columns in which the table's first row has numbers; undefined until that row. */
  private numeric?: number[];
  numberFields?: number;
  /** In a table without numbers, the columns of words that a rule ignores by name. */
  private ignoredWords: number[] = [];
  private width = 0;
  /** The same, less the cells that the first row lacks. */
  private leastWidth = 0;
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
    private readonly columns: ColumnNames,
  ) {}

  /** Whether rows with numbers may pass without being seen here. */
  get isSteady(): boolean {
    return this.numeric !== undefined && !this.mayHaveEnded && this.ahead.length === 0;
  }

  /** Whether a line may be a header, a gap or a row of another table. */
  mustSee(line: Line, hasNumbers: boolean): boolean {
    if (this.numeric?.length !== 0) return !hasNumbers || mayBeHeader(line, this.separator);
    return hasNumbers ? this.ignoredWords.length > 0 : isEmpty(line, this.separator);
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
    if ((this.mayHaveEnded && this.hasNumbers(record)) || this.wouldHideNumber(record))
      this.begin(record, []);
    const { numeric } = this;
    if (numeric && !afterGap && (numeric.length === 0 || !mayBeHeader(record, this.separator))) return true;

    const cells = this.cellsOf(record);
    const written = cells.length;
    while (cells.at(-1) === "") cells.pop();
    const isNames = new Set(cells).size >= Math.min(2, this.width) && this.mayBeNames(record, cells);
    if (!numeric) {
      this.mayHaveEnded = this.hasRow && afterGap && isNames;
      // Titles may stand above a later table's header.
      const awaitsHeader = this.table > 0 && this.names.length === 0;
      if (!awaitsHeader || this.numberColumns(cells).length > 0) return this.takeFirstRow(cells, written);
      this.begin(record, isNames ? cells : []);
      return false;
    }

    // In a table of words, only the numbers that follow show that a record after a gap was a header.
    if (numeric.length === 0 && isNames) this.mayHaveEnded = true;
    const whereNumbersWere = numeric.flatMap((at) => cells[at] ?? []);
    const hasWord = whereNumbersWere.some((cell) => this.isName(cell));
    // Beside a plain name, 300 K is one too.
    const allNames = whereNumbersWere.every((cell) => this.isName(cell) || /\d \p{L}|\d\p{Lu}$/u.test(cell));
    const isHeader = isNames && hasWord && (afterGap || allNames);
    const isOtherTable = afterGap && (hasWord || cells.length > this.width || written < this.leastWidth);
    if (!isHeader && !isOtherTable) return true;
    this.begin(record, isHeader ? cells : []);
    if (this.numberColumns(cells).length > 0) this.takeFirstRow(cells, written);
    return false;
  }

  private cellsOf({ text }: Line): string[] {
    return splitRecord(text, this.separator).cells.map((cell) => cell.trim());
  }

  /** A word, or words with a number in them, as in T at 300 K. */
  private isName(cell: string): boolean {
    if (isWord(cell, this.style)) return true;
    return /^\p{L}.*\d/u.test(cell) && !isNumberCell(cell, this.style.dialect);
  }

  /** Names with numbers in them are told from data only where the table before has numbers in their place. */
  private mayBeNames(record: Line, cells: string[]): boolean {
    if (!this.hasNumbers(record)) return true;
    const followsNumbers = this.numeric ? this.numeric.length > 0 : this.table > 0 && !this.hasRow;
    return (
      followsNumbers && this.numberColumns(cells).length === 0 && cells.some((cell) => this.isName(cell))
    );
  }

  /** Among rows of words a header looks like any row. Only a number where the ignored words were gives it away. */
  private wouldHideNumber(record: Line): boolean {
    if (this.ignoredWords.length === 0) return false;
    const cells = this.cellsOf(record);
    return this.ignoredWords.some((at) => isNumberCell(cells[at]?.split(" ")[0] ?? "", this.style.dialect));
  }

  private hasNumbers({ text }: Line): boolean {
    return countNumbers(text, this.style) > 0;
  }

  private numberColumns(cells: string[]): number[] {
    return cells.flatMap((cell, at) => (isNumberCell(cell, this.style.dialect) ? at : []));
  }

  /** Learns the columns from a row, and says whether another came before it. */
  private takeFirstRow(cells: string[], written: number): boolean {
    const { hasRow } = this;
    const numeric = this.numberColumns(cells);
    // A first row without numbers may be one of units.
    if (hasRow || numeric.length > 0) this.numeric = numeric;
    if (this.numeric?.length === 0) {
      this.ignoredWords = this.names.flatMap((name, at) =>
        this.columns.isIgnored(name) && isWord(cells[at] ?? "", this.style) ? at : [],
      );
    }
    const isWatched = numeric.length > 0 || this.ignoredWords.length > 0;
    this.numberFields = isWatched ? numeric.reduce((bits, at) => bits | fieldBit(at + 1), 0) : undefined;
    this.width = Math.max(cells.length, this.names.length);
    this.leastWidth = Math.min(written, this.width);
    this.hasRow = true;
    return hasRow;
  }

  /** Starts the next table at a record, which is its header if there are `names`. */
  private begin(record: Line, names: string[]): void {
    this.table++;
    this.hasRow = false;
    this.mayHaveEnded = false;
    this.numeric = undefined;
    this.ignoredWords = [];
    if (names.length > 0 && names.join("\n") === this.names.join("\n")) return;
    this.firstEnd = Math.min(this.firstEnd, record.number);
    this.rename([]);
    if (names.length > 0) this.comingNames = names;
  }

  private rename(names: string[]): void {
    this.names = names;
    this.comingNames = undefined;
    this.columns.onNames(names);
  }
}

/** Whether an empty record has separators, as when pandas writes a row of NaN. */
export function isMissingRow(text: string, separator: string): boolean {
  return separator !== " " && text.includes(separator) && text.replaceAll(separator, "").trim() === "";
}

const NUMBER_OR_DATE_CELL = /(?:^|[,;|\t]) *[-+"]*\d[-+.:/\d eEdDTZ"]*(?:[,;|\t]|$)/;

/** A quick test that nearly every row of data fails: no cell is a number or a date. */
function mayBeHeader({ text }: Line, separator: string): boolean {
  return !(separator === " " ? /(?:^|[\t ])[-+]?\d/ : NUMBER_OR_DATE_CELL).test(text);
}
