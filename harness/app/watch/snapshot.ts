import { dirname } from "node:path";
import type { Case } from "../../project/case.ts";
import { plan, type Task } from "../../run/plan.ts";
import type { Selected } from "../../run/select/open.ts";
import { hashOf, hashOfData } from "../../support/content.ts";
import { isFolder } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { Sources, UNWATCHED } from "./sources.ts";

/** For each case by id: a hash of its settings and its own files, and one of its engine. */
export type CaseHashes = Record<string, { own: string; engine: string }>;

export interface Snapshot {
  caseHashes: CaseHashes;
  /** The files that they cover, and the folders in which a new one may appear. */
  paths: string[];
}

/** Hashes what the selected cases depend on. It uses content, not times, so saving an unchanged file runs nothing. */
export async function takeSnapshot(
  selected: Selected,
  configPath: string,
  variant?: string,
): Promise<Snapshot> {
  const { project, scenarios } = selected;
  const sources = new Sources(project, variant);
  const hashes = new Map<string, string>();
  const hashOfFiles = async (paths: string[]) => {
    for (const path of paths)
      if (!hashes.has(path)) hashes.set(path, await hashOf({ path }).catch(() => "none"));
    return hashOfData(paths.map((path) => hashes.get(path)).join());
  };
  const caseHashes: [string, CaseHashes[string]][] = [];
  for (const testCase of plan(selected.cases, scenarios).cases) {
    const { engine, setup, teardown, comment } = testCase.scenario.suite;
    const files = await hashOfFiles(await sources.own(testCase));
    const own = hashOfData(
      JSON.stringify([files, testCase.settings, engine, setup, teardown, comment, project.features]),
    );
    caseHashes.push([testCase.id, { own, engine: await hashOfFiles(await sources.engine(testCase)) }]);
  }
  const files = [...hashes.keys(), ...(await sources.withImports(configPath))];
  const folders = project.suites.flatMap(({ root: cwd }) => [
    cwd,
    ...(isFolder(cwd)
      ? findFiles(cwd, "**", { absolute: true, only: "folders", skipDotFiles: true, ignore: UNWATCHED })
      : []),
  ]);
  const paths = [...new Set([...files, ...files.map((file) => dirname(file)), ...folders])];
  return { caseHashes: Object.fromEntries(caseHashes), paths };
}

/** The selected cases that changed, or whose group or dependencies did. */
export function affected({ cases, scenarios }: Selected, now: CaseHashes, before: CaseHashes): Case[] {
  const changed = ({ id }: Case) =>
    now[id]?.own !== before[id]?.own || now[id]?.engine !== before[id]?.engine;
  const stale = new Set<Task>();
  for (const task of plan(cases, scenarios).tasks) {
    if (task.cases.some(changed) || task.after.some((other) => stale.has(other))) stale.add(task);
  }
  const all = new Set([...stale].flatMap((task) => task.cases));
  return cases.filter((testCase) => all.has(testCase));
}
