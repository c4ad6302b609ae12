import type { NamedValue } from "../../project/config/values.ts";
import { matchesIn, mayHaveLostNumber } from "./value-matches.ts";

/** A line, and the values that are taken from it so far. */
export interface ValueLine {
  text: string;
  number: number;
  picks: string[];
}

export interface Found {
  text: string;
  line: ValueLine;
}

/** What stands for the values of a heading that has none, so that no earlier heading's are taken for them. */
const NOTHING = "<nothing>";

/** Looks for one named value. Give it every line in order. */
export class ValueSearch {
  readonly found: Found[] = [];
  readonly #pattern: RegExp;
  readonly #heading?: RegExp;
  readonly #most: number;
  /** The matches, or the headings, that have counted so far. */
  #count = 0;
  #earlier?: string;
  /** The heading whose lines are going by. */
  #block?: { heading: ValueLine; lines: number; hasText: boolean; hasMatch: boolean };

  /** `onDropped` is told of an earlier line from which nothing is taken after all. */
  constructor(
    readonly value: NamedValue,
    private readonly onDropped: (line: ValueLine) => void,
  ) {
    const { match, after, pick } = value;
    this.#pattern = new RegExp(match, "gd");
    this.#heading = after === undefined ? undefined : new RegExp(after);
    this.#most = pick === "first" ? 1 : typeof pick === "number" ? pick : Infinity;
  }

  see(line: ValueLine): void {
    if (this.#heading && !this.#isBelowHeading(line, this.#heading)) return;
    // Most lines hold no value, and `search` is much cheaper than `matchAll`.
    if (line.text.search(this.#pattern) < 0 && !mayHaveLostNumber(line.text)) return;
    for (const { text, isLost } of matchesIn(line.text, this.#pattern, this.#earlier)) {
      if (this.#block) this.#block.hasMatch = true;
      else if (this.#count >= this.#most) return;
      // A NaN that the regex misses is listed beside the picked values, and takes the place of none.
      else if (!isLost) this.#countOne(line);
      if (!isLost) this.#earlier = text;
      this.#take(text, line);
    }
  }

  /** Ends the lines below a heading. The end of the text does so too. */
  endBlock(): void {
    if (this.#block?.hasMatch === false) this.found.push({ text: NOTHING, line: this.#block.heading });
    this.#block = undefined;
  }

  #isBelowHeading(line: ValueLine, heading: RegExp): boolean {
    if (heading.test(line.text)) {
      this.endBlock();
      if (this.#count >= this.#most) return false;
      this.#countOne(line);
      this.#block = { heading: line, lines: 0, hasText: false, hasMatch: false };
      return false;
    }
    const block = this.#block;
    if (!block) return false;
    const isBlank = !/\S/.test(line.text);
    const { lines } = this.value;
    if (lines === undefined ? isBlank && block.hasText : ++block.lines > lines) this.endBlock();
    block.hasText ||= !isBlank;
    return this.#block !== undefined;
  }

  #countOne(current: ValueLine): void {
    this.#count++;
    if (this.value.pick !== "last") return;
    for (const { text, line } of this.found.splice(0)) {
      const at = line.picks.indexOf(text);
      if (at < 0) continue;
      line.picks.splice(at, 1);
      if (line.picks.length === 0 && line !== current) this.onDropped(line);
    }
  }

  #take(text: string, line: ValueLine): void {
    line.picks.push(text);
    this.found.push({ text, line });
  }
}
