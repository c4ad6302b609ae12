import type { Filter, FilterStep } from "../../project/config/filters.ts";

interface Keep {
  start: RegExp;
  steps: CompiledStep[];
  /** The first filter that is tried on the line that ends the block. */
  resumeAt: number;
}

interface CompiledStep {
  /** A step takes this many lines, or else those that match. */
  count?: number;
  /** For a counted step: whether its lines are kept, and whether the next step sees them too. */
  kept: boolean;
  peek: boolean;
  keep?: RegExp;
  skip?: RegExp;
}

/** The `keep` filters for single lines and for blocks with `steps`. While a block is open, no other filter is tried. */
export class Keeps {
  readonly #keeps: Keep[];
  #open?: Keep;
  #step = 0;
  #taken = 0;

  constructor(filters: Filter[]) {
    this.#keeps = filters.map(({ keep = "", steps = [], resume = "first" }, index) => ({
      start: new RegExp(keep),
      steps: steps.map(compile),
      resumeAt: { first: 0, same: index, next: index + 1 }[resume],
    }));
  }

  /** How many times the next line is kept. */
  copiesOf(line: string): number {
    const open = this.#open;
    if (!open) return this.#start(line, 0);
    let copies = 0;
    for (let step = open.steps[this.#step]; step; step = open.steps[++this.#step]) {
      if (step.count === undefined) {
        if (step.keep?.test(line)) return copies + 1;
        if (step.skip?.test(line)) return copies;
      } else if (step.peek) copies++;
      else if (this.#taken++ < step.count) return copies + Number(step.kept);
      this.#taken = 0;
    }
    this.#open = undefined;
    return Math.max(copies, this.#start(line, open.resumeAt));
  }

  #start(line: string, from: number): number {
    let copies = 0;
    for (let at = from; at < this.#keeps.length && !this.#open; at++) {
      const keep = this.#keeps[at];
      if (!keep?.start.test(line)) continue;
      copies = 1;
      if (keep.steps.length === 0) continue;
      this.#open = keep;
      this.#step = 0;
      this.#taken = 0;
    }
    return copies;
  }
}

function compile({ keep, skip, peek = false }: FilterStep): CompiledStep {
  const pattern = (value?: string | number) => (typeof value === "string" ? new RegExp(value) : undefined);
  const count = [keep, skip].find((value) => typeof value === "number");
  return { count, kept: keep !== undefined, peek, keep: pattern(keep), skip: pattern(skip) };
}
