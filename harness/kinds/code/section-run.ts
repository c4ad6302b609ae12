import { withProgram } from "../../exec/adapters/open.ts";
import { type Ending, type Stream, supervise } from "../../exec/supervise.ts";
import type { Case } from "../../project/case.ts";
import { type Route, withSections } from "../../project/section-filter.ts";
import { DEFAULT_SEED } from "../../project/seed.ts";
import type { Timings } from "../../run/benchmarks/timings.ts";
import { isMeasuring, type Session } from "../../run/session.ts";
import { supervisionOf } from "../../run/supervision.ts";
import type { Content } from "../../support/content.ts";
import { fillEach } from "../../support/placeholders.ts";
import type { SectionEvent, SectionReply, SectionRequest } from "./protocol.ts";
import { describeDeath, type WorkerPool } from "./worker-pool.ts";
import { isDebugged } from "./workers.ts";

const ONE_WEEK_IN_SECONDS = 604_800;

/** All that is known of one run of a scenario's body, from the top to one leaf, once it has ended. */
export interface SectionRun {
  ending: Ending;
  events: SectionEvent[];
  assertions: number;
  usedEngine?: boolean;
  engineInputs?: SectionReply["engineInputs"];
  usage?: SectionReply["usage"];
  durationMs: number;
  workdir: string;
  streams: Record<Stream, Content>;
}

export interface SectionContext extends Session {
  workers: WorkerPool;
  timings: Timings;
  /** The files to keep, as in a `Judgement`. */
  files: Map<string, Content>;
}

/** Has a worker run the scenario's body once, within the case's limits. */
export async function runSectionInWorker(
  testCase: Case,
  route: Route,
  workdir: string,
  context: SectionContext,
): Promise<SectionRun> {
  const { options } = context;
  const request = requestFor(testCase, route, workdir, context);
  const env = fillEach(testCase.settings.env, request.params);

  const timeout =
    options.isolate === "none" && isDebugged() ? ONE_WEEK_IN_SECONDS : testCase.settings.timeout;
  // An engine's output does not pass through here, so `idleTimeout` cannot apply.
  const limits = { timeout, maxOutput: testCase.settings.maxOutput };
  const events: SectionEvent[] = [];
  const onMessage = (message: unknown) => {
    for (const event of message as SectionEvent[]) {
      events.push(event);
      if (options.printNames && event.type === "entered")
        context.emit({ type: "caseStart", id: withSections(testCase.id, event.path) });
    }
  };
  let reply: SectionReply | undefined;

  const worker = await context.workers.take(testCase, env);
  try {
    const started = performance.now();
    const { ending, streams } = await supervise(
      { ...supervisionOf(testCase, context), limits },
      async (sinks, signal) => {
        const answer = await context.workers.call(worker, request, {
          cwd: workdir,
          env,
          signal,
          onMessage,
          ...sinks,
        });
        reply = "value" in answer ? (answer.value as SectionReply) : undefined;
        worker.holdsFixtures = reply?.holdsFixtures;
        if (!("died" in answer)) return { code: 0 };
        // To end the worker is a crash, whatever the exit code.
        return "crash" in answer.died ? answer.died : { crash: describeDeath(answer.died) };
      },
    );
    const all = [...events, ...(reply?.events ?? [])];
    const durationMs = performance.now() - started;
    return {
      ending,
      events: all,
      assertions: reply?.assertions ?? 0,
      usedEngine: reply?.usedEngine,
      engineInputs: reply?.engineInputs,
      usage: reply?.usage,
      durationMs,
      workdir,
      streams,
    };
  } finally {
    await context.workers.giveBack(worker, reply?.tainted ?? true);
  }
}

function requestFor(testCase: Case, route: Route, workdir: string, session: Session): SectionRequest {
  const { options, workspace } = session;
  const { seed = DEFAULT_SEED } = options;
  const { args, env, exitCode, maxOutput, stdin, wrapper, slots } = testCase.settings;
  return {
    kind: "section",
    path: testCase.scenario.path,
    name: testCase.name,
    id: testCase.id,
    route,
    engine: withProgram(testCase.scenario.suite, options.program).engine,
    settings: { args, env, exitCode, maxOutput, stdin, wrapper: options.wrapper ?? wrapper },
    params: { ...testCase.placeholders, workdir, slots: String(slots), seed: String(seed) },
    tempPath: workspace.tempPath(),
    seed,
    success: options.success ?? false,
    benchmark: isMeasuring(options),
  };
}
