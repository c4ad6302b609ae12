import { join } from "node:path";
import type { Case, Scenario, Scenarios } from "../../project/case.ts";
import { allCases, ownsName } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { kinds } from "../../project/kind.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath, remove } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { ResultStore } from "../results/store.ts";
import { type BaselineFile, baselineFileOf, baselinePath } from "./file.ts";
import { goldFilesOf } from "./gold.ts";
import { recordedAsGone } from "./gone-sections.ts";
import { readParts } from "./read.ts";
import { sideFolders } from "./side-files.ts";
import { changeParts } from "./write.ts";

/** A baseline file whose scenario is gone or, with `case`, the parts in it of a case that is gone. */
export type OrphanedBaseline =
  | { baselineFile: BaselineFile; case: string }
  | { baselineFile: Pick<BaselineFile, "path" | "file">; case?: undefined };

/** Looks at every scenario and every variant, so that no selection, skip or platform can make a baseline seem unused. */
export async function findOrphans(project: Project, scenarios: Scenarios): Promise<OrphanedBaseline[]> {
  const variants = [undefined, ...variantsIn(project)];
  const owners = new Map<string, { scenario: Scenario; variant?: string }>();
  for (const scenario of scenarios.keys()) {
    for (const variant of variants) owners.set(keyOf(baselinePath(scenario, variant)), { scenario, variant });
  }
  const inputs = [...scenarios.keys()].map(({ path }) => path);
  const usedOtherwise = new Set([...inputs, ...goldPaths(scenarios, variants)]);

  const store = new ResultStore(project);
  const orphans: OrphanedBaseline[] = [];
  for (const path of await baselinePathsIn(project)) {
    if (usedOtherwise.has(path)) continue;
    const owner = owners.get(keyOf(path.replace(/\.gz$/, "")));
    if (!owner) {
      orphans.push({ baselineFile: { path, file: relativePath(project.root, path) } });
      continue;
    }
    const baselineFile = baselineFileOf(owner.scenario, owner.variant);
    if (keyOf(baselineFile.path) !== keyOf(path)) continue;
    const cases = scenarios.get(owner.scenario) ?? [];
    for (const name of await orphanedNames(baselineFile, cases, store, owner.variant))
      orphans.push({ baselineFile, case: name });
  }
  return orphans;
}

const NEVER_BASELINES = ["**/{node_modules,.git,.basecheck}/**"];

function variantsIn({ suites }: Project): Set<string> {
  const folders = suites.flatMap(({ baselines }) => findFiles(baselines, "@*", { only: "folders" }));
  return new Set(folders.map((folder) => folder.slice(1)));
}

/** Every file in the baseline folders that is named like a baseline. */
async function baselinePathsIn({ suites }: Project): Promise<string[]> {
  const paths = new Set<string>();
  for (const suite of suites) {
    for (const name of suite.kinds) {
      const { glob } = (await kinds.load(name)).baselines;
      const found = glob ? findFiles(suite.baselines, `${glob}{,.gz}`, { ignore: NEVER_BASELINES }) : [];
      for (const file of found) paths.add(join(suite.baselines, file));
    }
  }
  return [...paths].sort();
}

/** A baseline at a path of the user's choosing may be named like one of ours. */
function goldPaths(scenarios: Scenarios, variants: (string | undefined)[]): string[] {
  const pathsOf = (testCase: Case) => {
    try {
      return variants.flatMap((variant) => goldFilesOf(testCase, variant)).map(({ path }) => path);
    } catch (error) {
      // The case reports an invalid path itself when it runs.
      if (error instanceof InputError) return [];
      throw error;
    }
  };
  return allCases(scenarios).flatMap(pathsOf);
}

/** Where the file system ignores letter case, paths that differ only in it name the same file. */
const keyOf = (path: string): string => path.normalize().toLowerCase();

/** The names in a scenario's baseline file that are no case's or section's. */
async function orphanedNames(
  baselineFile: BaselineFile,
  cases: Case[],
  store: ResultStore,
  variant?: string,
): Promise<string[]> {
  const parts = await readParts(baselineFile).catch((error: unknown) => {
    // The cases of a damaged file say so themselves, and nothing in it is known to be unused.
    if (error instanceof InputError) return [];
    throw error;
  });
  const names = [...new Set(parts.map((part) => part.case))];
  const caseNames = new Set(cases.map(({ name }) => name));
  const withSections = cases.filter(({ scenario }) => scenario.hasSections);
  const orphaned = names.filter(
    (name) => !caseNames.has(name) && !withSections.some((testCase) => ownsName(testCase, name)),
  );
  for (const testCase of withSections) {
    if (!names.some((name) => ownsName(testCase, name))) continue;
    orphaned.push(...(await recordedAsGone(testCase, names, store, variant)));
  }
  return orphaned;
}

export async function deleteOrphan(orphan: OrphanedBaseline): Promise<void> {
  if (orphan.case === undefined) {
    remove(orphan.baselineFile.path);
    for (const folder of sideFolders(orphan.baselineFile.path)) remove(folder);
  } else
    await changeParts(orphan.baselineFile, async (parts) =>
      parts.filter((part) => part.case !== orphan.case),
    );
}
