import { basename, dirname, join } from "node:path";
import type { Case, Scenarios } from "../../../project/case.ts";
import { ownsName } from "../../../project/case.ts";
import type { Project } from "../../../project/config/project.ts";
import { kinds } from "../../../project/kind.ts";
import { InputError } from "../../../support/errors.ts";
import { relativePath, remove } from "../../../support/files.ts";
import { findFiles, IN_TOOL_FOLDERS } from "../../../support/find-files.ts";
import { ResultStore } from "../../results/store.ts";
import { type BaselineFile, baselineFileOf } from "../file.ts";
import { readParts } from "../read.ts";
import { BaselineReaders } from "../readers.ts";
import { sideFolders } from "../side-files.ts";
import { changeParts } from "../write.ts";
import { recordedAsGone } from "./gone-sections.ts";

/** A baseline file whose scenario is gone or, with `case`, the parts in it of a case that is gone. */
export type OrphanedBaseline =
  | { baselineFile: BaselineFile; case: string }
  | { baselineFile: Pick<BaselineFile, "path" | "file">; case?: undefined };

/** Looks at every scenario and every variant, so that no selection, skip or platform can make a baseline seem unused. */
export async function findOrphans(
  project: Project,
  scenarios: Scenarios,
  readers = new BaselineReaders(scenarios),
): Promise<OrphanedBaseline[]> {
  const store = new ResultStore(project);
  const orphans: OrphanedBaseline[] = [];
  const seen = new Set<string>();
  for (const path of await baselinePathsIn(project)) {
    if (!readers.isUsed(path)) {
      if (!readers.scenarioAt(path) && !isVitests(path))
        orphans.push({ baselineFile: { path, file: relativePath(project.root, path) } });
      continue;
    }
    const owners = readers.ownersOf(path);
    const [first] = owners;
    const real = readers.realPathOf(path);
    if (!first || seen.has(real) || readers.isGold(path)) continue;
    seen.add(real);
    // A part of a shared file is unused only if it is so for every scenario that reads the file.
    const unused: Set<string>[] = [];
    for (const { scenario, variant } of owners) {
      const cases = scenarios.get(scenario) ?? [];
      unused.push(new Set(await orphanedNames(baselineFileOf(scenario, variant), cases, store, variant)));
    }
    for (const name of unused[0] ?? []) {
      if (unused.every((names) => names.has(name)))
        orphans.push({ baselineFile: baselineFileOf(first.scenario, first.variant), case: name });
    }
  }
  return orphans;
}

/** Every file in the baseline folders that is named like a baseline. */
async function baselinePathsIn({ suites }: Project): Promise<string[]> {
  const paths = new Set<string>();
  const ignore = [IN_TOOL_FOLDERS, `**/${VITEST_FOLDER}/**`];
  for (const suite of suites) {
    for (const name of suite.kinds) {
      const { glob, isInUse } = (await kinds.load(name)).baselines ?? {};
      const found = glob ? findFiles(suite.baselines, `${glob}{,.gz}`, { ignore }) : [];
      for (const file of found) if (!isInUse?.(file, suite)) paths.add(join(suite.baselines, file));
    }
  }
  return [...paths].sort();
}

/** Where `toMatchBaseline` keeps its files. */
const VITEST_FOLDER = "__baselines__";

/** A suite may have Vitest's folder as its own. There, Vitest's files are those named after a test file. */
function isVitests(path: string): boolean {
  return basename(dirname(path)) === VITEST_FOLDER && /\.[cm]?[jt]sx?\.base$/.test(path);
}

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
