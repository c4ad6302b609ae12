// Where a variant has no baseline of its own the common one is in force, so the two files share one history.

import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { groupBy } from "../../support/group-by.ts";
import type { Version } from "./versions.ts";

/** A commit, with the version that it made of either file. */
export interface LayeredVersion {
  version: Version;
  own?: Version;
  common?: Version;
}

/** The commits that changed a file or the common one beneath it, from the oldest on. */
export function interleave(own: Version[], common: Version[]): LayeredVersion[] {
  const all = [
    ...own.map((version) => ({ version, own: version })),
    ...common.map((version) => ({ version, common: version })),
  ];
  return [...groupBy(all, ({ version }) => version.revision).values()]
    .map((inCommit): LayeredVersion => Object.assign({}, ...inCommit))
    .sort((a, b) => b.version.age - a.version.age);
}

/** The real path of a file that may have been deleted, even with its folder. */
export function formerRealPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(formerRealPath(dirname(path)), basename(path));
}
