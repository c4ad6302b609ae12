// A code scenario's baselines are named by its sections, and its records bring settings that only a run can tell.

import type { CompareSettings } from "../../compare/index.ts";
import type { Case } from "../../project/case.ts";
import { isAtOrBelow, selects } from "../../project/section-filter.ts";
import type { ResultStore } from "../../store/results/store.ts";

/** Whether the baselines stored under `name` are those of this case, or of a selected section of it. */
export function owns(testCase: Case, name: string): boolean {
  if (!testCase.scenario.isCode) return name === testCase.name;
  return (
    isAtOrBelow(name, testCase.name) &&
    selects(testCase.sections, name.slice(testCase.name.length).split("/").slice(1))
  );
}

/** A record's own settings, from the first store that has a result with it. */
export function recordSettings(
  testCase: Case,
  part: { case: string; output: string },
  stores: ResultStore[],
): CompareSettings | undefined {
  if (!testCase.scenario.isCode) return undefined;
  return stores
    .flatMap((store) => store.read(testCase).filter(({ name }) => name === part.case))
    .flatMap(({ outputs }) => outputs)
    .find(({ name, tst }) => name === part.output && tst)?.settings;
}
