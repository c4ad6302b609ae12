import { atMostOneOf, type Keyword } from "../input/keyword.ts";
import type { Format } from "../output/format.ts";
import { evaluationLog } from "../output/summary.ts";
import type { EvaluatedPoint, Scope } from "../problem/scope.ts";
import { type PreparedMethod, type ResultBase, type Run, VERBOSITY } from "./method.ts";

const ONE_PROCESS = "sub-studies share one process, and each starts when a server is free";

export const SERVER_KEYWORDS: Keyword[] = [
  {
    name: "iterator_servers",
    takes: "integer",
    min: 1,
    doc: "How many sub-studies run at once. The results are the same. Default: 1.",
  },
  {
    name: "iterator_scheduling",
    doc: "",
    notice: ONE_PROCESS,
    children: [atMostOneOf({ name: "master", aliases: ["dedicated"], doc: "" }, { name: "peer", doc: "" })],
  },
  { name: "processors_per_iterator", takes: "integer", min: 1, doc: "", notice: ONE_PROCESS },
];

/** Runs a method for an outer study. It prints nothing unless its own block says `output verbose`. */
export async function runSubStudy(
  { method, verbosity, entry }: PreparedMethod,
  run: Run,
  format: Format,
): Promise<ResultBase> {
  if (verbosity < VERBOSITY.verbose) return method.run({ ...run, scope: { ...run.scope, write: () => {} } });
  const { write, record } = run.scope;
  const log = evaluationLog(run.problem, format, write);
  write(`>>>>> Running ${entry.spelling} iterator.\n`);
  const logAndRecord = (rows: readonly EvaluatedPoint[]): void => {
    log(rows);
    record?.(rows);
  };
  const result = await method.run({ ...run, scope: { ...run.scope, record: logAndRecord } });
  write(`${method.summary(result)}<<<<< Iterator ${entry.spelling} completed.\n\n`);
  return result;
}

/**
 * Runs a task for each item, `servers` at a time. What a task prints or records is held back until those before it
 * have ended, so that the output is that of running them one by one.
 */
export async function mapInOrder<Item, Result>(
  items: readonly Item[],
  servers: number,
  scope: Scope,
  task: (item: Item, scope: Scope, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const deferred = new Map<number, (() => void)[]>();
  let next = 0;
  let firstUnfinished = 0;
  let failed = false;
  const serve = async () => {
    while (next < items.length && !failed) {
      const index = next++;
      const queue: (() => void)[] = [];
      deferred.set(index, queue);
      const runOrDefer = (action: () => void) => {
        if (index === firstUnfinished && !failed) action();
        else queue.push(action);
      };
      const record =
        scope.record && ((rows: readonly EvaluatedPoint[]) => runOrDefer(() => scope.record?.(rows)));
      results[index] = await task(
        items[index] as Item,
        { ...scope, record, write: (text) => runOrDefer(() => scope.write(text)) },
        index,
      );
      while (firstUnfinished in results && !failed) {
        deferred.delete(firstUnfinished);
        firstUnfinished++;
        for (const action of deferred.get(firstUnfinished)?.splice(0) ?? []) action();
      }
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(servers, items.length) }, serve));
  } catch (error) {
    failed = true;
    throw error;
  }
  return results;
}
