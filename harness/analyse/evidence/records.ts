// A case with sections stores its baselines under the sections' names. Its code gives each record's settings, so they
// are known only from the result of a run.

import type { CompareSettings } from "../../compare/index.ts";
import type { Case } from "../../project/case.ts";
import { ownsName } from "../../project/case.ts";
import { selects } from "../../project/section-filter.ts";
import type { ResultStore } from "../../store/results/store.ts";

/** Whether the baselines stored under `name` are those of this case, or of a selected section of it. */
export function isSelectedPart(testCase: Case, name: string): boolean {
  const path = name.slice(testCase.name.length).split("/").slice(1);
  return ownsName(testCase, name) && selects(testCase.sections, path);
}

/** A record's own settings, from the first store that has a result with it. */
export function recordSettings(
  testCase: Case,
  part: { case: string; output: string },
  stores: ResultStore[],
): CompareSettings | undefined {
  if (!testCase.scenario.hasSections) return undefined;
  return stores
    .flatMap((store) => store.read(testCase).filter(({ name }) => name === part.case))
    .flatMap(({ outputs }) => outputs)
    .find(({ name, tst }) => name === part.output && tst)?.settings;
}
