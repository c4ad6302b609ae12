// What is more often a mistake than meant, and so is accepted only with `--force`.
import { checkIsOutput } from "../../compare/input/not-output.ts";
import { DEFAULT_SEED, mayUseSeed } from "../../project/seed.ts";
import type { BaselineFile } from "../../store/baselines/file.ts";
import { type Part, readParts } from "../../store/baselines/read.ts";
import { InputError } from "../../support/errors.ts";
import { sidesOf } from "../sides.ts";
import { WHOLE_LOG } from "../whole-log.ts";
import type { Change } from "./changes.ts";
import { lostNumberIn } from "./lost-numbers.ts";
import type { Proposal, Stores } from "./objections.ts";

export class Doubts {
  readonly #stores: Stores;
  readonly #conflicts = new Map<string, { part: Part; fault: string }[]>();

  constructor(stores: Stores) {
    this.#stores = stores;
  }

  /** Every doubt about making a proposal's changes. */
  async about({ testCase, result }: Proposal, changes: Change[]): Promise<string[]> {
    if (changes.length === 0) return [];
    const doubts = new Set<string>();
    const { seed = DEFAULT_SEED } = result;
    if (seed !== DEFAULT_SEED && mayUseSeed(testCase))
      doubts.add(`it ran with --seed ${seed}, and a plain run has seed ${DEFAULT_SEED}`);

    const allSides = await sidesOf(testCase, result, this.#stores.baselines, this.#stores.store);
    const sidesByName = new Map(allSides.map((sides) => [sides.output.name, sides]));
    for (const { output, baselineFile } of changes) {
      const sides = sidesByName.get(output.name);
      const lost = sides && (await lostNumberIn(sides));
      if (lost) doubts.add(`${output.name} has ${lost}`);
      // In a file of our own, this is what follows a new filter.
      if (output.wholeLog && baselineFile.gold) doubts.add(`${baselineFile.file} ${WHOLE_LOG}`);
      const conflicts = await this.#conflictsIn(baselineFile);
      const other = conflicts.find(({ part }) => part.case !== result.name);
      if (other) doubts.add(other.fault);
    }
    return [...doubts];
  }

  /** Only the case that owns a part can tell whether its markers are output. To the others, the file is in doubt. */
  async #conflictsIn(baselineFile: BaselineFile): Promise<{ part: Part; fault: string }[]> {
    let conflicts = this.#conflicts.get(baselineFile.path);
    if (conflicts) return conflicts;
    conflicts = [];
    for (const part of baselineFile.gold ? [] : await readParts(baselineFile)) {
      if (!part.content || !("bytes" in part.content)) continue;
      try {
        await checkIsOutput({ ...part.content, name: part.file, firstLine: part.line });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        conflicts.push({ part, fault: error.message });
      }
    }
    this.#conflicts.set(baselineFile.path, conflicts);
    return conflicts;
  }
}
