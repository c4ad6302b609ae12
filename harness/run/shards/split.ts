import type { Case } from "../../project/case.ts";
import { groupBy } from "../../support/group-by.ts";
import type { Task } from "../plan.ts";

/** How long a case takes, in any unit. */
export type Weigh = (testCase: Case) => number;

/**
 * Deals tasks into at most `count` shards, none of them empty. It goes by ids and weights alone, so every machine
 * comes to the same answer. `tiesOf` names what else keeps tasks together, besides their dependencies.
 */
export function split(
  tasks: Task[],
  count: number,
  weigh: Weigh = () => 1,
  tiesOf: (task: Task) => string[] = () => [],
): Case[][] {
  const weightOf = ({ cases, slots }: Task) =>
    slots * cases.reduce((sum, testCase) => sum + weigh(testCase), 0);
  const byKey = tasks.toSorted((a, b) => (a.key < b.key ? -1 : 1));
  const bundles = bundlesOf(byKey, tiesOf)
    .map((bundle) => ({ bundle, weight: bundle.reduce((sum, task) => sum + weightOf(task), 0) }))
    .sort((a, b) => b.weight - a.weight);
  const shards = bundles.slice(0, count);
  for (const { bundle, weight } of bundles.slice(count)) {
    const lightest = shards.reduce((least, shard) => (shard.weight < least.weight ? shard : least));
    for (const task of bundle) lightest.bundle.push(task);
    lightest.weight += weight;
  }
  return shards.map(({ bundle }) => bundle.flatMap((task) => task.cases));
}

/** The sets of tasks that are linked, directly or through others. */
export function bundlesOf(tasks: Task[], tiesOf: (task: Task) => string[] = () => []): Task[][] {
  const parents = new Map<Task | string, Task | string>();
  const rootOf = (member: Task | string): Task | string => {
    let root = member;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    if (root !== member) parents.set(member, root);
    return root;
  };
  for (const task of tasks) {
    for (const linked of [...task.after, ...tiesOf(task)]) {
      const taskRoot = rootOf(task);
      const linkedRoot = rootOf(linked);
      if (taskRoot !== linkedRoot) parents.set(taskRoot, linkedRoot);
    }
  }
  return [...groupBy(tasks, rootOf).values()];
}
