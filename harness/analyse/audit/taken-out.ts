// Filters a raw text once more, to see what never reaches the comparison, and where the rest came from.
import { writeFile } from "node:fs/promises";
import { describeRule } from "../../compare/index.ts";
import { FilterCounts, type FilterLog } from "../../judge/extract/filter-log.ts";
import { prepare } from "../../judge/extract/prepare.ts";
import type { Filter } from "../../project/config/filters.ts";
import type { OutputSpec } from "../../project/outputs.ts";
import { type Content, chunksOf } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { emptyGroup, MOST_EXAMPLES, type UnguardedValues } from "./guard.ts";
import { PERTURBATIONS } from "./perturbations.ts";

const LONGEST_EXAMPLE = 60;

export class TakenOut implements FilterLog {
  /** The numbers that were taken out, by the setting to blame. What `hide` masks is no result, and is not among them. */
  readonly unguarded = new Map<string, UnguardedValues>();
  /** The raw line of each filtered one. */
  readonly #rawLines: number[] = [];

  private constructor(
    readonly counts: FilterCounts,
    /** No line that a converter prints is a line of the file. */
    private readonly hasLines: boolean,
  ) {}

  /** Undefined when the filters fail on this text, which has a finding of its own. */
  static of(spec: OutputSpec, content: Content, project: string): Promise<TakenOut | undefined> {
    return withTempFolder(async (tempPath) => {
      const raw = { path: tempPath() };
      await writeFile(raw.path, chunksOf(content));
      const takenOut = new TakenOut(new FilterCounts(spec.options), !spec.convert);
      try {
        await prepare(spec, raw, { project }, tempPath, { log: takenOut });
        return takenOut;
      } catch (error) {
        if (!(error instanceof CaseError)) throw error;
        return undefined;
      }
    });
  }

  kept(line: number): void {
    this.#rawLines.push(line);
  }

  dropped(text: string, line: number): void {
    this.counts.dropped(text);
    this.#add("the keep and drop filters", this.counts.numbersIn(text), "a dropped line", text, line);
  }

  masked(hidden: string, line: number, filter: Filter): void {
    this.counts.masked(hidden, line, filter);
    if (filter.hide) return;
    const blame = `filter ${describeRule({ lines: filter.mask }).replace("lines", "mask")}`;
    this.#add(blame, this.counts.numbersIn(hidden), "a masked text", hidden, line);
  }

  picked(text: string, filteredLine: number, picks: string[]): void {
    this.counts.picked(text, filteredLine, picks);
    const left = this.counts.numbersIn(text) - this.counts.numbersIn(picks.join(" "));
    this.#add('"values", which does not pick them', left, "a line", text, this.#unfiltered(filteredLine));
  }

  #unfiltered(line: number): number {
    return this.#rawLines[line - 1] ?? line;
  }

  #add(blame: string, count: number, place: string, text: string, line: number): void {
    if (count <= 0) return;
    const group = this.unguarded.get(blame) ?? emptyGroup(blame);
    this.unguarded.set(blame, group);
    group.count += count;
    for (const change of PERTURBATIONS) group.missed[change] += count;
    if (group.examples.length >= MOST_EXAMPLES) return;
    group.examples.push({
      line: this.hasLines ? line : 0,
      place,
      value: JSON.stringify(text.trim().slice(0, LONGEST_EXAMPLE)),
    });
  }
}
