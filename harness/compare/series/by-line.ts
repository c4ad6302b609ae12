// The series of plain text and tables: a column under a header, or the numbers of lines that read alike.

import { escapeRegex } from "../../support/wildcard.ts";
import { HeaderFinder } from "../formats/header-finder.ts";
import { overlaps, type Span } from "../numbers/span.ts";
import { findNumbers } from "../numbers/tokens.ts";
import { textStyleOf } from "../rows/cells.ts";
import type { CompareSettings, NumberDialect } from "../settings.ts";
import type { ValuePair } from "../types.ts";
import type { RuleScope, Series, SeriesNamer } from "./series.ts";
import { valueNameIn } from "./value-name.ts";

const LETTER = /\p{L}/u;
const NUMBER_START = String.raw`[-+.\d]`;
const ONLY_NUMBERS = String.raw`^\s*[-+.\d][-+.,;|\d\seEdD]*$`;

const IS_ONLY_NUMBERS = new RegExp(ONLY_NUMBERS);

export function lineSeriesNamer({ numbers }: CompareSettings): SeriesNamer {
  const headers = new HeaderFinder(textStyleOf({ numbers }));
  return (values, { base }) => {
    if (base === undefined) return [];
    const line = new LineFacts(base, headers.namesFor(base), values.length, numbers);
    return values.map((value) => new LineSeries(value, line));
  };
}

/** What a line's values share. Most visitors ask for little of it, so each fact is worked out on demand. */
class LineFacts {
  #skeleton?: string;
  #label?: { lines?: string };

  constructor(
    readonly text: string,
    /** The header of the table that the line is a row of. */
    readonly header: readonly string[],
    readonly valueCount: number,
    private readonly dialect?: NumberDialect,
  ) {}

  get skeleton(): string {
    this.#skeleton ??= skeletonOf(this.text);
    return this.#skeleton;
  }

  get hasOnlyNumbers(): boolean {
    // An "e" that stands alone is a label, and no exponent.
    return IS_ONLY_NUMBERS.test(this.text) && !/(?<![\d.])[ed]/i.test(this.text);
  }

  /** A regex for the lines that have its label, if it has one. */
  get label(): string | undefined {
    this.#label ??= { lines: this.hasOnlyNumbers ? undefined : labelOf(this.text, this.dialect) };
    return this.#label.lines;
  }
}

class LineSeries implements Series {
  constructor(
    private readonly value: ValuePair,
    private readonly line: LineFacts,
  ) {}

  get key(): string {
    return this.value.column ?? `${this.value.field} ${this.line.skeleton} ${this.#heading}`;
  }

  /** Two tables differ in their headers, if not in their rows. Lines with words may follow any title. */
  get #heading(): string {
    const { header, skeleton } = this.line;
    return LETTER.test(skeleton) ? "" : `${header[0]} ${header[this.value.field - 1]}`;
  }

  get valueName(): string | undefined {
    return valueNameIn(this.line.text, this.line.header, this.value);
  }

  get name(): string {
    const { column, field } = this.value;
    if (column !== undefined) return column;
    const { skeleton, header } = this.line;
    if (LETTER.test(skeleton)) return `column ${field} of “${skeleton}”`;
    return header.length > 0 ? `column ${field}, ${header[field - 1]}` : `column ${field}`;
  }

  get scope(): RuleScope {
    const { column, field } = this.value;
    const { label: lines, header, valueCount } = this.line;
    // A table with one number to a row is a list of names and values.
    if (column) return valueCount === 1 && lines ? { lines, column } : { column };
    if (lines) return valueCount === 1 ? { lines } : { lines, column: field };
    const name = header[field - 1];
    // A rule cannot name a column together with its unit.
    if (name && !name.includes(" ") && header.indexOf(name) === header.lastIndexOf(name))
      return { column: name };
    return this.line.hasOnlyNumbers ? { lines: ONLY_NUMBERS, column: field } : { column: field };
  }
}

/** Whether it has a label, a name or a path, and not only a position. */
export function hasName({ lines, column, path, variable }: RuleScope): boolean {
  return (
    (path ?? variable) !== undefined ||
    typeof column === "string" ||
    (lines !== undefined && lines !== ONLY_NUMBERS)
  );
}

/** A regex for the lines that have the same first words as this one. */
function labelOf(text: string, dialect?: NumberDialect): string | undefined {
  let start = 0;
  for (const number of [...findNumbers(text, dialect), undefined]) {
    const stretch = text.slice(start, number?.start);
    if (LETTER.test(stretch)) {
      const words = stretch.trim();
      // Without these, "x1" would take in "x10", and "energy" both "energy error" and "free energy".
      const before = start === 0 ? String.raw`^\s*` : String.raw`[.\d]\s*`;
      const gap = /\w\s+$/.test(stretch) ? String.raw`\s+` : String.raw`\s*`;
      return before + literalRegex(words) + (number ? gap + NUMBER_START : String.raw`\s*$`);
    }
    start = number?.end ?? start;
  }
  return undefined;
}

/** A regex for a text with any blanks between its words. It is ASCII without quotes, so that any header can hold it. */
export function literalRegex(text: string): string {
  return escapeRegex(text)
    .replace(/\s+/g, String.raw`\s+`)
    .replace(/[^ -~]|["']/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A line with # for each number, which is the same for all the rows of a table. */
function skeletonOf(text: string): string {
  return text
    .slice(0, 1000)
    .replace(/(?<=[\p{L}_])(?<!\d\.?[ed])\d+/giu, "*")
    .replace(/[+-]?(?:\.?\d[\d.]*(?:[ed][+-]?\d+)?|\b(?:nan|inf(?:inity)?)\b)/gi, " #")
    .replace(/(?:\s*#)+/g, " #")
    .replace(/\s+/g, " ")
    .trim();
}

/** The columns that a stretch of a line lies in, unless they hold a number outside it. `cells` finds the columns. */
export function columnsOfText(text: string, span: Span, cells: RegExp): RuleScope | undefined {
  const covered = [...text.matchAll(cells)]
    .map(({ 0: cell, index: start }, at) => ({ start, end: start + cell.length, position: at + 1 }))
    .filter((cell) => overlaps(cell, span));
  const takesNumber = findNumbers(text).some(
    (number) => !overlaps(number, span) && covered.some((cell) => overlaps(cell, number)),
  );
  if (takesNumber) return undefined;
  const positions = covered.map(({ position }) => position);
  return { column: positions.length === 1 ? positions[0] : positions };
}
