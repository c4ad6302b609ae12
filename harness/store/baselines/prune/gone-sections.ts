// Which baselines belong to no section any more. Sections are known only from a run, so its results record that.

import type { Case } from "../../../project/case.ts";
import { ownsName } from "../../../project/case.ts";
import { currentFingerprint } from "../../../project/fingerprint.ts";
import { isAtOrBelow } from "../../../project/section-filter.ts";
import { CaseError } from "../../../support/errors.ts";
import type { CaseResult, ResultBasis } from "../../results/result.ts";
import type { ResultStore } from "../../results/store.ts";

const RAN_CLEANLY = ["pass", "flaky", "diff", "new"];

/** Of the names that have baselines, those that these results of a whole case show to be gone. */
export function goneSections(testCase: Case, results: CaseResult[], names: string[]): string[] {
  // After a failure, any `if` in the body may have kept a section from being seen.
  const mayHaveMissed = results.some(({ verdict }) => verdict !== "skip" && !RAN_CLEANLY.includes(verdict));
  if (testCase.sections || mayHaveMissed) return [];
  const accountsFor = (name: string) => (result: CaseResult) =>
    result.verdict === "skip" ? isAtOrBelow(name, result.name) : name === result.name;
  return names.filter((name) => ownsName(testCase, name) && !results.some(accountsFor(name)));
}

/** Those of `names` that the case's last run found gone, if that run was of this variant and of the case as it is now. */
export async function recordedAsGone(
  testCase: Case,
  names: string[],
  store: ResultStore,
  variant?: string,
): Promise<string[]> {
  const results = store.readAll(testCase);
  const { gone = [], basis } = results.find((result) => result.gone) ?? {};
  if (gone.length === 0 || basis?.variant !== variant || !(await isCurrent(testCase, basis))) return [];
  return gone.filter((name) => names.includes(name) && !results.some((result) => result.name === name));
}

async function isCurrent(testCase: Case, basis?: ResultBasis): Promise<boolean> {
  try {
    const now = await currentFingerprint(testCase);
    return now.scenario === basis?.scenario && now.settings === basis.settings;
  } catch (error) {
    if (error instanceof CaseError) return false;
    throw error;
  }
}
