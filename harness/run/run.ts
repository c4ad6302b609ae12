import type { Adapter } from "../exec/adapters/engine.ts";
import { openAdapter, withProgram } from "../exec/adapters/open.ts";
import type { Suite } from "../project/config/project.ts";
import { RunCache } from "./cache/run-cache.ts";
import type { RunContext, SessionOptions } from "./context.ts";
import type { Reporter, RunSummary } from "./events.ts";
import { expectedDuration, shuffled } from "./order.ts";
import { type Plan, plan } from "./plan.ts";
import { skipReason } from "./requirements.ts";
import { longestFirst, schedule } from "./schedule.ts";
import type { Selected } from "./select/open.ts";
import { inSession, type Produced, type Session } from "./session.ts";
import { runSuiteSteps } from "./suite-steps.ts";
import { TaskRunner } from "./task-runner.ts";

/** Runs and judges the selected cases, and tells `report` as it goes. `flags` is for the commands that reports suggest. */
export async function runSelected(
  selected: Selected,
  options: SessionOptions,
  report: Reporter,
  flags: string[] = [],
): Promise<RunSummary> {
  const { project } = selected;
  const work = plan(selected.cases, selected.scenarios);
  const running = work.cases.filter((testCase) => !skipReason(testCase, { project, options }));
  const suites = [...new Set(running.map(({ scenario }) => scenario.suite))];
  const adapters = new Map<Suite, Adapter>();
  const adapterOf = (suite: Suite): Adapter => {
    const adapter = adapters.get(suite) ?? openAdapter(withProgram(suite, options.program), project);
    adapters.set(suite, adapter);
    return adapter;
  };
  // Before anything runs, so that a missing engine is one message. A set-up may yet build it.
  for (const suite of suites) if (suite.setup.length === 0) adapterOf(suite);

  return inSession({ selected, cases: work.cases, options, report, flags }, async (session) => {
    const unready = new Map<Suite, string>();
    const faults: string[] = [];
    try {
      for (const suite of suites) {
        const failure = await runSuiteSteps(suite, "setup", session);
        if (failure) unready.set(suite, failure);
        else adapterOf(suite);
      }
      return { ...(await runPlan(work, { ...session, adapterOf, unready })), faults };
    } finally {
      await Promise.all([...adapters.values()].map((adapter) => adapter.close()));
      for (const suite of suites.toReversed()) {
        const failure = await runSuiteSteps(suite, "teardown", session);
        if (failure) faults.push(failure);
      }
    }
  });
}

async function runPlan(work: Plan, context: Session & RunContext): Promise<Omit<Produced, "faults">> {
  const { jobs, order, options, results, abandon } = context;
  const cache = options.cache ? new RunCache(context) : undefined;
  const hasCode = work.cases.some(({ scenario }) => scenario.isCode);
  const code = hasCode ? new (await import("../kinds/code/runner.ts")).CodeRunner(context) : undefined;
  const runner = new TaskRunner(work, { ...context, cache, code });
  let { tasks } = work;
  if (order) tasks = shuffled(tasks, order);
  else if (jobs > 1 && tasks.length > jobs) tasks = longestFirst(tasks, expectedDuration(results));
  await schedule(tasks, jobs, (task) => runner.run(task).catch(abandon));
  const { warnings = [], unmatched } = (await code?.finish(runner.judged)) ?? {};
  return { judged: runner.judged, warnings: [...(cache?.close() ?? []), ...warnings], unmatched };
}
