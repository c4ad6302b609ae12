// Runs a scenario's body once, from the top to one leaf.
import { realpathSync } from "node:fs";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { busyCount } from "../../../exec/host/protocol.ts";
import type { SectionEvent, SectionReply, SectionRequest } from "../protocol.ts";
import { Assertions } from "./assertions.ts";
import { createContext } from "./context.ts";
import { engineUses, holdsEngines, scenarioEngine } from "./engine.ts";
import { CaseEnded, EventLog } from "./event-log.ts";
import { Fixtures, holdsSharedFixtures } from "./fixtures.ts";
import { type Loaded, loadScenarios } from "./load.ts";
import { faultOfThrown } from "./places.ts";
import { Sections } from "./sections.ts";

/** How long to wait for timers and sockets that outlive the body, so that their errors count for this case. */
const LINGER_MS = 300;
const UNCAUGHT_EVENTS = { uncaughtException: "uncaught: ", unhandledRejection: "unhandled rejection: " };

export async function runSection(
  request: SectionRequest,
  send: (events: SectionEvent[]) => void,
): Promise<SectionReply> {
  const log = new EventLog(request.id, send);
  const uncaught = watchForUncaught(log);
  const usesBefore = engineUses();
  let end = { tainted: true, usedShared: false };
  try {
    const scenario = (await loadScenarios(request.path)).find(({ name }) => name === request.name);
    if (scenario) end = await runBody(scenario, request, log, uncaught.first);
    else
      log.note("error", () => ({
        message: "the file did not declare this scenario when it loaded again",
      }));
  } catch (error) {
    log.note("error", () => faultOfThrown(error));
  } finally {
    uncaught.stop();
  }
  const holdsFixtures = holdsSharedFixtures() || holdsEngines();
  return {
    events: log.close(),
    assertions: log.assertions,
    holdsFixtures,
    usedEngine: engineUses() > (end.usedShared ? 0 : usesBefore),
    tainted: end.tainted || uncaught.seen(),
  };
}

async function runBody(
  scenario: Loaded,
  request: SectionRequest,
  log: EventLog,
  firstUncaught: Promise<false>,
) {
  const engine = scenarioEngine(request);
  const sections = new Sections(request.route, log, realpathSync.native(request.path));
  const assertions = new Assertions(log, () => sections.context, request.success);
  const fixtures = new Fixtures(engine);
  const t = createContext(request, { log, sections, assertions, fixtures, engine });
  const busyBefore = busyCount();

  const body = sections
    .run([], () => scenario.body(t))
    .then(
      () => true,
      () => false,
    );
  // An uncaught error often means that what the body waits for will never come.
  const finished = await Promise.race([body, firstUncaught]);
  for (const fault of await fixtures.release()) log.note("error", () => fault);
  await Promise.race([assertions.settle(finished), firstUncaught]);
  log.end();

  await nextTurn();
  const isBusy = () => busyCount() > busyBefore + fixtures.keptOpen;
  for (let waited = 0; isBusy() && waited < LINGER_MS; waited += 10) await sleep(10);
  // A longer-lived fixture may open more as it is used, as a pool of connections does.
  return { tainted: isBusy() && !fixtures.usedShared, usedShared: fixtures.usedShared };
}

function watchForUncaught(log: EventLog) {
  let seen = false;
  let wake: (finished: false) => void = () => {};
  const first = new Promise<false>((resolve) => {
    wake = resolve;
  });
  const listeners = Object.entries(UNCAUGHT_EVENTS).map(([event, lead]) => {
    const listener = (error: unknown) => {
      if (!(error instanceof CaseEnded)) log.note("error", () => faultOfThrown(error, lead));
      seen = true;
      wake(false);
    };
    process.on(event, listener);
    return () => process.off(event, listener);
  });
  return { first, seen: () => seen, stop: () => listeners.forEach((remove) => remove()) };
}
