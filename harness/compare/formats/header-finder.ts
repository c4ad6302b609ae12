import { findNumbers } from "../numbers/tokens.ts";
import type { TextStyle } from "../rows/cells.ts";
import { withPoints } from "../rows/cells.ts";
import { cutAt, fieldsOf } from "./fields.ts";

const NO_NAMES: readonly string[] = [];
const UNITS = /^\s*[#%!]*\s*[[(]/;

/**
 * Finds the tables in plain text. A header is a line without numbers, and its table is the lines after it that have
 * numbers and as many columns. Give it every line in order.
 */
export class HeaderFinder {
  #names = NO_NAMES;
  #hasRows = false;

  /** With `wanted`, only a line that holds one of these names is a header. */
  constructor(
    private readonly style: TextStyle,
    private readonly wanted?: string[],
  ) {}

  /** The names of a line's columns, as one array for the whole table. There are none unless the line is a row. */
  namesFor(text: string, widths?: number[]): readonly string[] {
    const mayBeHeader = this.wanted?.some((name) => text.includes(name)) ?? true;
    if (this.#names === NO_NAMES && !mayBeHeader) return NO_NAMES;
    // Blank and ruled lines do not end a table.
    if (!/[\p{L}\d]/u.test(text)) return NO_NAMES;

    const { cells, hasNumbers } = this.#cut(text, widths);
    if (hasNumbers && cells.length === this.#names.length) {
      this.#hasRows = true;
      return this.#names;
    }
    const names = cells.map((cell, at) => (at === 0 ? cell.replace(/^\s*[#%!]+/, "") : cell).trim());
    if (!widths && names[0] === "") names.shift();
    if (!hasNumbers && this.#isHeader(names, text)) this.#start(names);
    // Between a header and its first row, a line of units may stand.
    else if (hasNumbers || this.#hasRows) this.#start(NO_NAMES);
    return NO_NAMES;
  }

  #start(names: readonly string[]): void {
    this.#names = names;
    this.#hasRows = false;
  }

  #isHeader(names: string[], text: string): boolean {
    if (this.wanted) return this.wanted.some((name) => names.includes(name));
    return this.#hasRows || !UNITS.test(text);
  }

  #cut(text: string, widths?: number[]): { cells: string[]; hasNumbers: boolean } {
    const pointed = withPoints(text, this.style);
    if (widths) {
      const cells = cutAt(pointed, widths);
      return { cells, hasNumbers: cells.some((cell) => findNumbers(cell).length > 0) };
    }
    const fields = fieldsOf(pointed);
    const cells = fields.map(({ start, end }) => text.slice(start, end));
    return { cells, hasNumbers: fields.some(({ numbers }) => numbers.length > 0) };
  }
}
