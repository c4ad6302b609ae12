// Cases may share a baseline file, by path or through links. Accepting one must not change what another approved.

import { existsSync } from "node:fs";
import { discover } from "../../project/discover.ts";
import { twinFinder } from "../../store/baselines/letter-case.ts";
import { BaselineReaders } from "../../store/baselines/readers.ts";
import { relativePath } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { entryPath, realPath } from "../../support/links.ts";
import type { Change } from "./changes.ts";
import { changesToOtherFiles } from "./not-baselines.ts";
import type { Proposal, Stores } from "./objections.ts";
import { SharedFiles, slotOf } from "./shared-files.ts";
import { sideFileConflicts } from "./shared-side-files.ts";

/** The changes that must be made in one write, because their paths lead to one file. */
export function byRealFile(changes: Change[]): Change[][] {
  const fileOf = ({ baselineFile: { path, gold }, part }: Change) =>
    // A write goes through a link, unless that leads nowhere. A deletion takes the link itself.
    existsSync(path) && (part || !gold) ? realPath(path) : entryPath(path);
  return [...groupBy(changes, fileOf).values()];
}

/** Of the changes to one file, the first for each of its parts. Its text serves all who share that part. */
export function leadingChanges(changes: Change[]): Change[] {
  return [...groupBy(changes, slotOf).values()].flatMap((same) => same.slice(0, 1));
}

/** The proposals whose changes cannot be made, each with the reason. */
export async function findConflicts(
  changes: Change[],
  stores: Stores,
  force?: boolean,
): Promise<Map<Proposal, string>> {
  const conflicts = new Map<Proposal, string>();
  if (changes.length === 0) return conflicts;
  const { project, baselines, selected } = stores;
  const readers = new BaselineReaders(selected?.scenarios ?? (await discover(project)), baselines.variant);
  const cases = selected?.cases ?? changes.map(({ proposal }) => proposal.testCase);
  const shared = new SharedFiles(readers, cases, stores);

  const twinOf = twinFinder();
  for (const { proposal, baselineFile } of changes) {
    const { path, file, gold } = baselineFile;
    const twin = gold ? undefined : twinOf(path, proposal.testCase.scenario.suite.baselines);
    if (twin) {
      const old = relativePath(project.root, twin);
      conflicts.set(
        proposal,
        `${old} differs from ${file} in letter case alone; rename or delete it, and run again`,
      );
    }
  }

  for (const group of byRealFile(changes)) {
    for (const [{ proposal }, note] of await sideFileConflicts(group, readers)) conflicts.set(proposal, note);
  }

  for (const [{ proposal }, note] of await changesToOtherFiles(changes, readers, project, {
    variant: baselines.variant,
    force,
  }))
    conflicts.set(proposal, note);

  // After a refusal another case's text may be the one that is written, so that is put to the readers in its turn.
  for (let known = -1; known < conflicts.size; ) {
    known = conflicts.size;
    for (const group of byRealFile(changes.filter(({ proposal }) => !conflicts.has(proposal)))) {
      const readersOfFile = shared.readersFor(group);
      for (const same of groupBy(group, slotOf).values()) {
        const note = same[0] && (await shared.objectionTo(same[0], readersOfFile));
        if (note) for (const { proposal } of same) conflicts.set(proposal, conflicts.get(proposal) ?? note);
      }
    }
  }
  return conflicts;
}
