import { statSync } from "node:fs";
import type { Case, Scenario } from "../../project/case.ts";
import { declarationOf } from "../../project/outputs.ts";
import { groupBy } from "../../support/group-by.ts";
import { type BaselineFile, baselineFileOf, checkVariant } from "./file.ts";
import { goldFilesOf } from "./gold.ts";
import { type Part, readParts } from "./read.ts";

/** Enough for the files of the scenarios that are running. */
const CACHED_FILES = 16;

/** The baselines that a run is judged by: a variant's own where it has them, and the common ones elsewhere. */
export class Baselines {
  /** What results say that they were held against. */
  readonly mode: string = "baselines";

  readonly variant?: string;
  readonly #cache = new Map<string, { stamp: string; byCase: Promise<Map<string, Part[]>> }>();

  constructor(variant?: string) {
    this.variant = variant === undefined ? undefined : checkVariant(variant);
  }

  /** The stored baseline of each output of a case, or of one of its sections, by the output's name. `produced` names the outputs of the run in question. */
  of(testCase: Case, name = testCase.name, produced: string[] = []): Promise<Map<string, Part>> {
    return this.#layered(
      testCase,
      name,
      produced,
      this.variant === undefined ? [undefined] : [undefined, this.variant],
    );
  }

  /** The same without the variant's own. */
  common(testCase: Case, name: string, produced: string[]): Promise<Map<string, Part>> {
    return this.#layered(testCase, name, produced, [undefined]);
  }

  async #layered(
    testCase: Case,
    name: string,
    produced: string[],
    variants: (string | undefined)[],
  ): Promise<Map<string, Part>> {
    const parts = new Map<string, Part>();
    for (const variant of variants) {
      for (const part of await this.#partsIn(testCase, name, produced, variant)) {
        const raw = declarationOf(testCase, part.output)?.keepsRaw;
        if (part.content) parts.set(part.output, raw ? { ...part, raw: "whole" } : part);
        else parts.delete(part.output);
      }
    }
    return parts;
  }

  /** Those in the scenario's file, and then those in files of their own. */
  async #partsIn(testCase: Case, name: string, produced: string[], variant?: string): Promise<Part[]> {
    const scenarioFile = baselineFileOf(testCase.scenario, variant);
    const goldFiles = goldFilesOf(testCase, variant, produced);
    const isGold = goldFiles.some(({ path }) => path === scenarioFile.path);
    const shared = isGold ? [] : ((await this.#byCase(scenarioFile))?.get(name) ?? []);
    const gold = await Promise.all(goldFiles.map(readParts));
    return [...shared.filter(({ output }) => !declarationOf(testCase, output)?.baseline), ...gold.flat()];
  }

  /** The cases that have parts in the file that this run's results would go to. None if it is damaged. */
  async caseNames(scenario: Scenario): Promise<string[]> {
    const byName = await this.#byCase(baselineFileOf(scenario, this.variant))?.catch(() => undefined);
    return [...(byName?.keys() ?? [])];
  }

  #byCase(baselineFile: BaselineFile): Promise<Map<string, Part[]>> | undefined {
    const stat = statSync(baselineFile.path, { throwIfNoEntry: false, bigint: true });
    if (!stat) return undefined;
    const stamp = `${stat.ino} ${stat.size} ${stat.ctimeNs}`;
    let cached = this.#cache.get(baselineFile.path);
    if (cached?.stamp !== stamp) cached = { stamp, byCase: readParts(baselineFile).then(byCase) };
    // A map keeps its order, so the first entry is the one that was used longest ago.
    this.#cache.delete(baselineFile.path);
    this.#cache.set(baselineFile.path, cached);
    if (this.#cache.size > CACHED_FILES) this.#cache.delete(this.#cache.keys().next().value ?? "");
    return cached.byCase;
  }
}

function byCase(parts: Part[]): Map<string, Part[]> {
  return groupBy(parts, (part) => part.case);
}
