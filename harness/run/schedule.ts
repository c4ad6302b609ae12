import type { Task } from "./plan.ts";

/**
 * Runs tasks in the given order, as far as their dependencies, slots and locks allow. A task that wants more slots
 * than there are runs alone. After a task throws, none starts, and the error follows once the rest have ended.
 */
export async function schedule(
  tasks: Task[],
  slots: number,
  perform: (task: Task) => Promise<void>,
): Promise<void> {
  const waiting = [...tasks];
  const done = new Set<Task>();
  const running: Task[] = [];
  const heldLocks = new Set<string>();
  const errors: unknown[] = [];
  let free = slots;
  let wake = () => {};

  const widthOf = (task: Task) => (task.runsAlone ? slots : Math.min(task.slots, slots));
  const isReady = (task: Task) =>
    task.after.every((earlier) => done.has(earlier)) && !task.locks.some((lock) => heldLocks.has(lock));
  const start = async (task: Task) => {
    free -= widthOf(task);
    running.push(task);
    for (const lock of task.locks) heldLocks.add(lock);
    await perform(task).catch((error: unknown) => errors.push(error));
    free += widthOf(task);
    running.splice(running.indexOf(task), 1);
    for (const lock of task.locks) heldLocks.delete(lock);
    done.add(task);
    wake();
  };

  const fits = (task: Task) => widthOf(task) <= free && isReady(task);
  const hasFileToItself = (task: Task) =>
    !sharedFileOf(task) || !running.some((started) => sharedFileOf(started) === sharedFileOf(task));
  const takeNext = (): Task | undefined => {
    if (free === 0 || errors.length > 0) return undefined;
    // A second worker would have to load the file again, so tasks of other files go first.
    let index = waiting.findIndex((task) => hasFileToItself(task) && fits(task));
    if (index < 0) index = waiting.findIndex(fits);
    return index < 0 ? undefined : waiting.splice(index, 1)[0];
  };

  while (free < slots || (waiting.length > 0 && errors.length === 0)) {
    const task = takeNext();
    if (task) void start(task);
    else {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  }
  if (errors.length > 0) throw errors[0];
}

const sharedFileOf = ({ cases: [first] }: Task) => first?.scenario.sharesWorker && first.scenario;

/** The longest first, counting what waits for a task, so that no long one starts when the others are nearly done. */
export function longestFirst(tasks: Task[], durationOf: (task: Task) => number): Task[] {
  const lengths = new Map<Task, number>();
  const behind = new Map<Task, number>();
  for (const task of tasks.toReversed()) {
    const length = durationOf(task) + (behind.get(task) ?? 0);
    lengths.set(task, length);
    for (const earlier of task.after) behind.set(earlier, Math.max(behind.get(earlier) ?? 0, length));
  }
  // A wide task goes before narrow ones, which would otherwise take each slot as it comes free.
  return tasks.toSorted((a, b) => b.slots - a.slots || (lengths.get(b) ?? 0) - (lengths.get(a) ?? 0));
}
