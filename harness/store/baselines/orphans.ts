import { join } from "node:path";
import type { Case, Scenario } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath, remove } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { type BaselineFile, baselineFileOf, baselinePath } from "./file.ts";
import { goldFilesOf } from "./gold.ts";
import { readParts, sideFolder } from "./read.ts";
import { changeParts } from "./write.ts";

/** A baseline file whose scenario is gone or, with `case`, the parts in it of a case that is gone. */
export type OrphanedBaseline =
  | { baselineFile: BaselineFile; case: string }
  | { baselineFile: Pick<BaselineFile, "path" | "file">; case?: undefined };

/** Looks at every scenario and every variant, so that no selection, skip or platform can make a baseline seem unused. */
export async function findOrphans(project: Project, scenarios: Scenario[]): Promise<OrphanedBaseline[]> {
  const folders = [...new Set(project.suites.map((suite) => suite.baselines))];
  const search = (pattern: string, cwd: string, only?: "folders") =>
    findFiles(cwd, pattern, { only, ignore: ["**/{node_modules,.git,.basecheck}/**"] });
  const variants = [
    undefined,
    ...new Set(folders.flatMap((folder) => search("@*", folder, "folders").map((dir) => dir.slice(1)))),
  ];
  const owners = new Map<string, { scenario: Scenario; variant?: string }>();
  for (const scenario of scenarios) {
    // Where the file system ignores letter case, a file in another case is still this scenario's.
    for (const variant of variants) owners.set(keyOf(baselinePath(scenario, variant)), { scenario, variant });
  }
  const inputs = new Set([...scenarios.map(({ path }) => path), ...goldPaths(project, scenarios, variants)]);
  const paths = project.suites.flatMap(({ baselines, dialect }) =>
    search(`${dialect?.baselineGlob ?? "**/*.base"}{,.gz}`, baselines).map((file) => join(baselines, file)),
  );

  const orphans: OrphanedBaseline[] = [];
  for (const path of [...new Set(paths)].filter((found) => !inputs.has(found)).sort()) {
    const owner = owners.get(keyOf(path.replace(/\.gz$/, "")));
    if (!owner) orphans.push({ baselineFile: { path, file: relativePath(project.root, path) } });
    else {
      const baselineFile = baselineFileOf(owner.scenario, project, owner.variant);
      if (keyOf(baselineFile.path) === keyOf(path))
        orphans.push(...(await orphanedCases(baselineFile, owner, project)));
    }
  }
  return orphans;
}

/** A baseline at a path of the user's choosing may be named like one of ours. */
function goldPaths(project: Project, scenarios: Scenario[], variants: (string | undefined)[]): string[] {
  const pathsOf = (testCase: Case) => {
    try {
      return variants.flatMap((variant) => goldFilesOf(testCase, project, variant)).map(({ path }) => path);
    } catch (error) {
      // The case itself reports a path that cannot be.
      if (error instanceof InputError) return [];
      throw error;
    }
  };
  return scenarios.flatMap(({ cases }) => cases.flatMap(pathsOf));
}

const keyOf = (path: string): string => path.normalize().toLowerCase();

async function orphanedCases(
  baselineFile: BaselineFile,
  { scenario, variant }: { scenario: Scenario; variant?: string },
  project: Project,
): Promise<OrphanedBaseline[]> {
  const parts = await readParts(baselineFile).catch((error: unknown) => {
    // The cases of a damaged file say so themselves, and nothing in it is known to be unused.
    if (error instanceof InputError) return [];
    throw error;
  });
  const known = new Set(scenario.cases.map(({ name }) => name));
  const names = [...new Set(parts.map((part) => part.case))];
  const orphans = scenario.isCode
    ? await (await import("../../kinds/code/gone.ts")).orphanedNames(scenario, names, project, variant)
    : names.filter((name) => !known.has(name));
  return orphans.map((name) => ({ baselineFile, case: name }));
}

export async function deleteOrphan(orphan: OrphanedBaseline): Promise<void> {
  if (orphan.case === undefined) {
    remove(orphan.baselineFile.path);
    remove(sideFolder(orphan.baselineFile.path));
  } else
    await changeParts(orphan.baselineFile, async (parts) =>
      parts.filter((part) => part.case !== orphan.case),
    );
}
