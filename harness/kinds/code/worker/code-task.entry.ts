// The worker's side of code scenarios.
import type { WorkerRequest } from "../protocol.ts";
import { closeEngines, holdsClosableEngine } from "./engine.ts";
import { holdsSharedFixtures, releaseShared } from "./fixtures.ts";
import { collect } from "./load.ts";
import { asModuleWork, faultsAfterTeardown } from "./pending-work.ts";
import { faultOfThrown } from "./places.ts";
import { runSection } from "./run-section.ts";

export default async function serve(
  request: WorkerRequest,
  send: (message: unknown) => void,
): Promise<unknown> {
  if (request.kind === "section") return runSection(request, send);
  if (request.kind === "collect") {
    for (const path of request.paths) send(await asModuleWork(() => collect(path)));
    return undefined;
  }
  const faults = await releaseShared(request.scope);
  if (request.scope === "worker") {
    await closeEngines().catch((error: unknown) =>
      faults.push(faultOfThrown(error, "in the engine's close: ")),
    );
  }
  if (!holdsSharedFixtures() && !holdsClosableEngine()) faults.push(...(await faultsAfterTeardown()));
  return faults;
}

/** Fixtures may keep timers and sockets open on purpose, so `tainted` in our reply decides when a worker is retired. */
export const judgesTidiness = true;
