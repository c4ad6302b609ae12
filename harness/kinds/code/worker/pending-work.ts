// Work that outlives its case may hold an assertion that nobody would hear.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { busyCount } from "../../../exec/host/protocol.ts";
import type { Fault } from "../protocol.ts";
import { faultOfThrown } from "./places.ts";

/** How long timers and sockets have to end, so that their errors count for the case that started them. */
export const LINGER_MS = 300;
const ADVICE = "await it, or end it in a teardown";

export const PENDING_WORK = `the case ended while a timer, a process or I/O of its own was pending; ${ADVICE}`;

/** How many timers, sockets and the like belong to modules, and so to no case. */
let openInModules = 0;
const moduleActions = { running: 0, openBefore: 0 };
/** The cases that left work which may be a longer-lived fixture's, or an engine's. */
const suspects = new Set<string>();
/** What such work threw. It may do so between two cases, when nothing else listens. */
const lateFaults: Fault[] = [];
const keepLateFault = (error: unknown) => void lateFaults.push(faultOfThrown(error, "uncaught: "));
/** What was open before the worker held any such fixture or engine. */
let openBeforeHolding = 0;

/** How many timers, sockets and the like the cases and fixtures have open. */
const openWork = (): number => busyCount() - openInModules;

/** Runs `action`. What it leaves open counts as a module's, unless `canEndIt` finds a way to close that. */
export async function asModuleWork<Result>(
  action: () => Promise<Result>,
  canEndIt?: (result: Result) => unknown,
): Promise<Result> {
  // Actions that overlap would count each other's work, so they are measured as one.
  if (moduleActions.running++ === 0) moduleActions.openBefore = openWork();
  const result = await action()
    .finally(nextTurn)
    .finally(() => moduleActions.running--);
  if (moduleActions.running === 0 && !canEndIt?.(result))
    openInModules += Math.max(0, openWork() - moduleActions.openBefore);
  return result;
}

/** A request that has just been answered still counts until the next turn. */
export async function settledWork(): Promise<number> {
  await nextTurn();
  return openWork();
}

/** Whether more than `allowed` is still open after a moment's grace. */
export async function staysAbove(allowed: number): Promise<boolean> {
  await nextTurn();
  for (let waited = 0; openWork() > allowed && waited < LINGER_MS; waited += 10) await sleep(10);
  return openWork() > allowed;
}

/** To be called while the worker holds no such fixture or engine, with what is open then. */
export function noteNothingHeld(open: number): void {
  if (suspects.size === 0) openBeforeHolding = open;
}

/** A pool may open more as it is used. Whose work it is shows only once the pool has been torn down. */
export function judgeAfterTeardown(id: string): void {
  if (suspects.size === 0) process.on("uncaughtException", keepLateFault);
  suspects.add(id);
}

/** To be called once the worker holds no fixture or engine. */
export async function faultsAfterTeardown(): Promise<Fault[]> {
  const ids = [...suspects];
  suspects.clear();
  const isPending = ids.length > 0 && (await staysAbove(openBeforeHolding));
  process.off("uncaughtException", keepLateFault);
  const faults = lateFaults.splice(0);
  if (!isPending) return faults;
  const left = `${ids.join(" or ")} left a timer, a process or I/O`;
  return [...faults, { message: `${left} that was still pending after every teardown; ${ADVICE}` }];
}
