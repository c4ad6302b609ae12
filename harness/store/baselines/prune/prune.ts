// What `prune` may delete. A baseline can look unused for many reasons, and only one is that its scenario is gone.

import { basename, dirname, join } from "node:path";
import { allCases, ownsName, type Scenarios } from "../../../project/case.ts";
import { CONFIG_NAMES, loadProject } from "../../../project/config/load.ts";
import { configsIn } from "../../../project/config/other-configs.ts";
import type { Project } from "../../../project/config/project.ts";
import { declaredFiles } from "../../../project/declared-files.ts";
import { discover } from "../../../project/discover.ts";
import { InputError, orNone } from "../../../support/errors.ts";
import { isFile, relativePath, staysInside } from "../../../support/files.ts";
import { TOOL_FOLDERS } from "../../../support/find-files.ts";
import { groupBy } from "../../../support/group-by.ts";
import { entryPath, isLink, linkChain, linksIn, realPath } from "../../../support/links.ts";
import { BaselineReaders } from "../readers.ts";
import { sideFolders } from "../side-files.ts";
import { brokenSuiteFault, MissingScenarios, wrongFolderFault } from "./broken-suites.ts";
import { doubtsAboutCases } from "./missing-cases.ts";
import { findOrphans, type OrphanedBaseline } from "./orphans.ts";
import { findUnusedGold } from "./unused-gold.ts";

export interface PrunePlan {
  /** With `keptAs`, it must not be deleted, and that says why. */
  orphans: { orphan: OrphanedBaseline; keptAs?: string }[];
  /** From the project's folder. */
  unusedGold: string[];
  /** Why nothing at all may be deleted. */
  fault?: InputError;
}

/** `configPath` is the project's own config; the others beside it have their say too. */
export async function planPrune(
  project: Project,
  scenarios: Scenarios,
  configPath: string,
): Promise<PrunePlan> {
  const readers = new BaselineReaders(scenarios);
  const found = await findOrphans(project, scenarios, readers);
  const gold = findUnusedGold(project, readers);
  if (found.length + gold.length === 0) return { orphans: [], unusedGold: [] };

  const { others, fault } = await otherConfigs(project, configPath);
  const inputs = declaredPaths(scenarios);
  const links = linksByTarget(project);
  const missing = new MissingScenarios(project, scenarios);
  const caseDoubts = new Map<string, Map<string, string>>();
  const goneCases = found.filter((orphan) => orphan.case !== undefined);
  for (const [path, gone] of groupBy(goneCases, (orphan) => orphan.baselineFile.path)) {
    const [first] = gone;
    const names = gone.map((orphan) => orphan.case);
    if (first) caseDoubts.set(path, await doubtsAboutCases(first.baselineFile, names, project, readers));
  }
  const shown = (path: string) => relativePath(project.root, path);
  const whyKept = (orphan: OrphanedBaseline): string | undefined => {
    const { path } = orphan.baselineFile;
    const config = others.find((other) => reads(other.readers, orphan))?.file ?? nestedConfig(path, project);
    if (config) return `it may belong to ${config}`;
    if (inputs.has(realPath(path))) return "a case has it among its files";
    const link = linkOnTheWay(path, project);
    if (link) return `${shown(link)} is a link, so delete it yourself`;
    const source = [path, ...sideFolders(path)].map((target) => links.get(entryPath(target))).find(Boolean);
    if (source) return `the link ${shown(source)} leads to it`;
    return orphan.case === undefined ? missing.doubtAbout(path) : caseDoubts.get(path)?.get(orphan.case);
  };
  const reported = new Set(found.map(({ baselineFile }) => baselineFile.path));
  const isUnused = (path: string) =>
    !reported.has(path) && !inputs.has(realPath(path)) && !others.some((other) => other.readers.isUsed(path));
  return {
    orphans: found.map((orphan) => ({ orphan, keptAs: whyKept(orphan) })),
    unusedGold: gold.filter(isUnused).map(shown),
    fault:
      found.length > 0
        ? (brokenSuiteFault(project, scenarios) ??
          wrongFolderFault(project, scenarios, [...reported]) ??
          fault)
        : undefined,
  };
}

function reads(readers: BaselineReaders, { baselineFile: { path }, case: name }: OrphanedBaseline): boolean {
  if (name === undefined) return readers.isUsed(path) || readers.scenarioAt(path) !== undefined;
  // Which sections a scenario has may depend on its config.
  return readers.of(path).some(({ testCase, output }) => output !== undefined || ownsName(testCase, name));
}

async function otherConfigs({ root }: Project, ownPath: string) {
  const others: { file: string; readers: BaselineReaders }[] = [];
  let fault: InputError | undefined;
  for (const path of configsIn(root).filter((other) => realPath(other) !== realPath(ownPath))) {
    const file = relativePath(root, path);
    try {
      others.push({ file, readers: new BaselineReaders(await discover(await loadProject(path, root))) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Another tool's JSON may have "suites" too.
      if (file.includes("basecheck"))
        fault = new InputError(`nothing is deleted, as ${file} may use the same baselines: ${error.message}`);
    }
  }
  return { others, fault };
}

/** The folders from the file's own up to the project's, which is left out. Outside the project, up to its suite's. */
function foldersAbove(path: string, { root, suites }: Project): string[] {
  const holds = (folder: string) => staysInside(relativePath(folder, path));
  const top = holds(root)
    ? root
    : dirname(suites.find(({ baselines }) => holds(baselines))?.baselines ?? path);
  const folders: string[] = [];
  for (let folder = dirname(path); folder.length > top.length; folder = dirname(folder)) folders.push(folder);
  return folders;
}

function nestedConfig(path: string, project: Project): string | undefined {
  const configs = foldersAbove(path, project).flatMap((folder) =>
    CONFIG_NAMES.map((name) => join(folder, name)),
  );
  const config = configs.find(isFile);
  return config && relativePath(project.root, config);
}

function linkOnTheWay(path: string, project: Project): string | undefined {
  return [path, ...foldersAbove(path, project)].find(isLink);
}

/** For each entry that a link of the project leads to or through, one such link. A side file counts as its folder. */
function linksByTarget({ root, suites }: Project): Map<string, string> {
  const outside = suites
    .flatMap((suite) => [suite.root, suite.baselines])
    .filter((folder) => !staysInside(relativePath(root, folder)));
  const links = new Map<string, string>();
  for (const link of [...new Set([root, ...outside])].flatMap((folder) => linksIn(folder, TOOL_FOLDERS))) {
    for (const target of linkChain(link).slice(1)) {
      links.set(target, link);
      if (/\.p?base\b/.test(basename(dirname(target)))) links.set(dirname(target), link);
    }
  }
  return links;
}

/** The real paths of the files that cases declare as inputs. */
function declaredPaths(scenarios: Scenarios): Set<string> {
  const paths = allCases(scenarios).flatMap((testCase) =>
    orNone(() => declaredFiles(testCase)).map(({ path }) => path),
  );
  return new Set([...new Set(paths)].map(realPath));
}
