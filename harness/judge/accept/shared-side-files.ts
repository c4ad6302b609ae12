// A side file changes along with its `.base` file, so it cannot be another's baseline too.

import { readParts } from "../../store/baselines/read.ts";
import type { BaselineReaders } from "../../store/baselines/readers.ts";
import { findSideFile } from "../../store/baselines/side-files.ts";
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
  const otherUserOf = (path: string) => {
    const other = readers.withSideFile(path).find((user) => user !== real);
    return other && relativePath(realPath(first.proposal.testCase.scenario.suite.projectRoot), other);
  };
  const faults = new Map<string, string>();
  const note = (slot: string, file: string, other?: string) => {
    if (other) faults.set(slot, `${file} also serves ${other}; give each its own copy`);
  };

  if (baselineFile.gold) note(slotOf(first), baselineFile.file, otherUserOf(real));
  for (const part of baselineFile.gold ? [] : await readParts(baselineFile)) {
    if (part.sideFile === undefined) continue;
    const path = findSideFile(baselineFile.path, part.sideFile);
    // A side file that is a link is replaced, and its target stays.
    const goldReader = isLink(path) ? undefined : readers.of(path)[0];
    note(partKey(part.case, part.output), part.file, otherUserOf(path) ?? goldReader?.testCase.id);
  }
  return changes.flatMap((change) => {
    const fault = faults.get(slotOf(change));
    return fault ? [[change, fault]] : [];
  });
}
