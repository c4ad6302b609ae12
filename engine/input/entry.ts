import { type Place, StudyInputError } from "../errors.ts";
import { childrenOf, type Keyword } from "./keyword.ts";
import { type Token, toNumber } from "./tokens.ts";

/**
 * A keyword as it stands in an input, with its values and the entries below it. Types, limits, required
 * keywords and choices were checked by the parser. Entries are looked up by their names, never by an alias.
 */
export class Entry {
  readonly children: Entry[] = [];
  readonly keyword: Keyword;
  /** The name or alias that the input used, written out in full. */
  readonly spelling: string;
  readonly place: Place;
  readonly values: readonly Token[];

  constructor(keyword: Keyword, place: Place, values: readonly Token[] = [], spelling = keyword.name) {
    this.spelling = spelling;
    this.keyword = keyword;
    this.place = place;
    this.values = values;
  }

  get name(): string {
    return this.keyword.name;
  }

  /** The entry directly below this one. */
  find(name: string): Entry | undefined {
    return this.children.find((child) => child.name === name);
  }

  /** As `find`, for a keyword that the table requires. */
  get(name: string): Entry {
    const child = this.find(name);
    if (child) return child;
    throw this.error(`"${this.name}" needs "${name}"`);
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** Whether the table lets this entry have such a child. */
  accepts(name: string): boolean {
    return childrenOf(this.keyword).some((child) => child.name === name);
  }

  /** Which of these keywords stands directly below. */
  which<const Name extends string>(...names: Name[]): Name | undefined {
    return names.find((name) => this.has(name));
  }

  get number(): number {
    return toNumber(this.string);
  }

  get numbers(): number[] {
    return this.strings.map(toNumber);
  }

  get string(): string {
    return this.values[0]?.text ?? "";
  }

  /** Numbers too, as they were written: an integer past 2^53 keeps its digits here. */
  get strings(): string[] {
    return this.values.map(({ text }) => text);
  }

  /** Returns this entry, or throws unless it has `count` values. `itemName`, such as "variable", is for the message. */
  requireCount(count: number, itemName: string): this {
    if (this.values.length === count) return this;
    const values = count === 1 ? "value" : "values";
    throw this.error(
      `"${this.name}" needs ${count} ${values}, one for each ${itemName}, but has ${this.values.length}`,
    );
  }

  /** As `requireCount`, but a single value is repeated `count` times. */
  broadcast(count: number, itemName: string): Entry {
    const [only, second] = this.values;
    if (!only || second) return this.requireCount(count, itemName);
    return new Entry(this.keyword, this.place, Array<Token>(count).fill(only));
  }

  /** The numbers, cut into rows of `width`. */
  rows(width: number, itemName: string): number[][] {
    const numbers = this.numbers;
    if (numbers.length % width !== 0) {
      throw this.error(
        `"${this.name}" needs a multiple of ${width} values, one for each ${itemName}, but has ${numbers.length}`,
      );
    }
    return Array.from({ length: numbers.length / width }, (_, i) =>
      numbers.slice(i * width, (i + 1) * width),
    );
  }

  /** An error to throw, placed at this keyword or at one of its values. */
  error(fault: string, valueIndex?: number): StudyInputError {
    return new StudyInputError(fault, this.values[valueIndex ?? -1]?.place ?? this.place);
  }

  /** This entry and all below it. */
  *walk(): Generator<Entry> {
    yield this;
    for (const child of this.children) yield* child.walk();
  }
}
