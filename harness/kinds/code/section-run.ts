import { withProgram } from "../../exec/adapters/open.ts";
import { type Ending, type Stream, supervise } from "../../exec/supervise.ts";
import { type Case, placeholdersOf } from "../../project/case.ts";
import { extend, type Route } from "../../project/section-filter.ts";
import type { RunContext } from "../../run/context.ts";
import { isMeasuring } from "../../run/order.ts";
import { DEFAULT_SEED } from "../../run/seed.ts";
import { type Held, SMALL_OUTPUT_BYTES, Spool } from "../../support/held.ts";
import { fillEach } from "../../support/placeholders.ts";
import { supervisionOf } from "../input/execute.ts";
import type { PassEvent, PassReply, PassRequest } from "./protocol.ts";
import type { Timings } from "./timings.ts";
import { type Crew, describeDeath } from "./worker-pool.ts";
import { isDebugged } from "./workers.ts";

const ONE_WEEK_IN_SECONDS = 604_800;

/** All that is known of one pass once it has ended. */
export interface Pass {
  ending: Ending;
  events: PassEvent[];
  assertions: number;
  usedEngine?: boolean;
  durationMs: number;
  workdir: string;
  streams: Record<Stream, Held>;
}

export interface PassContext extends RunContext {
  crew: Crew;
  timings: Timings;
  /** The files to keep, as in a `Judgement`. */
  files: Map<string, Held>;
}

/** Has a worker run the scenario's body once, within the case's limits. */
export async function runPass(it: Case, route: Route, workdir: string, context: PassContext): Promise<Pass> {
  const { workspace, options } = context;
  const request = requestFor(it, route, workdir, context);
  const env = fillEach(it.settings.env, request.params);
  const spool = () => new Spool(workspace.draft(), SMALL_OUTPUT_BYTES);
  const spools = { stdout: spool(), stderr: spool() };
  const timeout = options.isolate === "none" && isDebugged() ? ONE_WEEK_IN_SECONDS : it.settings.timeout;
  // An engine's output does not pass through here, so silence says nothing.
  const limits = { timeout, maxOutput: it.settings.maxOutput };
  const events: PassEvent[] = [];
  const onMessage = (message: unknown) => {
    for (const event of message as PassEvent[]) {
      events.push(event);
      if (options.printNames && event.type === "entered")
        context.emit({ type: "caseStart", id: extend(it.id, event.path) });
    }
  };
  let reply: PassReply | undefined;

  const worker = await context.crew.take(it.scenario, env);
  try {
    const started = performance.now();
    const ending = await supervise(
      { ...supervisionOf(it, spools, context), limits },
      async (sinks, signal) => {
        const answer = await context.crew.call(worker, request, {
          cwd: workdir,
          env,
          signal,
          onMessage,
          ...sinks,
        });
        reply = "value" in answer ? (answer.value as PassReply) : undefined;
        worker.holdsFixtures = reply?.holdsFixtures;
        return "died" in answer ? { crash: describeDeath(answer.died) } : { code: 0 };
      },
    );
    const all = [...events, ...(reply?.events ?? [])];
    const durationMs = performance.now() - started;
    return {
      ending,
      events: all,
      assertions: reply?.assertions ?? 0,
      usedEngine: reply?.usedEngine,
      durationMs,
      workdir,
      streams: { stdout: spools.stdout.close(), stderr: spools.stderr.close() },
    };
  } finally {
    await context.crew.giveBack(worker, reply?.spoilt ?? true);
  }
}

function requestFor(it: Case, route: Route, workdir: string, context: RunContext): PassRequest {
  const { project, options, workspace } = context;
  const { seed = DEFAULT_SEED } = options;
  const { args, env, exitCode, maxOutput, stdin, wrapper, slots } = it.settings;
  return {
    kind: "pass",
    path: it.scenario.path,
    name: it.name,
    id: it.id,
    route,
    engine: withProgram(it.scenario.suite, options.program).engine,
    settings: { args, env, exitCode, maxOutput, stdin, wrapper: options.wrapper ?? wrapper },
    params: { ...placeholdersOf(it, project), workdir, slots: String(slots), seed: String(seed) },
    draft: workspace.draft(),
    seed,
    success: options.success ?? false,
    benchmark: isMeasuring(options),
  };
}
