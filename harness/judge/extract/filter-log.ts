import { type CompareSettings, countNumbers, type TextStyle, textStyleOf } from "../../compare/index.ts";
import type { Filter } from "../../project/config/filters.ts";
import type { Filtered } from "../../store/results/result.ts";

/** Is told what becomes of each line of an output, on its way to the comparison. Lines count from 1. */
export interface FilterLog {
  /** Called once for each line of the filtered text. */
  kept?(line: number): void;
  dropped(text: string, line: number): void;
  masked(hidden: string, line: number, filter: Filter): void;
  /** What `values` took from a line of the filtered text, which may be nothing. */
  picked(text: string, filteredLine: number, picks: string[]): void;
  /** The line of the filtered text that each of the named values came from. */
  listed?(filteredLines: number[]): void;
}

/** Counts what never reaches the comparison. A blank line is no loss. */
export class FilterCounts implements FilterLog {
  #maskedValues = 0;
  #droppedLines = 0;
  readonly #style: TextStyle;

  constructor(settings: CompareSettings) {
    this.#style = textStyleOf(settings);
  }

  numbersIn(text: string): number {
    return countNumbers(text, this.#style);
  }

  dropped(text: string): void {
    if (/\S/.test(text)) this.#droppedLines++;
  }

  masked(hidden: string, _line: number, { hide }: Filter): void {
    // A clock, a date or a path is one value, however many numbers spell it.
    const isOne = hide || !/\d[^\d.]+\d/.test(hidden);
    this.#maskedValues += isOne ? 1 : Math.max(1, this.numbersIn(hidden));
  }

  picked(text: string, _line: number, picks: string[]): void {
    if (picks.length === 0) this.dropped(text);
  }

  /** Undefined when nothing was taken out. */
  get total(): Filtered | undefined {
    const [maskedValues, droppedLines] = [this.#maskedValues, this.#droppedLines];
    return maskedValues + droppedLines > 0 ? { maskedValues, droppedLines } : undefined;
  }
}
