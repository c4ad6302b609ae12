// Runs a scenario's body once, from the top to one leaf.

import { realpathSync } from "node:fs";
import { busyCount } from "../../../exec/host/protocol.ts";
import type { ScenarioEngine } from "../api/engine.ts";
import type { SectionEvent, SectionReply, SectionRequest } from "../protocol.ts";
import { Assertions } from "./assertions.ts";
import { createContext } from "./context.ts";
import {
  engineUses,
  holdsClosableEngine,
  holdsEngines,
  noteCrashesIn,
  scenarioEngine,
  takeEngineUsage,
} from "./engine.ts";
import { takeEngineInputs } from "./engine-inputs.ts";
import { CaseEnded, EventLog } from "./event-log.ts";
import { Fixtures, holdsSharedFixtures } from "./fixtures.ts";
import { type Loaded, loadScenarios } from "./load.ts";
import {
  judgeAfterTeardown,
  noteNothingHeld,
  PENDING_WORK,
  settledWork,
  staysAbove,
} from "./pending-work.ts";
import { faultAt, faultOfThrown, type Trace, traceHere } from "./places.ts";
import { Sections } from "./sections.ts";

const ENGINE_STILL_RUNNING = "the case ended while this run of the engine was pending; is an await missing?";
const UNCAUGHT_EVENTS = { uncaughtException: "uncaught: ", unhandledRejection: "unhandled rejection: " };

export async function runSection(
  request: SectionRequest,
  send: (events: SectionEvent[]) => void,
): Promise<SectionReply> {
  const log = new EventLog(request.id, send);
  const uncaught = watchForUncaught(log);
  const usesBefore = engineUses();
  let end = { tainted: true, usedShared: false };
  noteCrashesIn(log);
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
    noteCrashesIn(undefined);
  }
  const holdsFixtures = holdsSharedFixtures() || holdsEngines();
  return {
    events: log.close(),
    assertions: log.assertions,
    holdsFixtures,
    usedEngine: engineUses() > (end.usedShared ? 0 : usesBefore),
    engineInputs: takeEngineInputs(end.usedShared),
    usage: takeEngineUsage(),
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
  const runs = new Set<Trace>();
  const t = createContext(request, { log, sections, assertions, fixtures, engine: watched(engine, runs) });
  const openBefore = await settledWork();
  const busyBefore = busyCount();
  if (!holdsSharedFixtures() && !holdsClosableEngine()) noteNothingHeld(openBefore);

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
  // A body that ended early has its verdict, and could not wait for what it had started.
  for (const trace of finished ? runs : []) log.note("error", () => faultAt(trace, ENGINE_STILL_RUNNING));

  const { usedShared, keptOpen } = fixtures;
  if ((await staysAbove(openBefore + keptOpen)) && finished) {
    if (usedShared || holdsClosableEngine()) judgeAfterTeardown(request.id);
    else log.note("error", () => ({ message: PENDING_WORK }));
  }
  return { tainted: runs.size > 0 || (busyCount() > busyBefore + keptOpen && !usedShared), usedShared };
}

/** The engine, with the place of each run that has not ended kept in `runs`. */
function watched(engine: ScenarioEngine, runs: Set<Trace>): ScenarioEngine {
  const watch =
    (run: ScenarioEngine["run"]): ScenarioEngine["run"] =>
    async (input, options) => {
      const trace = traceHere(4);
      runs.add(trace);
      try {
        return await run(input, options);
      } finally {
        runs.delete(trace);
      }
    };
  return { ...engine, run: watch(engine.run.bind(engine)), runFile: watch(engine.runFile.bind(engine)) };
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
