import { statSync } from "node:fs";
import type { Case, Scenario } from "../../project/case.ts";
import { declarationOf } from "../../project/outputs.ts";
import { isFile } from "../../support/files.ts";
import { hasWildcards } from "../../support/find-files.ts";
import { groupBy } from "../../support/group-by.ts";
import { type BaselineFile, baselineFileOf, checkVariant } from "./file.ts";
import { goldFileOf, goldFilesOf } from "./gold.ts";
import { refuseBrokenLink } from "./links.ts";
import { type Part, readParts } from "./read.ts";
import { usesBaseFile } from "./readers.ts";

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

  /** The same without the variant's own. It may leave out the outputs that are not named. */
  common(testCase: Case, name: string, outputs: string[]): Promise<Map<string, Part>> {
    if (outputs.every((output) => goldFileOf(testCase, output)))
      return new Baselines().gold(testCase, outputs);
    return this.#layered(testCase, name, outputs, [undefined]);
  }

  /** The baselines of these outputs, which have gold files. No other file is read. */
  async gold(testCase: Case, outputs: string[]): Promise<Map<string, Part>> {
    const parts = new Map<string, Part>();
    for (const output of outputs) {
      const files = [this.variant, undefined].map((variant) => goldFileOf(testCase, output, variant));
      const file = files.find((candidate) => candidate && isFile(candidate.path));
      const raw = declarationOf(testCase, output)?.keepsRaw;
      for (const part of file ? await readParts(file) : [])
        parts.set(output, raw ? { ...part, raw: "whole" } : part);
    }
    return parts;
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
    const found = new Set(goldFiles.map(({ parts }) => parts[0]?.output));
    const named = testCase.outputs.filter(({ glob }) => !hasWildcards(glob)).map((output) => output.name);
    for (const output of new Set([...named, ...produced])) {
      const goldFile = found.has(output) ? undefined : goldFileOf(testCase, output, variant);
      if (goldFile) refuseBrokenLink(goldFile);
    }
    if (usesBaseFile(testCase)) refuseBrokenLink(scenarioFile);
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
