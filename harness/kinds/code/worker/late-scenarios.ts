// A `scenario()` behind a missing `await` comes after its file's cases were listed, and would never run.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Fault } from "../protocol.ts";
import { LINGER_MS } from "./pending-work.ts";
import { faultOfThrown } from "./places.ts";

const TOO_LATE = "scenario() was called after its file had loaded; is an await missing?";

let isCollecting = false;
let late: Fault | undefined;

/** While files are collected, this notes the fault: a `catch` could swallow an error, and none would end the process. */
export function refuseLateScenario(): void {
  const error = new Error(TOO_LATE);
  if (!isCollecting) throw error;
  late ??= { ...faultOfThrown(error), message: TOO_LATE };
}

/** Loads a file, and gives what it has started a moment to end. */
export async function watchLoading(
  load: () => Promise<unknown>,
): Promise<{ late?: Fault; leftWork: boolean }> {
  isCollecting = true;
  late = undefined;
  // With message ports, because an `import()` waits on that of the TypeScript hooks.
  const open = () => process.getActiveResourcesInfo().length;
  await nextTurn();
  const before = open();
  await load();
  await nextTurn();
  for (let waited = 0; open() > before && !late && waited < LINGER_MS; waited += 5) await sleep(5);
  return { late, leftWork: open() > before };
}
