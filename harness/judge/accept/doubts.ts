// What is more often a mistake than meant, and so is accepted only with `--force`.
import { ByteReader } from "../../compare/input/byte-reader.ts";
import { checkMerged, strayHeadingsIn } from "../../compare/input/not-output.ts";
import { DEFAULT_SEED, mayUseSeed } from "../../project/seed.ts";
import type { BaselineFile } from "../../store/baselines/file.ts";
import { type Part, readParts } from "../../store/baselines/read.ts";
import { InputError } from "../../support/errors.ts";
import { sidesOf } from "../sides.ts";
import { WHOLE_LOG } from "../whole-log.ts";
import type { Change } from "./changes.ts";
import { lostNumberIn } from "./lost-numbers.ts";
import type { Proposal, Stores } from "./objections.ts";
import { decodingFaultIn } from "./undecodable.ts";

/** What may be wrong with a part. With `hidden`, it concerns only the case of that name, a JSON string. */
interface Damage {
  part: Part;
  fault: () => string;
  hidden?: string;
}

export class Doubts {
  readonly #stores: Stores;
  readonly #damage = new Map<string, Damage[]>();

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
    // It is `xfail` until it gets worse, and just then `--update` would replace the result that is right.
    if (result.actual && result.verdict === "diff") doubts.add("it is on the list of known failures");

    const allSides = await sidesOf(testCase, result, this.#stores.baselines, this.#stores.store);
    const sidesByName = new Map(allSides.map((sides) => [sides.output.name, sides]));
    for (const { output, baselineFile } of changes) {
      const sides = sidesByName.get(output.name);
      const lost = sides && (await lostNumberIn(sides));
      if (lost) doubts.add(`${output.name} has ${lost}`);
      const fault = sides && (await decodingFaultIn(sides));
      if (fault) doubts.add(`${output.name} cannot be decoded, so only its very bytes would pass (${fault})`);
      // In a file of our own, this is what follows a new filter.
      if (output.wholeLog && baselineFile.gold) doubts.add(`${baselineFile.file} ${WHOLE_LOG}`);
      const hiddenName = output.state === "new" ? JSON.stringify(result.name) : undefined;
      const other = (await this.#damageIn(baselineFile)).find(
        ({ part, hidden }) => part.case !== result.name && (hidden === undefined || hidden === hiddenName),
      );
      if (other) doubts.add(other.fault());
    }
    return [...doubts];
  }

  /** Only the case that owns a part can tell whether its markers and headings are output. To the others, they are in doubt. */
  async #damageIn(baselineFile: BaselineFile): Promise<Damage[]> {
    let damage = this.#damage.get(baselineFile.path);
    if (damage) return damage;
    damage = [];
    for (const part of baselineFile.gold ? [] : await readParts(baselineFile)) {
      if (!part.content || !("bytes" in part.content)) continue;
      const side = { input: ByteReader.of(part.file, part.content.bytes), firstLine: part.line };
      for (const heading of strayHeadingsIn(side))
        damage.push({ part, fault: () => heading.fault().message, hidden: heading.quotedCase });
      try {
        checkMerged(side);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        damage.push({ part, fault: () => error.message });
      }
    }
    this.#damage.set(baselineFile.path, damage);
    return damage;
  }
}
