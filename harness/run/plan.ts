import { dirname } from "node:path";
import type { Case, Scenarios } from "../project/case.ts";
import { allCases } from "../project/case.ts";
import { InputError } from "../support/errors.ts";
import { groupBy } from "../support/group-by.ts";
import { didYouMean } from "../support/suggest.ts";

/** Cases that run one after another in one folder: a serial group, or a single case. */
export interface Task {
  key: string;
  cases: Case[];
  slots: number;
  locks: string[];
  /** The tasks that must end first. */
  after: Task[];
}

export interface Plan {
  /** The selected cases and all that they need, in the order of discovery. */
  cases: Case[];
  /** Each comes after those that it waits for. */
  tasks: Task[];
  /** The cases that each case depends on. */
  needs: Map<Case, Case[]>;
}

/** Completes a selection with the rest of its groups and with its dependencies. */
export function plan(selected: Case[], scenarios: Scenarios): Plan {
  const all = allCases(scenarios);
  const members = groupBy(all, keyOf);
  const dependenciesOf = dependencyFinder(scenarios);
  const needs = new Map<Case, Case[]>();
  const tasks = new Map<string, Task>();

  const visit = (testCase: Case, chain: Case[]): Task => {
    const key = keyOf(testCase);
    const known = tasks.get(key);
    if (known) return known;
    const cases = (members.get(key) ?? []).sort((a, b) => (a.order ?? -1) - (b.order ?? -1));
    const after = cases.flatMap((member, index) => {
      const dependencies = dependenciesOf(member);
      if (dependencies.length > 0) needs.set(member, dependencies);
      const path = [...chain, member];
      return dependencies
        .filter((dependency) => !cases.slice(0, index).includes(dependency))
        .map((dependency) => {
          const start = path.findIndex((step) => keyOf(step) === keyOf(dependency));
          if (start >= 0) throw cycleError(member, [...path.slice(start), dependency]);
          return visit(dependency, path);
        });
    });
    const slots = cases.reduce((most, { settings }) => Math.max(most, settings.slots), 1);
    const locks = [...new Set(cases.flatMap(locksOf))];
    const task = { key, cases, slots, locks, after: [...new Set(after)] };
    tasks.set(key, task);
    return task;
  };
  for (const testCase of selected) visit(testCase, []);
  return { cases: all.filter((testCase) => tasks.has(keyOf(testCase))), tasks: [...tasks.values()], needs };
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
  const fault = `dependsOn makes a cycle${through}: ${cycle.map(({ id }) => id).join(" -> ")}`;
  return new InputError(fault, { file: scenario.file, line });
}
