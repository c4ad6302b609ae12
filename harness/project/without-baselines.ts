// A suite's globs may match its baselines too. Run as scenarios, they would get baselines of their own, without end.

import { join } from "node:path";
import { InputError } from "../support/errors.ts";
import { isFile, relativePath } from "../support/files.ts";
import { allCases, type Scenario, type Scenarios } from "./case.ts";
import { GoldIndex } from "./gold-index.ts";
import { kinds, type ScenarioFile } from "./kind.ts";

type File = ScenarioFile & { kind: string };

/** What `declare` makes of the files, without those that are baselines of the others. */
export async function declareWithoutBaselines(
  found: File[],
  declare: (files: File[]) => Promise<Scenarios>,
): Promise<Scenarios> {
  const files = await withoutBaseFiles(found);
  const scenarios = await declare(files).catch(async (error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    // The fault may be in a gold file that was read as a scenario. The config alone may tell which those are.
    const blank: File[] = [];
    for (const file of files) {
      if ((await kinds.load(file.kind)).traits.takesHeader) blank.push({ ...file, bytes: Buffer.alloc(0) });
    }
    const gold = goldAmong(await declare(blank).catch(() => new Map()), files);
    if (gold.size === 0) throw error;
    return declare(files.filter(({ path }) => !gold.has(path)));
  });
  const gold = goldAmong(scenarios, files);
  return gold.size === 0 ? scenarios : new Map([...scenarios].filter(([{ path }]) => !gold.has(path)));
}

/** Leaves out the `.base` files of the others, of any variant, and the side files of those. */
async function withoutBaseFiles(files: File[]): Promise<File[]> {
  const suspects = files.filter(({ file, listed }) => !listed && /\.p?base\b/.test(file));
  if (suspects.length === 0) return files;
  const baseFiles = new Set<string>();
  for (const { id, kind, suite } of files)
    baseFiles.add(join(suite.baselines, (await kinds.load(kind)).baselines.nameOf(id, suite)));
  const folders = [...new Set(files.map(({ suite }) => suite.baselines))];
  const isBaseFile = ({ path }: File) =>
    folders.some((folder) => {
      const name = relativePath(folder, path).replace(/^@[^/]+\//, "");
      return baseFiles.has(join(folder, name.replace(/(?<=\.p?base)(\.gz)?([.-]\w+\/.*)?$/, "")));
    });
  const dropped = new Set(suspects.filter(isBaseFile));
  return files.filter((file) => !dropped.has(file));
}

/** The paths of the scenarios that another has as a gold file. One that is listed, or has a `.base` file, is meant. */
function goldAmong(scenarios: Scenarios, files: File[]): Set<string> {
  const index = new GoldIndex(allCases(scenarios));
  const listed = new Set(files.filter((file) => file.listed).map(({ path }) => path));
  const isGold = (scenario: Scenario) => {
    const { path, suite, baseline } = scenario;
    for (const plain of new Set([path, path.replace(/\.gz$/, "")])) {
      for (const { testCase } of index.outputsAt(plain)) {
        // Of two files that name each other, nothing tells which is the scenario.
        const isMutual = new GoldIndex(scenarios.get(scenario) ?? []).names(testCase.scenario.path);
        if (!isMutual) return !listed.has(path) && !isFile(join(suite.baselines, baseline.name));
      }
    }
    return false;
  };
  return new Set([...scenarios.keys()].filter(isGold).map(({ path }) => path));
}
