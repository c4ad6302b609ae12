import { statSync } from "node:fs";
import { comparable } from "../../judge/baselines.ts";
import { caseNamed, type Scenario } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declarationOf, keepsRaw } from "../../project/outputs.ts";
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
  readonly project: Project;
  readonly variant?: string;
  readonly #cache = new Map<string, { stamp: string; byCase: Promise<Map<string, Part[]>> }>();

  constructor(project: Project, variant?: string) {
    this.project = project;
    this.variant = variant === undefined ? undefined : checkVariant(variant);
  }

  /** The baseline of each output of a case, as it is compared, by the output's name. */
  of(scenario: Scenario, caseName: string): Promise<Map<string, Part>> {
    return this.#layered(
      scenario,
      caseName,
      this.variant === undefined ? [undefined] : [undefined, this.variant],
    );
  }

  common(scenario: Scenario, caseName: string): Promise<Map<string, Part>> {
    return this.#layered(scenario, caseName, [undefined]);
  }

  async #layered(
    scenario: Scenario,
    caseName: string,
    variants: (string | undefined)[],
  ): Promise<Map<string, Part>> {
    const { project } = this;
    const testCase = caseNamed(scenario, caseName);
    const settingsOf = ({ output }: Part) => testCase && declarationOf(output, testCase);
    const parts = new Map<string, Part>();
    for (const variant of variants) {
      const baselineFile = baselineFileOf(scenario, project, variant);
      const own = testCase ? goldFilesOf(testCase, project, variant) : [];
      const shared = own.some(({ path }) => path === baselineFile.path)
        ? []
        : await this.#read(baselineFile, caseName);
      const gold = await Promise.all(own.map((one) => readParts(one)));
      for (const part of [...shared.filter((one) => !settingsOf(one)?.baseline), ...gold.flat()]) {
        if (part.content) parts.set(part.output, part);
        else parts.delete(part.output);
      }
    }
    for (const [name, part] of parts) {
      if (testCase && keepsRaw(settingsOf(part))) parts.set(name, await comparable(part, testCase, project));
    }
    return parts;
  }

  /** The cases that have parts in the file that this run's results would go to. None if it is damaged. */
  async caseNames(scenario: Scenario): Promise<string[]> {
    const byName = await this.#byCase(baselineFileOf(scenario, this.project, this.variant))?.catch(
      () => undefined,
    );
    return [...(byName?.keys() ?? [])];
  }

  async #read(baselineFile: BaselineFile, caseName: string): Promise<Part[]> {
    return (await this.#byCase(baselineFile))?.get(caseName) ?? [];
  }

  #byCase(baselineFile: BaselineFile): Promise<Map<string, Part[]>> | undefined {
    const stat = statSync(baselineFile.path, { throwIfNoEntry: false, bigint: true });
    if (!stat) return undefined;
    const stamp = `${stat.ino} ${stat.size} ${stat.ctimeNs}`;
    let entry = this.#cache.get(baselineFile.path);
    if (entry?.stamp !== stamp) entry = { stamp, byCase: readParts(baselineFile).then(byCase) };
    // A map keeps its order, so the first entry is the one that was used longest ago.
    this.#cache.delete(baselineFile.path);
    this.#cache.set(baselineFile.path, entry);
    if (this.#cache.size > CACHED_FILES) this.#cache.delete(this.#cache.keys().next().value ?? "");
    return entry.byCase;
  }
}

function byCase(parts: Part[]): Map<string, Part[]> {
  return groupBy(parts, (part) => part.case);
}
