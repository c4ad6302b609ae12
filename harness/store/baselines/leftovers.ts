// Clears what a killed accept left among the baselines, so that none of it gets committed.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { allCases, type Scenarios } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import { isFolder, relativePath } from "../../support/files.ts";
import { findFiles, IN_TOOL_FOLDERS } from "../../support/find-files.ts";
import { writtenPath } from "../../support/links.ts";
import { isTempName, tempPathOf } from "../../support/replace-file.ts";
import { type BaselineFile, baselineFileOf, variantsIn } from "./file.ts";
import { possibleGoldFilesOf } from "./gold.ts";
import { STAGED, sideFolders } from "./side-files.ts";
import { changeParts } from "./write.ts";

/** Looks at every scenario and variant, as the killed command may have had any selection. */
export async function clearLeftovers(project: Project, scenarios: Scenarios): Promise<void> {
  const homes = [...new Set(project.suites.map(({ baselines }) => baselines))];
  const owned = [undefined, ...variantsIn(homes)].flatMap((variant) => [
    ...[...scenarios.keys()].map((scenario) => baselineFileOf(scenario, variant)),
    ...allCases(scenarios).flatMap((testCase) => possibleGoldFilesOf(testCase, variant)),
  ]);
  const seen = new Set<string>();
  for (const baselineFile of [...owned, ...homes.flatMap((home) => lockedFilesIn(home, project))]) {
    if (seen.has(baselineFile.path)) continue;
    seen.add(baselineFile.path);
    // Taking the lock tidies up. A file that cannot be read or written says so when it is used.
    if (hasLeftovers(baselineFile)) await changeParts(baselineFile, async () => undefined).catch(ignoreFault);
  }
}

function ignoreFault(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
}

/** Their scenarios may be gone, so each counts as a plain file, of which nothing is rewritten. */
function lockedFilesIn(home: string, { root }: Project): BaselineFile[] {
  const ignore = [IN_TOOL_FOLDERS];
  return findFiles(home, "**/*.base{,.gz}.lock", { only: "folders", ignore }).map((lock) => {
    const path = join(home, lock.slice(0, -".lock".length));
    return { path, file: relativePath(root, path), parts: [], single: true, gold: true };
  });
}

function hasLeftovers(baselineFile: BaselineFile): boolean {
  const path = writtenPath(baselineFile.path);
  if (isFolder(`${path}.lock`) || existsSync(tempPathOf(path))) return true;
  const names = baselineFile.gold
    ? []
    : sideFolders(path).flatMap((folder) => (isFolder(folder) ? readdirSync(folder) : []));
  return names.some((name) => name.endsWith(STAGED) || isTempName(name));
}
