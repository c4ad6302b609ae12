// Which baselines of a scenario file belong to no section any more. Sections are known only from a run.

import type { Case, Scenario } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import { hashesOf } from "../../project/fingerprint.ts";
import { readInputFile } from "../../project/input-file.ts";
import { isAtOrBelow } from "../../project/section-filter.ts";
import type { Basis, CaseResult } from "../../store/results/result.ts";
import { ResultStore } from "../../store/results/store.ts";
import { CaseError } from "../../support/errors.ts";

const RAN_CLEANLY = ["pass", "flaky", "diff", "new"];

/** Of the names that have baselines, those that a whole run of this scenario shows to be gone. */
export function goneSections(testCase: Case, results: CaseResult[], names: string[]): string[] {
  // After a failure, any `if` in the body may have kept a section from being seen.
  if (
    testCase.sections ||
    results.some(({ verdict }) => verdict !== "skip" && !RAN_CLEANLY.includes(verdict))
  )
    return [];
  const accountsFor = (name: string) => (result: CaseResult) =>
    result.verdict === "skip" ? isAtOrBelow(name, result.name) : name === result.name;
  return names.filter((name) => isAtOrBelow(name, testCase.name) && !results.some(accountsFor(name)));
}

/** Those of `names`, in the baseline file of `variant`, whose scenario() is gone or whose last run found them gone. */
export async function orphanedNames(scenario: Scenario, names: string[], project: Project, variant?: string) {
  const store = new ResultStore(project);
  const orphans = names.filter(
    (name) => !scenario.cases.some((testCase) => isAtOrBelow(name, testCase.name)),
  );
  for (const testCase of scenario.cases.filter((one) => names.some((name) => isAtOrBelow(name, one.name)))) {
    const results = store.readAll(testCase);
    const { gone = [], basis } = results.find((result) => result.gone) ?? {};
    if (gone.length === 0 || basis?.variant !== variant || !(await isCurrent(testCase, basis, project)))
      continue;
    orphans.push(
      ...gone.filter((name) => names.includes(name) && !results.some((result) => result.name === name)),
    );
  }
  return orphans;
}

async function isCurrent(testCase: Case, basis: Basis | undefined, project: Project): Promise<boolean> {
  try {
    const now = await hashesOf(
      testCase,
      readInputFile(testCase.scenario).bytes,
      declaredFiles(testCase, project),
    );
    return now.scenario === basis?.scenario && now.settings === basis.settings;
  } catch (error) {
    if (error instanceof CaseError) return false;
    throw error;
  }
}
