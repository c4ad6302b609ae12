// A suite's globs may match its baselines too. Run as scenarios, they would get baselines of their own, without end.

import { join } from "node:path";
import { InputError } from "../support/errors.ts";
import { isFile, relativePath } from "../support/files.ts";
import { allCases, type Case, type Scenario, type Scenarios } from "./case.ts";
import { GoldIndex } from "./gold-index.ts";
import { type FoundFile, kinds } from "./kind.ts";
import { declarationOf } from "./outputs.ts";
import { ignoreWarnings, type Warn } from "./warnings/warning.ts";

const VARIANT_FOLDER = /^@[^/]+\//;
/** As in `a.base.gz`, `a.base.files/mesh.vtu` and `a.base.d/mesh.vtu.bin`. */
const AFTER_BASE_NAME = /(?<=\.p?base)(\.gz)?([.-]\w+\/.*)?$/;

/** What `declare` makes of the files, without those that are baselines of the others. */
export async function declareWithoutBaselines(
  found: FoundFile[],
  declare: (files: FoundFile[]) => Promise<Scenarios>,
  warn?: Warn,
): Promise<Scenarios> {
  const files = await withoutBaseFiles(found);
  const scenarios = await declare(files).catch(async (error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    // The fault may be in a gold file that was read as a scenario. The config alone may tell which those are.
    const byConfig = await declare(await emptied(files)).catch((): Scenarios => new Map());
    const gold = goldAmong(byConfig, files, warn);
    if (gold.size === 0) throw error;
    return declare(files.filter(({ path }) => !gold.has(path)));
  });
  const gold = goldAmong(scenarios, files, warn);
  return gold.size === 0 ? scenarios : new Map([...scenarios].filter(([{ path }]) => !gold.has(path)));
}

/** The files that can have a header, as if they were empty, so that only the config's settings apply. */
async function emptied(files: FoundFile[]): Promise<FoundFile[]> {
  const empty: FoundFile[] = [];
  for (const file of files) {
    if ((await kinds.load(file.kind)).traits.takesHeader) empty.push({ ...file, bytes: Buffer.alloc(0) });
  }
  return empty;
}

/** Leaves out the `.base` files of the others, of any variant, and the side files of those. */
async function withoutBaseFiles(files: FoundFile[]): Promise<FoundFile[]> {
  const suspects = files.filter(({ file, listed }) => !listed && /\.p?base\b/.test(file));
  if (suspects.length === 0) return files;
  const baseFiles = new Set<string>();
  for (const { id, kind, suite } of files) {
    const { baselines } = await kinds.load(kind);
    if (baselines) baseFiles.add(join(suite.baselines, baselines.nameOf(id, suite)));
  }
  const folders = [...new Set(files.map(({ suite }) => suite.baselines))];
  const isBaseFile = ({ path }: FoundFile) =>
    folders.some((folder) => {
      const name = relativePath(folder, path).replace(VARIANT_FOLDER, "");
      return baseFiles.has(join(folder, name.replace(AFTER_BASE_NAME, "")));
    });
  const dropped = new Set(suspects.filter(isBaseFile));
  return files.filter((file) => !dropped.has(file));
}

const IN_GOLD_FOLDER =
  'it is not run, as a folder or glob in "outputs" makes it the gold file of another scenario; move it, or put it in "exclude" if it is a baseline';

/** The paths of the scenarios that another has as a gold file. One that is listed, or has approved text, stays. */
function goldAmong(scenarios: Scenarios, files: FoundFile[], warn = ignoreWarnings): Set<string> {
  const index = new GoldIndex(allCases(scenarios));
  const found = new Set(files.map(({ path }) => path));
  const listed = new Set(files.filter((file) => file.listed).map(({ path }) => path));
  const isGold = (scenario: Scenario) => {
    const { path, file, suite, baseline } = scenario;
    const cases = scenarios.get(scenario) ?? [];
    for (const plain of new Set([path, path.replace(/\.gz$/, "")])) {
      for (const { testCase, output } of index.outputsAt(plain)) {
        // Of two files that name each other, nothing tells which is the scenario.
        if (new GoldIndex(cases).names(testCase.scenario.path)) continue;
        if (listed.has(path) || isFile(join(suite.baselines, baseline.name))) return false;
        if (goldApartFrom(testCase, cases).some((gold) => !found.has(gold))) return false;
        if (declarationOf(testCase, output)?.name !== output) warn(IN_GOLD_FOLDER, { file });
        return true;
      }
    }
    return false;
  };
  return new Set([...scenarios.keys()].filter(isGold).map(({ path }) => path));
}

/** The gold files that these cases have at other `baseline` paths than those of `other`. */
function goldApartFrom(other: Case, cases: Case[]): string[] {
  const taken = new Set(other.outputs.map(({ baseline }) => baseline));
  const apart = cases.map((testCase) => ({
    ...testCase,
    outputs: testCase.outputs.filter(({ baseline }) => !taken.has(baseline)),
  }));
  return new GoldIndex(apart).paths().filter((path) => isFile(path) || isFile(`${path}.gz`));
}
