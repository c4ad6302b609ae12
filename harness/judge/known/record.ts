// Brings the list of known failures up to date with the last results.

import { allCases } from "../../project/case.ts";
import { knownFailuresPath, writeKnownFailures } from "../../store/known-failures.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { isFile, relativePath } from "../../support/files.ts";
import type { Proposal, Stores } from "../accept/objections.ts";
import { knownFailuresOf, unexcused, wasCutShort } from "./known-failures.ts";
import { ANY_LINE, changeBetween, signatureOf } from "./signature.ts";

export interface Recording {
  file: string;
  changes: { id: string; outcome: "added" | "changed" | "removed" | "refused"; note?: string }[];
  /** How many failures are known now. */
  total: number;
}

/** Cases that are not among `proposals` keep their entries, unless `isEverything` shows that they are gone. */
export function recordKnownFailures(
  proposals: Proposal[],
  { project, baselines: { variant }, selected }: Stores,
  { dryRun, isEverything }: { dryRun?: boolean; isEverything: boolean },
): Recording {
  const failures = knownFailuresOf(project, variant);
  const changes: Recording["changes"] = [];
  for (const result of proposals.map((proposal) => unexcused(proposal.result))) {
    const { id, basis, verdict, message } = result;
    const known = failures.get(id);
    const fails = VERDICTS[verdict].fails;
    if (wasCutShort(result) || (!known && !fails)) continue;
    if (basis && (basis.mode !== "baselines" || basis.variant !== variant)) {
      changes.push({
        id,
        outcome: "refused",
        note: "its last run had --against or another --variant; run it again",
      });
    } else if (fails) {
      const now = signatureOf(result, project.root);
      if (known?.lastLine === ANY_LINE && known.message === now.message) now.lastLine = ANY_LINE;
      // An entry that still holds in both directions stays, so that the file does not change with every run.
      if (known && !changeBetween(known, now) && !changeBetween(now, known)) continue;
      failures.set(id, { ...now, reason: known?.reason });
      changes.push({ id, outcome: known ? "changed" : "added", note: `${verdict}: ${message}` });
    } else {
      failures.delete(id);
      changes.push({ id, outcome: "removed", note: "it no longer fails" });
    }
  }
  if (isEverything && selected) {
    const cases = allCases(selected.scenarios);
    const ids = new Set([...cases, ...proposals.map(({ result }) => result)].map(({ id }) => id));
    const withResults = new Set(proposals.map(({ testCase }) => testCase));
    // Only a run tells which sections a case has.
    const untold = cases.filter((testCase) => !withResults.has(testCase));
    for (const id of failures.keys()) {
      if (ids.has(id) || untold.some((testCase) => id.startsWith(`${testCase.id}/`))) continue;
      failures.delete(id);
      changes.push({ id, outcome: "removed", note: "there is no such case" });
    }
  }
  const path = knownFailuresPath(project, variant);
  // Without a file of its own, a variant would fall back on the common list.
  const keepsEmpty = variant !== undefined && isFile(knownFailuresPath(project));
  if (!dryRun && changes.some(({ outcome }) => outcome !== "refused"))
    writeKnownFailures(path, failures, keepsEmpty);
  return { file: relativePath(project.root, path), changes, total: failures.size };
}
