// The worker's side of code scenarios.
import type { WorkerRequest } from "../protocol.ts";
import { closeEngines } from "./engine.ts";
import { releaseShared } from "./fixtures.ts";
import { collect } from "./load.ts";
import { faultOfThrown } from "./places.ts";
import { runSection } from "./run-section.ts";

export default async function serve(
  request: WorkerRequest,
  send: (message: unknown) => void,
): Promise<unknown> {
  if (request.kind === "section") return runSection(request, send);
  if (request.kind === "collect") {
    for (const path of request.paths) send(await collect(path));
    return undefined;
  }
  const faults = await releaseShared(request.scope);
  if (request.scope === "worker") {
    await closeEngines().catch((error: unknown) =>
      faults.push(faultOfThrown(error, "in the engine's close: ")),
    );
  }
  return faults;
}

/** Fixtures may keep timers and sockets open on purpose, so `tainted` in our reply decides when a worker is retired. */
export const judgesTidiness = true;
