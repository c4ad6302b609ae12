import type { Filter } from "../../project/config/filters.ts";
import { CaseError } from "../../support/errors.ts";
import type { FilterLog } from "./filter-log.ts";
import { Keeps } from "./keeps.ts";
import { Masks } from "./masks.ts";

/** Applies filters to the lines of one output, in order. Keeps and drops see the raw line; masks come after. */
export class LineFilter {
  readonly #keepsAll: boolean;
  readonly #keeps: Keeps;
  readonly #keptRanges: Range[];
  readonly #drops: Range[];
  readonly #masks: Masks;
  readonly #log?: FilterLog;
  #line = 0;

  constructor(filters: Filter[], { isJson, log }: { isJson?: boolean; log?: FilterLog } = {}) {
    const keeps = filters.filter(({ keep }) => keep !== undefined);
    this.#keepsAll = keeps.length === 0;
    this.#keeps = new Keeps(keeps.filter(({ to }) => to === undefined));
    this.#keptRanges = keeps.flatMap(({ keep = "", to }) => (to === undefined ? [] : new Range(keep, to)));
    this.#drops = filters.flatMap(({ drop, to }) => (drop === undefined ? [] : new Range(drop, to)));
    this.#masks = new Masks(filters, isJson);
    this.#log = log;
  }

  /** What is left of the next line, which has no line end. A line that is kept twice comes back as two. */
  next(line: string): string | undefined {
    const number = ++this.#line;
    const inRange = anyCovers(this.#keptRanges, line, number) || this.#keepsAll;
    const copies = this.#keeps.copiesOf(line) || Number(inRange);
    if (anyCovers(this.#drops, line, number) || copies === 0) {
      this.#log?.dropped(line, number);
      return undefined;
    }
    for (let copy = 0; copy < copies; copy++) this.#log?.kept?.(number);
    const masked = this.#masks.apply(line, (hidden, filter) => this.#log?.masked(hidden, number, filter));
    return copies === 1 ? masked : `${masked}\n`.repeat(copies - 1) + masked;
  }

  /** A dropped block that never ends would hide everything after it. */
  end(output: string): void {
    const open = this.#drops.find((range) => range.openedAt !== undefined);
    if (!open) return;
    throw new CaseError(
      `the block dropped from line ${open.openedAt} of ${output} never ends: no ${open.to}`,
    );
  }
}

/** Every range must see every line, to know where its blocks start and end. */
function anyCovers(ranges: Range[], line: string, number: number): boolean {
  let covered = false;
  for (const range of ranges) covered = range.covers(line, number) || covered;
  return covered;
}

/** Single lines, or blocks from a line that matches `from` to the next that matches `to`. */
class Range {
  readonly from: RegExp;
  readonly to?: RegExp;
  openedAt?: number;

  constructor(from: string, to?: string) {
    this.from = new RegExp(from);
    this.to = to === undefined ? undefined : new RegExp(to);
  }

  covers(line: string, number: number): boolean {
    if (this.openedAt !== undefined) {
      if (this.to?.test(line)) this.openedAt = undefined;
      return true;
    }
    if (!this.from.test(line)) return false;
    if (this.to) this.openedAt = number;
    return true;
  }
}
