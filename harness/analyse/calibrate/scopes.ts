// Says which quantity a number belongs to, in the words of a rule: a labelled line, a column or a JSON path.
import type { LinePair, Rule, ValuePair } from "../../compare/index.ts";
import { findNumbers } from "../../compare/numbers/tokens.ts";
import { escapeRegex } from "../../support/wildcard.ts";
import { anyIndex } from "../evidence/values.ts";

export type Scope = Pick<Rule, "output" | "lines" | "column"> & { path?: string };

const LETTER = /\p{L}/u;
const NUMBER_START = String.raw`[-+.\d]`;
const ONLY_NUMBERS = String.raw`^\s*[-+.\d][-+.,;|\d\seEdD]*$`;

const IS_ONLY_NUMBERS = new RegExp(ONLY_NUMBERS);

/** A regex for a text with any blanks between its words. It is ASCII without quotes, so that any header can hold it. */
export function literal(text: string): string {
  return escapeRegex(text)
    .replace(/\s+/g, String.raw`\s+`)
    .replace(/[^ -~]|["']/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A regex for the lines that have the same first words as this one. */
export function labelOf(text: string): string | undefined {
  let start = 0;
  for (const number of [...findNumbers(text), undefined]) {
    const stretch = text.slice(start, number?.start);
    if (LETTER.test(stretch)) {
      const words = stretch.trim();
      // Without these, "x1" would take in "x10", and "energy" both "energy error" and "free energy".
      const before = start === 0 ? String.raw`^\s*` : String.raw`[.\d]\s*`;
      const gap = /\w\s+$/.test(stretch) ? String.raw`\s+` : String.raw`\s*`;
      return before + literal(words) + (number ? gap + NUMBER_START : String.raw`\s*$`);
    }
    start = number?.end ?? start;
  }
  return undefined;
}

/** Whether it has a label, a name or a path, and not only a position. */
export function isNamed({ lines, column, path }: Scope): boolean {
  return path !== undefined || typeof column === "string" || (lines !== undefined && lines !== ONLY_NUMBERS);
}

/** Follows one output from line to line, to know the header of the table that it is in. */
export class Scopes {
  #header: string[] = [];
  #begun = false;

  /** The scope of each of a line's values. */
  next(values: ValuePair[], line?: LinePair): Scope[] {
    const text = line?.base;
    const alone = values.length === 1;
    // An "e" that stands alone is a label, and no exponent.
    const bare = IS_ONLY_NUMBERS.test(text ?? "") && !/(?<![\d.])[ed]/i.test(text ?? "");
    const lines = text === undefined || values.length === 0 || bare ? undefined : labelOf(text);
    const names = text === undefined ? [] : this.#namesFor(text, values.length > 0);
    return values.map(({ path, column, field }) => {
      if (path !== undefined) return { path: anyIndex(path) };
      // A table with one number to a row is a list of names and values.
      if (column) return alone && lines ? { lines, column } : { column };
      if (lines) return alone ? { lines } : { lines, column: field };
      const name = names[field - 1];
      if (name && names.indexOf(name) === names.lastIndexOf(name)) return { column: name };
      return bare ? { lines: ONLY_NUMBERS, column: field } : { column: field };
    });
  }

  /** As the comparator reads plain text: a line of words, and then rows with as many columns. */
  #namesFor(text: string, numeric: boolean): string[] {
    if (!/[\p{L}\d]/u.test(text)) return [];
    const words = (line: string) => line.match(/[^ \t]+/g) ?? [];
    const isRow = numeric && words(text).length === this.#header.length;
    const isUnits = !numeric && !this.#begun && /^\s*[#%!]*\s*[[(]/.test(text);
    if (!isRow && !isUnits) this.#header = numeric ? [] : words(text.replace(/^\s*[#%!]+/, ""));
    this.#begun = isRow;
    return isRow ? this.#header : [];
  }
}
