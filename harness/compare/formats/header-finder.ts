import { findNumbers } from "../numbers/tokens.ts";
import { countNumbers, type TextStyle, withPoints } from "../rows/cells.ts";
import { cutAt, fieldsOf, isWord } from "./fields.ts";

const NO_NAMES: readonly string[] = [];
const PLAIN_NUMBER = /[ \t]*[-+]?\d+(?:\.\d+(?:[eE][-+]\d\d)?)?(?:[ \t]+|$)/y;
const UNITS = /^\s*[#%!]*\s*[[(]/;
const BRACKETED = /^[[(].*[\])]$/;
const UNIT = /(?:[pnuµmckMG]?(?:m|s|g|K|N|Pa|J|W|V|A|Hz|mol|eV|bar|rad)|deg[CF]?|°[CF]|atm|min|h)(?:\^?-?\d)?/
  .source;
const BARE_UNIT = new RegExp(`^(?:-+|%|(?:1/)?${UNIT}(?:[/*.·]${UNIT})*)$`);

/** Joins "force" and "[N]" to one name. */
function withUnitsJoined(names: string[]): string[] {
  const joined: string[] = [];
  for (const name of names)
    joined.push(BRACKETED.test(name) && joined.length > 0 ? `${joined.pop()} ${name}` : name);
  return joined;
}

/**
 * Finds the tables in plain text. A header is a line without numbers, and its table is the lines after it that have
 * numbers and as many columns, up to a blank line or a word in a column of numbers. Give it every line in order.
 */
export class HeaderFinder {
  #names = NO_NAMES;
  #hasRows = false;
  #afterBlank = false;
  /** For each column, whether the first row has a number in it. */
  #isNumeric: boolean[] = [];

  /** With `wanted`, only a line that holds one of these names is a header. */
  constructor(
    private readonly style: TextStyle,
    private readonly wanted?: string[],
  ) {}

  /** The names of a line's columns, as one array for the whole table. There are none unless the line is a row. */
  namesFor(text: string, widths?: number[]): readonly string[] {
    if (!widths && this.#isPlainRow(text)) return this.#names;
    const mayBeHeader = this.wanted?.some((name) => text.includes(name)) ?? true;
    if (this.#names === NO_NAMES && !mayBeHeader) return NO_NAMES;
    if (!/\S/.test(text)) {
      if (this.#hasRows) this.#start(NO_NAMES);
      this.#afterBlank = true;
    }
    // Ruled lines do not end a table.
    if (!/[\p{L}\d]/u.test(text)) return NO_NAMES;

    const { cells, hasNumbers } = this.#cut(text, widths);
    if (hasNumbers && cells.length === this.#names.length && this.#fits(cells)) {
      if (!this.#hasRows) this.#isNumeric = cells.map((cell) => countNumbers(cell, this.style) > 0);
      this.#hasRows = true;
      return this.#names;
    }
    const names = cells.map((cell, at) => (at === 0 ? cell.replace(/^\s*[#%!]+/, "") : cell).trim());
    if (!widths && names[0] === "") names.shift();
    if (!hasNumbers && this.#isHeader(names, text)) this.#start(this.wanted ? names : withUnitsJoined(names));
    // Between a header and its first row, a line of units may stand.
    else if (hasNumbers || this.#hasRows || this.#afterBlank) this.#start(NO_NAMES);
    return NO_NAMES;
  }

  #start(names: readonly string[]): void {
    this.#names = names;
    this.#hasRows = false;
    this.#afterBlank = false;
  }

  /** Most rows are plain numbers and blanks, and need no tokenizer. */
  #isPlainRow(text: string): boolean {
    if (!this.#hasRows) return false;
    let at = 0;
    for (let count = this.#names.length; count > 0; count--) {
      PLAIN_NUMBER.lastIndex = at;
      if (!PLAIN_NUMBER.test(text)) return false;
      at = PLAIN_NUMBER.lastIndex;
    }
    return at === text.length;
  }

  #fits(cells: string[]): boolean {
    return !this.#hasRows || cells.every((cell, at) => !this.#isNumeric[at] || !isWord(cell, this.style));
  }

  #isHeader(names: string[], text: string): boolean {
    if (this.wanted) return this.wanted.some((name) => names.includes(name));
    if (this.#hasRows) return true;
    // A first column such as "step" has no unit, and may repeat its name.
    const isUnit = (name: string, at: number) =>
      BRACKETED.test(name) || BARE_UNIT.test(name) || name === this.#names[at];
    const isUnderHeader = !this.#afterBlank && names.length <= this.#names.length;
    return !UNITS.test(text) && !(isUnderHeader && names.every(isUnit));
  }

  #cut(text: string, widths?: number[]): { cells: string[]; hasNumbers: boolean } {
    const pointed = withPoints(text, this.style);
    if (widths) {
      const cells = cutAt(pointed, widths);
      return { cells, hasNumbers: cells.some((cell) => countNumbers(cell, this.style) > 0) };
    }
    const fields = fieldsOf(pointed, findNumbers(pointed, this.style.dialect));
    const cells = fields.map(({ start, end }) => text.slice(start, end));
    return { cells, hasNumbers: fields.some(({ numbers }) => numbers.length > 0) };
  }
}
