import { randomInt } from "node:crypto";
import type { Case, Scenario } from "../project/case.ts";
import type { ResultStore } from "../store/results/store.ts";
import { hashOfData } from "../support/content.ts";
import type { Task } from "./plan.ts";
import type { SessionOptions } from "./session.ts";

/** `--order` with its number filled in. Without `--seed` it draws its own, as a new seed would change the results. */
export function randomOrder({ order, seed }: SessionOptions): string | undefined {
  return order === "random" ? `random:${seed ?? randomInt(1, 2 ** 31)}` : order;
}

/** Any two tasks keep their order in every selection, so a failure that depends on it can be narrowed down. */
export function shuffled(tasks: Task[], order: string): Task[] {
  const ranked = tasks.map((task) => ({ task, rank: hashOfData(`${order}\n${task.key}`) }));
  return ranked.sort((a, b) => (a.rank < b.rank ? -1 : 1)).map(({ task }) => task);
}

/** How long each case took last time, or 0. Its result is read once. */
export function lastDurations(results: ResultStore): (testCase: Case) => number {
  const known = new Map<Case, number>();
  return (testCase) => {
    const measured =
      known.get(testCase) ?? results.read(testCase).reduce((sum, { durationMs }) => sum + durationMs, 0);
    known.set(testCase, measured);
    return measured;
  };
}

/** How long a task took last time. A case that never ran may be the longest of all. */
export function expectedDuration(
  cases: Case[],
  lastDuration: (testCase: Case) => number,
): (task: Task) => number {
  const lastTime = (testCase: Case) =>
    lastDuration(testCase) || (testCase.settings.skip ? 0 : testCase.settings.timeout * 1000);
  // Cases that share a worker all count as their longest, so that they stay together.
  const longest = new Map<Scenario, number>();
  for (const testCase of cases) {
    const { scenario } = testCase;
    if (scenario.sharesWorker)
      longest.set(scenario, Math.max(longest.get(scenario) ?? 0, lastTime(testCase)));
  }
  return (task) =>
    task.cases.reduce((sum, testCase) => sum + (longest.get(testCase.scenario) ?? lastTime(testCase)), 0);
}
