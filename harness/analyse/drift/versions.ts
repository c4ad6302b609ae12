import { basename, join } from "node:path";
import { checkIsOutput } from "../../compare/index.ts";
import { sourceOf } from "../../judge/baselines.ts";
import type { BaselineFile } from "../../store/baselines/file.ts";
import { type Part, readParts } from "../../store/baselines/read.ts";
import { baselineOfSidePath, sidePath } from "../../store/baselines/side-files.ts";
import { groupBy } from "../../support/group-by.ts";
import type { Commit, FileChange, History } from "./git.ts";

/** A baseline file in one commit, under the name that it had there. */
export interface Version {
  revision: string;
  path: string;
  /** The commit that made it. The version that a range starts from has none. */
  commit?: Commit;
  /** Larger for an older one. */
  age: number;
}

/** The changes by baseline file. A part in a file of its own changes the baseline that names it. */
export function byBaseline(changes: FileChange[]): Map<string, FileChange[]> {
  const owned = changes.map((change) => ({
    ...change,
    path: baselineOfSidePath(change.path),
    from: baselineOfSidePath(change.from),
  }));
  return groupBy(owned, ({ path }) => path);
}

/** The versions of a file from the oldest on, followed through renames. */
export function versionsOf(path: string, changes: Map<string, FileChange[]>, start?: string): Version[] {
  const versions: Version[] = [];
  let name = path;
  let after = -1;
  for (;;) {
    const next = changes.get(name)?.find(({ age }) => age > after);
    if (!next) break;
    if (next.commit)
      versions.unshift({ revision: next.commit.hash, path: name, commit: next.commit, age: next.age });
    name = next.from;
    after = next.age;
  }
  if (start) versions.unshift({ revision: start, path: name, age: Number.MAX_SAFE_INTEGER });
  return versions;
}

/** Reads an old version with the store's own reader, from a copy in `folder`. */
export async function partsAt(
  { revision, path }: Version,
  baselineFile: BaselineFile,
  history: History,
  folder: string,
): Promise<Part[]> {
  const copy = join(folder, basename(path));
  if (!(await history.save(revision, path, copy))) return [];
  const parts = await readParts({ ...baselineFile, path: copy });
  for (const { sideFile } of parts) {
    if (sideFile !== undefined)
      await history.save(revision, sidePath(path, sideFile), sidePath(copy, sideFile));
  }
  // Nothing can be measured from a version that was committed with a conflict, or that lies in Git LFS.
  for (const part of parts) await checkIsOutput(sourceOf(part));
  return parts;
}
