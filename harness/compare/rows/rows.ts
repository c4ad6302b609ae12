import type { Syntax } from "../fast/syntax.ts";
import type { Line, LineReader } from "../input/lines.ts";
import type { LineRules } from "../rules/line-rules.ts";
import type { RuleTracker } from "../rules/tracker.ts";
import type { Cell, TextStyle } from "./cells.ts";
import type { TableRow } from "./measure.ts";
import { holdsSomething } from "./without-words.ts";

export interface IgnoredCount {
  ignored: number;
}

/** For a layout whose `next` must see some lines, which the fast path would pass over. */
export interface Watcher {
  readonly isSteady: boolean;
  /** The `fieldBit`s of the columns of numbers. Unset when all lines with numbers may pass. */
  readonly numberFields?: number;
  /** Asked for a line that has no numbers, or a letter in each of those columns. */
  mustSee(line: Line, hasNumbers: boolean): boolean;
}

/** How one side of a format is read. */
export interface Layout {
  /** The next line or record that counts. */
  next: () => Line | undefined;
  /** Adds the numbers that it leaves out to `count`. */
  cellsOf: (line: Line, rules: LineRules, count: IgnoredCount) => Cell[];
  /** Which table a row is in. It is asked for each row as soon as that is read. The file is one table when unset. */
  tableOf?: (row: Row) => TableRow;
  /** Changes when the line just read begins another table. Rows in any order stay in their own. */
  tableNumber?: () => number;
  watcher?: Watcher;
  /** How its numbers are written, unless the format fixes that. */
  style?: TextStyle;
  /** How the fast path reads it, where it can. */
  syntax?: Syntax;
}

/** A line with the rules in force on it. */
export class Row {
  /** How many of its numbers the rules ignore, once its cells have been asked for. */
  ignored = 0;

  constructor(
    readonly line: Line,
    readonly rules: LineRules,
    readonly layout: Layout,
    readonly table = 0,
    private parsed?: Cell[],
  ) {}

  get cells(): Cell[] {
    this.parsed ??= this.layout.cellsOf(this.line, this.rules, this);
    return this.parsed;
  }

  /** The rules leave it out whole. */
  get isDropped(): boolean {
    const { rules, line } = this;
    return rules.dropped || (rules.numbersOnly && !/\d/.test(line.text) && !holdsSomething(this.cells));
  }

  /** The row, to be parsed without keeping its cells: for when very many rows are held at once. */
  fresh(): Row {
    return new Row(this.line.fresh(), this.rules, this.layout, this.table);
  }
}

const MOST_ROWS_AHEAD = 5000;
const MOST_BYTES_AHEAD = 2 * 2 ** 20;
const FEWEST_ROWS_AHEAD = 3;

/** One side's rows in order, less the ignored ones, with a bounded view ahead. */
export class Rows {
  private ahead: Row[] = [];
  private first = 0;
  private bytesAhead = 0;
  private ended = false;
  /** Sees each line that the rules leave out whole. */
  onDropped?: (row: Row) => void;
  /** Gives the rows to compare in place of each that is read. At the end it is called without one. */
  reshape?: (row?: Row) => Row[];

  constructor(
    readonly reader: LineReader,
    readonly tracker: RuleTracker,
    readonly layout: Layout,
  ) {}

  /** How many rows have been read and not yet taken. */
  get waiting(): number {
    return this.ahead.length - this.first;
  }

  /** A coming row; undefined past the end, or past what may be held. */
  peek(index = 0): Row | undefined {
    while (index >= this.waiting && !this.ended) {
      const full = this.waiting >= MOST_ROWS_AHEAD || this.bytesAhead > MOST_BYTES_AHEAD;
      if (full && this.waiting >= FEWEST_ROWS_AHEAD) return undefined;
      this.read();
    }
    return this.ahead[this.first + index];
  }

  /** Whether exactly so many rows are left. */
  endsAt(index: number): boolean {
    return this.peek(index) === undefined && this.ended && index === this.waiting;
  }

  take(): Row | undefined {
    const row = this.peek();
    if (!row) return undefined;
    this.bytesAhead -= row.line.end - row.line.start;
    this.first++;
    // Rows that were taken are let go once they are half of the list, which keeps taking cheap.
    if (this.ahead.length === 1) {
      this.ahead.pop();
      this.first = 0;
    } else if (this.first * 2 >= this.ahead.length) {
      this.ahead = this.ahead.slice(this.first);
      this.first = 0;
    }
    return row;
  }

  takeMany(count: number): Row[] {
    return Array.from({ length: count }, () => this.take()).filter((row) => row !== undefined);
  }

  private read(): void {
    const line = this.layout.next();
    if (!line) {
      this.ended = true;
      for (const row of this.reshape?.() ?? []) this.hold(row);
      return this.tracker.finish();
    }
    const row = new Row(line, this.tracker.rulesFor(line), this.layout, this.layout.tableNumber?.());
    if (row.isDropped) this.onDropped?.(row);
    else if (!this.reshape) this.hold(row);
    else for (const part of this.reshape(row)) this.hold(part);
  }

  private hold(row: Row): void {
    this.ahead.push(row);
    this.bytesAhead += row.line.end - row.line.start;
  }

  /** Reads all the rows, also those that are left out. It is for a pass of its own, in place of `take`. */
  *everyRow(): Generator<Row> {
    const { layout, tracker } = this;
    for (let line = layout.next(); line; line = layout.next())
      yield new Row(line, tracker.rulesFor(line), layout, layout.tableNumber?.());
  }
}
