// A side file changes along with its `.base` file, so it cannot be another's baseline too.

import { existsSync } from "node:fs";
import { readParts } from "../../store/baselines/read.ts";
import type { BaselineReaders } from "../../store/baselines/readers.ts";
import { findSideFile, sideFileName, sidePath } from "../../store/baselines/side-files.ts";
import { relativePath } from "../../support/files.ts";
import { isLink, realPath } from "../../support/links.ts";
import type { Change } from "./changes.ts";
import { partKey, slotOf } from "./shared-files.ts";

/** Of the changes to one file, those that would replace a side file which something else reads, each with the reason. */
export async function sideFileConflicts(
  changes: Change[],
  readers: BaselineReaders,
): Promise<[Change, string][]> {
  const [first] = changes;
  if (!first) return [];
  const { baselineFile } = first;
  const real = realPath(baselineFile.path);
  const root = first.proposal.testCase.scenario.suite.projectRoot;
  const otherUserOf = (path: string) => {
    const other = readers.withSideFile(path).find((user) => user !== real);
    return other && relativePath(realPath(root), other);
  };
  const faults = new Map<string, string>();
  const note = (slot: string, file: string, other?: string) => {
    if (other) faults.set(slot, `${file} also serves ${other}; give each its own copy`);
  };

  const noteSideFile = (slot: string, path: string) => {
    // A side file that is a link is replaced, and its target stays.
    const goldReader = isLink(path) ? undefined : readers.of(path)[0];
    note(slot, relativePath(root, path), otherUserOf(path) ?? goldReader?.testCase.id);
  };

  if (baselineFile.gold) note(slotOf(first), baselineFile.file, otherUserOf(real));
  else {
    for (const { case: name, output, sideFile } of await readParts(baselineFile))
      if (sideFile !== undefined)
        noteSideFile(partKey(name, output), findSideFile(baselineFile.path, sideFile));
    // In a side folder that is shared by a link, the name for a new side file may be taken.
    for (const change of changes) {
      const path = change.part?.content && sidePath(real, sideFileName(change.part.case, change.part.output));
      if (path && existsSync(path)) noteSideFile(slotOf(change), path);
    }
  }
  return changes.flatMap((change) => {
    const fault = faults.get(slotOf(change));
    return fault ? [[change, fault]] : [];
  });
}
