// Clears what a killed accept left among the baselines, so that none of it gets committed.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Case, Scenario, Scenarios } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import { isFolder, relativePath } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { isTempName, tempPathOf } from "../../support/replace-file.ts";
import { type BaselineFile, baselineFileOf } from "./file.ts";
import { goldFileOf, goldFilesOf } from "./gold.ts";
import { STAGED, sideFolders } from "./side-files.ts";
import { changeParts } from "./write.ts";

/** Looks at every scenario and variant, as the killed command may have had any selection. */
export async function clearLeftovers(project: Project, scenarios: Scenarios): Promise<void> {
  const homes = [...new Set(project.suites.map(({ baselines }) => baselines))];
  const folders = homes.flatMap((home) => findFiles(home, "@*", { only: "folders" }));
  const variants = [undefined, ...new Set(folders.map((folder) => folder.slice(1)))];
  const owned = [...scenarios].flatMap(([scenario, cases]) =>
    variants.flatMap((variant) => baselineFilesOf(scenario, cases, variant)),
  );
  for (const baselineFile of [...owned, ...homes.flatMap((home) => lockedFilesIn(home, project))]) {
    // Taking the lock tidies up. A file that cannot be read or written says so when it is used.
    if (hasLeftovers(baselineFile)) await changeParts(baselineFile, async () => undefined).catch(ignoreFault);
  }
}

function ignoreFault(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
}

function baselineFilesOf(scenario: Scenario, cases: Case[], variant?: string): BaselineFile[] {
  const files = [baselineFileOf(scenario, variant)];
  try {
    for (const testCase of cases) {
      // A gold file that was being written for the first time does not exist yet.
      const named = testCase.outputs.flatMap(({ name }) => goldFileOf(testCase, name, variant) ?? []);
      files.push(...named, ...goldFilesOf(testCase, variant));
    }
  } catch (error) {
    ignoreFault(error);
  }
  return files;
}

/** Their scenarios may be gone, so each counts as a plain file, of which nothing is rewritten. */
function lockedFilesIn(home: string, { root }: Project): BaselineFile[] {
  const ignore = ["**/{node_modules,.git,.basecheck}/**"];
  return findFiles(home, "**/*.base{,.gz}.lock", { only: "folders", ignore }).map((lock) => {
    const path = join(home, lock.slice(0, -".lock".length));
    return { path, file: relativePath(root, path), parts: [], single: true, gold: true };
  });
}

function hasLeftovers({ path, gold }: BaselineFile): boolean {
  if (isFolder(`${path}.lock`) || existsSync(tempPathOf(path))) return true;
  const names = gold
    ? []
    : sideFolders(path).flatMap((folder) => (isFolder(folder) ? readdirSync(folder) : []));
  return names.some((name) => name.endsWith(STAGED) || isTempName(name));
}
