import { dirname } from "node:path";
import type { Case, Scenarios } from "../project/case.ts";
import { allCases, casesReadBy } from "../project/case.ts";
import { InputError } from "../support/errors.ts";
import { groupBy } from "../support/group-by.ts";
import { didYouMean } from "../support/suggest.ts";

/** Cases that run one after another in one folder: a serial group, or a single case. */
export interface Task {
  key: string;
  cases: Case[];
  slots: number;
  locks: string[];
  runsAlone?: boolean;
  /** The tasks that must end first. */
  after: Task[];
  /** Those of them whose files it starts with. */
  startsFrom: Task[];
  /** For a batch: the tasks that it is made of. */
  parts?: Task[];
}

export interface Plan {
  /** The selected cases and all that they need, in the order of discovery. */
  cases: Case[];
  /** Each comes after those that it waits for. */
  tasks: Task[];
  /** The cases that each case depends on. */
  needs: Map<Case, Case[]>;
}

/** Completes a selection with the rest of its groups, its dependencies, and the cases that it reads or brings. */
export function plan(selected: Case[], scenarios: Scenarios): Plan {
  const all = allCases(scenarios);
  const members = groupBy(all, keyOf);
  const dependenciesOf = dependencyFinder(scenarios);
  const needs = new Map<Case, Case[]>();
  const tasks = new Map<string, Task>();
  const byId = new Map(all.map((testCase) => [testCase.id, testCase]));
  const withIds = (ids: string[] = []) => ids.flatMap((id) => byId.get(id) ?? []);

  // A set's iterator also meets what is added on the way.
  const planned = new Set(selected);
  for (const testCase of planned) {
    const dependencies = dependenciesOf(testCase);
    if (dependencies.length > 0) needs.set(testCase, dependencies);
    const group = members.get(keyOf(testCase)) ?? [];
    // Only the first member adds the whole group, or a large one would take quadratic time.
    const mates = group[0] === testCase ? group : group.slice(0, 1);
    const brought = [...casesReadBy(testCase), ...withIds(testCase.ties?.brings)];
    for (const other of [...mates, ...dependencies, ...brought]) planned.add(other);
  }

  const visit = (testCase: Case, chain: Case[]): Task => {
    const key = keyOf(testCase);
    const known = tasks.get(key);
    if (known) return known;
    const cases = (members.get(key) ?? []).sort((a, b) => (a.order ?? -1) - (b.order ?? -1));
    const tasksOf = (earlierThan: (member: Case) => Case[]) =>
      cases.flatMap((member, index) => {
        const path = [...chain, member];
        return earlierThan(member)
          .filter((earlier) => !cases.slice(0, index).includes(earlier))
          .map((earlier) => {
            const start = path.findIndex((step) => keyOf(step) === keyOf(earlier));
            if (start >= 0) throw cycleError(member, [...path.slice(start), earlier]);
            return visit(earlier, path);
          });
      });
    const startsFrom = [...new Set(tasksOf((member) => needs.get(member) ?? []))];
    const followed = tasksOf((member) => [
      ...casesReadBy(member),
      ...withIds(member.ties?.follows).filter((other) => planned.has(other)),
    ]);
    const slots = cases.reduce((most, { settings }) => Math.max(most, settings.slots), 1);
    const locks = [...new Set(cases.flatMap(locksOf))];
    const runsAlone = cases.some(({ ties }) => ties?.runsAlone);
    const task = {
      key,
      cases,
      slots,
      locks,
      runsAlone,
      startsFrom,
      after: [...new Set([...startsFrom, ...followed])],
    };
    tasks.set(key, task);
    return task;
  };
  for (const testCase of planned) visit(testCase, []);
  return { cases: all.filter((testCase) => planned.has(testCase)), tasks: [...tasks.values()], needs };
}

/** Cases that run in their scenario's own folder would read each other's files. */
function locksOf({ settings: { locks = [], workdir }, scenario }: Case): string[] {
  return workdir === "scenario" ? [...locks, `${dirname(scenario.path)}/`] : locks;
}

function keyOf({ id, scenario, settings: { group } }: Case): string {
  if (!group) return id;
  return group === true ? `${scenario.id}#` : `#${scenario.suite.name}#${group}`;
}

/** Whether a case depends on one that is not among these scenarios. */
export function hasUnknownDependency(scenarios: Scenarios): boolean {
  const dependenciesOf = dependencyFinder(scenarios);
  try {
    for (const testCase of allCases(scenarios)) dependenciesOf(testCase);
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

function dependencyFinder(scenarios: Scenarios): (testCase: Case) => Case[] {
  let byId: Map<string, Case[]> | undefined;
  return (testCase) =>
    (testCase.settings.dependsOn ?? []).flatMap((name) => {
      byId ??= new Map(
        [...scenarios].flatMap(([{ id }, cases]) => [
          [id, cases],
          ...groupBy(cases, (testCase) => testCase.id),
        ]),
      );
      const { scenario, line } = testCase;
      // With the suite's prefix first, so that one scenario can serve two suites.
      const ids = name.startsWith("#") ? [scenario.id + name] : [scenario.suite.prefix + name, name];
      const found = ids.map((id) => byId?.get(id)).find(Boolean);
      if (found) return found;
      const fault = `dependsOn: no case has the id "${ids.at(-1)}"${didYouMean(ids.at(-1) ?? "", byId.keys())}`;
      throw new InputError(fault, { file: scenario.file, line });
    });
}

function cycleError({ scenario, line }: Case, cycle: Case[]): InputError {
  const through = cycle.some(({ settings }) => settings.group) ? ", counting the order of their groups" : "";
  const cause = cycle.some(({ ties, partners }) => ties ?? partners)
    ? "the cases wait for each other in"
    : "dependsOn makes";
  const fault = `${cause} a cycle${through}: ${cycle.map(({ id }) => id).join(" -> ")}`;
  return new InputError(fault, { file: scenario.file, line });
}
