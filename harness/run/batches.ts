// Starting a program can take far longer than one of its tests, so a kind may run many in one process.

import type { Case } from "../project/case.ts";
import { groupBy } from "../support/group-by.ts";
import type { Task } from "./plan.ts";

/** Results come when a batch ends, so it should not take long. */
const LONGEST_MS = 2000;
const MOST_CASES = 500;

export interface Batching {
  jobs: number;
  /** Cases with the same key may share a process. One without a key may not. */
  keyOf: (testCase: Case) => string | undefined;
  /** How long the case took last time, or 0. */
  lastDuration: (testCase: Case) => number;
}

/** Joins tasks of one case into batches. Each is a task whose `parts` run one after another, in its slots. */
export function inBatches(tasks: Task[], { jobs, keyOf, lastDuration }: Batching): Task[] {
  const awaited = new Set(tasks.flatMap(({ after }) => after));
  const keyOfTask = (task: Task) => {
    const [only, second] = task.cases;
    return only && !second && task.after.length === 0 && !awaited.has(task) ? keyOf(only) : undefined;
  };
  const alike = groupBy(tasks, keyOfTask);
  alike.delete(undefined);
  const total = [...alike.values()].reduce((sum, { length }) => sum + length, 0);
  // Several for each job, since nothing is known of the cases in a first run, and one batch may prove long.
  const mostCases = Math.min(MOST_CASES, jobs === 1 ? total : Math.ceil(total / (2 * jobs)));

  const batchOf = new Map<Task, Task>();
  for (const members of alike.values()) {
    let batch: (Task & { parts: Task[] }) | undefined;
    let duration = 0;
    for (const task of members) {
      const own = lastDuration(task.cases[0] as Case);
      if (!batch || batch.parts.length >= mostCases || duration + own > LONGEST_MS) {
        batch = { ...task, cases: [], parts: [] };
        duration = 0;
      }
      batch.cases.push(...task.cases);
      batch.parts.push(task);
      duration += own;
      batchOf.set(task, batch);
    }
  }
  return [...new Set(tasks.map((task) => batchOf.get(task) ?? task))];
}
