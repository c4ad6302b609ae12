// The one map of who reads which baseline file. Nothing is written or deleted without asking it.

import { join } from "node:path";
import { allCases, type Case, type Scenario, type Scenarios } from "../../project/case.ts";
import { GoldIndex } from "../../project/gold-index.ts";
import { isFolder } from "../../support/files.ts";
import { entriesOf, entryPath, linkChain, realPath } from "../../support/links.ts";
import { baselinePath, plainOrPacked, variantsIn } from "./file.ts";
import { inVariant } from "./gold.ts";
import { baselineOfSidePath, searchedSideFolders } from "./side-files.ts";

/** A case that a file judges, under one variant or none. */
export interface Reader {
  testCase: Case;
  variant?: string;
  /** The output, where the file is its gold file. When unset, it is the scenario's `.base` file. */
  output?: string;
}

/** A scenario whose `.base` file it is. */
export interface BaseFileOwner {
  scenario: Scenario;
  variant?: string;
}

interface RealFile {
  owners: BaseFileOwner[];
  /** The paths by which `baseline` settings reach it. */
  goldPaths: Set<string>;
}

/**
 * It covers every case, run or not, and every variant that has a folder. Paths count as one file when symbolic links
 * make them so. Hard links do not: a file is replaced and never written into, so its other names keep their text.
 */
export class BaselineReaders {
  readonly scenarios: Scenarios;
  readonly #gold = new Map<string | undefined, GoldIndex>();
  readonly #files = new Map<string, RealFile>();
  /** Every file that is read, every link on the way to one, and the baseline that has one as a side file. */
  readonly #usedEntries = new Set<string>();
  #sideFileUsers?: Map<string, Set<string>>;
  #inputs?: Map<string, Scenario>;

  /** `newVariant` may have no folder yet. */
  constructor(all: Scenarios, newVariant?: string) {
    const scenarios = new Map([...all].filter(([scenario]) => !scenario.judgesItself));
    this.scenarios = scenarios;
    const cases = allCases(scenarios);
    const folders = [...scenarios.keys()].map(({ suite }) => suite.baselines);
    for (const variant of new Set([undefined, newVariant, ...variantsIn(folders)])) {
      for (const scenario of scenarios.keys())
        this.#add(baselinePath(scenario, variant)).owners.push({ scenario, variant });
      const index = new GoldIndex(cases, (template, { scenario }) =>
        inVariant(template, scenario.suite, variant),
      );
      this.#gold.set(variant, index);
      for (const path of index.paths()) this.#add(path).goldPaths.add(path);
    }
  }

  #add(path: string): RealFile {
    const chain = linkChain(plainOrPacked(path));
    for (const entry of chain) this.#usedEntries.add(entry).add(baselineOfSidePath(entry));
    const real = chain.at(-1) ?? path;
    const file = this.#files.get(real) ?? { owners: [], goldPaths: new Set() };
    this.#files.set(real, file);
    return file;
  }

  /** Whether deleting this file or link would take a baseline from a case, or the compressed twin of one. */
  isUsed(path: string): boolean {
    if (this.#files.has(path)) return true;
    return [path, path.replace(/\.gz$/, "")].some((twin) => this.#usedEntries.has(entryPath(twin)));
  }

  /** Like `realPath`, without asking the disk again about a path that is known to be real. */
  realPathOf(path: string): string {
    return this.#files.has(path) ? path : realPath(path);
  }

  ownersOf(path: string): BaseFileOwner[] {
    return this.#files.get(this.realPathOf(path))?.owners ?? [];
  }

  isGold(path: string): boolean {
    return Boolean(this.#files.get(this.realPathOf(path))?.goldPaths.size);
  }

  /** The cases that read the file at this path, or would once it exists. */
  of(path: string): Reader[] {
    const { owners = [], goldPaths = [] } = this.#files.get(this.realPathOf(path)) ?? {};
    const readers: Reader[] = owners.flatMap(({ scenario, variant }) =>
      (this.scenarios.get(scenario) ?? []).filter(usesBaseFile).map((testCase) => ({ testCase, variant })),
    );
    for (const goldPath of new Set([path, ...goldPaths])) {
      for (const [variant, index] of this.#gold)
        for (const reader of index.outputsAt(goldPath)) readers.push({ ...reader, variant });
    }
    return readers;
  }

  /** The real paths of the `.base` files that have this entry as a side file, or as a link on the way to one. */
  withSideFile(path: string): string[] {
    this.#sideFileUsers ??= this.#findSideFileUsers();
    return [...(this.#sideFileUsers.get(entryPath(path)) ?? [])];
  }

  #findSideFileUsers(): Map<string, Set<string>> {
    const users = new Map<string, Set<string>>();
    for (const [real, { owners }] of this.#files) {
      const paths = owners.map(({ scenario, variant }) => plainOrPacked(baselinePath(scenario, variant)));
      for (const folder of [...new Set(paths.flatMap(searchedSideFolders))].filter(isFolder)) {
        for (const entry of entriesOf(folder).flatMap(({ name }) => linkChain(join(folder, name))))
          users.set(entry, (users.get(entry) ?? new Set<string>()).add(real));
      }
    }
    return users;
  }

  /** The scenario whose input is the file at this path. */
  scenarioAt(path: string): Scenario | undefined {
    this.#inputs ??= new Map(
      [...this.scenarios.keys()].map((scenario) => [realPath(scenario.path), scenario]),
    );
    return this.#inputs.get(realPath(path));
  }
}

export function usesBaseFile({ scenario, outputs }: Case): boolean {
  return Boolean(scenario.hasSections) || outputs.some(({ baseline }) => baseline === undefined);
}
