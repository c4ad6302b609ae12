// A case in a group or with dependencies starts from other cases' files, so their inputs are its inputs too.

import { type Case, casesReadBy } from "../project/case.ts";
import { currentFingerprint, type Fingerprint } from "../project/fingerprint.ts";
import type { CaseResult } from "../store/results/result.ts";
import { hashOfData } from "../support/content.ts";
import { CaseError } from "../support/errors.ts";
import type { Plan, Task } from "./plan.ts";
import { skipReason } from "./requirements.ts";
import type { Session } from "./session.ts";

/** The cases that leave the folder to the task's case at `index`: the one before it, or the last of each dependency. */
export function casesBefore({ cases, startsFrom }: Task, index: number): Case[] {
  return index > 0 ? cases.slice(index - 1, index) : startsFrom.flatMap((task) => task.cases.slice(-1));
}

/** A hash of what those cases were given. Each result has that of the cases before it, so it covers the whole chain. */
export function hashOfEarlier(
  before: Case[],
  resultsOf: (testCase: Case) => CaseResult[],
): string | undefined {
  if (before.length === 0) return undefined;
  const given = before.map((testCase) => {
    const hashes = resultsOf(testCase).map(({ basis, earlier }) => `${inputsOf(testCase, basis)} ${earlier}`);
    return [...new Set(hashes)].sort();
  });
  return hashOfData(JSON.stringify(given));
}

/** The cases whose stored outputs rest on files that today's earlier cases might not leave. */
export async function outdatedByEarlier({ tasks }: Plan, session: Session): Promise<Set<Case>> {
  const stored = (testCase: Case) => session.results.readAll(testCase);
  const outdated = new Set<Case>();
  for (const task of tasks) {
    for (const [index, testCase] of task.cases.entries()) {
      const before = casesBefore(task, index);
      const now = hashOfEarlier(before, stored);
      // A result of the first release has no such hash.
      if (stored(testCase).some(({ earlier }) => earlier && earlier !== now)) outdated.add(testCase);
      for (const other of [...before, ...casesReadBy(testCase)]) {
        if (outdated.has(other) || (await hasChanged(other, session))) outdated.add(testCase);
      }
    }
  }
  return outdated;
}

async function hasChanged(testCase: Case, session: Session): Promise<boolean> {
  const bases = session.results.readAll(testCase).flatMap(({ basis }) => basis ?? []);
  if (bases.length === 0) return !skipReason(testCase, session);
  if (testCase.settings.skip) return true;
  try {
    const now = inputsOf(testCase, await currentFingerprint(testCase));
    return bases.some((basis) => inputsOf(testCase, basis) !== now);
  } catch (error) {
    if (error instanceof CaseError) return true;
    throw error;
  }
}

/** A scenario with sections is itself the program that runs, so all its text counts. */
function inputsOf({ scenario }: Case, fingerprint?: Partial<Fingerprint>): string {
  return [fingerprint?.inputs, scenario.hasSections && fingerprint?.scenario].join();
}
