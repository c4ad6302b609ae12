import type { Case } from "../../project/case.ts";
import { readCauseList } from "../../store/results/cause-lists.ts";
import { asking, type Criterion } from "./arguments.ts";

/** The cases that these causes list, in the first of the results `folders` that knows each. */
export function causeCriteria(names: string[], folders: string[], all: Case[]): Criterion[] {
  if (names.length === 0) return [];
  const ids = new Set(names.flatMap((name) => readCauseList(name, folders)));
  const caseIds = new Set(all.map(({ id }) => id));
  // The others are those of sections, and of scenarios that broke as a whole.
  const others = new Set([...ids].filter((id) => !caseIds.has(id)));
  const isWhole = ({ id, scenario }: Case) => ids.has(id) || others.has(scenario.id);
  const sectionsIn = ({ id, scenario }: Case) =>
    scenario.hasSections
      ? [...others].filter((other) => other.startsWith(`${id}/`)).map((other) => other.slice(id.length + 1))
      : [];
  return [
    {
      ...asking((testCase) => isWhole(testCase) || sectionsIn(testCase).length > 0),
      sectionsOf: (testCase) => (isWhole(testCase) ? undefined : sectionsIn(testCase)),
    },
  ];
}
