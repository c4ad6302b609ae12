import { withProgram } from "../exec/adapters/open.ts";
import type { Case } from "../project/case.ts";
import type { Suite } from "../project/config/project.ts";
import { groupBy } from "../support/group-by.ts";
import { inBatches } from "./batches.ts";
import { Timings } from "./benchmarks/timings.ts";
import type { Reporter, RunSummary } from "./events.ts";
import type { Produced } from "./in-session.ts";
import { inSession } from "./in-session.ts";
import { expectedDuration, lastDurations, shuffled } from "./order.ts";
import type { Plan, Task } from "./plan.ts";
import { plan } from "./plan.ts";
import { skipReason } from "./requirements.ts";
import type { Runner, RunnerNotes } from "./runner.ts";
import { runners } from "./runner.ts";
import { longestFirst, schedule } from "./schedule.ts";
import type { Selected } from "./select/open.ts";
import type { Session, SessionOptions } from "./session.ts";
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
  const suites = groupBy(running, ({ scenario }) => scenario.suite);
  // Before anything runs, so that a missing engine is one message. A set-up may yet build it.
  for (const [suite, cases] of suites) if (suite.setup.length === 0) await checkEngine(suite, cases, options);

  return inSession({ selected, cases: work.cases, options, report, flags }, async (session) => {
    const failedSetups = new Map<Suite, string>();
    const faults: string[] = [];
    try {
      for (const [suite, cases] of suites) {
        const failure = await runSuiteSteps(suite, "setup", session);
        if (failure) failedSetups.set(suite, failure);
        else if (suite.setup.length > 0) await checkEngine(suite, cases, options);
      }
      const produced = await runPlan(work, failedSetups, session);
      faults.push(...produced.faults);
      return { ...produced, faults };
    } finally {
      for (const suite of [...suites.keys()].toReversed()) {
        const failure = await runSuiteSteps(suite, "teardown", session);
        if (failure) faults.push(failure);
      }
    }
  });
}

const kindOf = ({ scenario }: Case): string => scenario.kind;

async function checkEngine(suite: Suite, cases: Case[], { program }: SessionOptions): Promise<void> {
  for (const [kind, ofKind] of groupBy(cases, kindOf)) {
    (await runners.load(kind)).checkEngine(withProgram(suite, program), ofKind);
  }
}

async function runPlan(work: Plan, failedSetups: Map<Suite, string>, session: Session): Promise<Produced> {
  const cache = session.options.cache ? await openCache(session) : undefined;
  const timings = new Timings(session.options);
  const open = new Map<string, Runner>();
  try {
    for (const kind of new Set(work.cases.map(kindOf)))
      open.set(kind, (await runners.load(kind)).open(session, timings));
    const runnerOf = (testCase: Case) => open.get(kindOf(testCase)) as Runner;
    const tasks = new TaskRunner(work, session, { runnerOf, cache, timings, failedSetups });
    const perform = async (task: Task) => {
      if (task.parts) runnerOf(task.cases[0] as Case).expectBatch?.(task.cases);
      for (const part of task.parts ?? [task]) await tasks.run(part).catch(session.abandon);
    };
    await schedule(inStartingOrder(work.tasks, runnerOf, session), session.jobs, (task) =>
      session.cores.using(task.slots, () => perform(task)),
    );

    const { judged } = tasks;
    const notes: RunnerNotes[] = [];
    for (const runner of open.values()) if (runner.finish) notes.push(await runner.finish(judged));
    timings.save([...judged.values()].flat());
    const warnings = [
      ...tasks.warnings,
      ...(cache?.close() ?? []),
      ...notes.flatMap((note) => note.warnings),
      ...(session.options.othersRun ? [] : timings.warnings()),
    ];
    const unmatched = [...new Set(notes.flatMap((note) => note.unmatched))];
    return { judged, warnings, unmatched, faults: notes.flatMap((note) => note.faults ?? []) };
  } finally {
    await Promise.all([...open.values()].map((runner) => runner.close()));
  }
}

async function openCache(session: Session) {
  const { RunCache } = await import("./cache/run-cache.ts");
  return new RunCache(session);
}

function inStartingOrder(planned: Task[], runnerOf: (testCase: Case) => Runner, session: Session): Task[] {
  const { order, jobs, results, cases } = session;
  const lastDuration = lastDurations(results);
  const keyOf = (testCase: Case) =>
    testCase.scenario.runsInBatches && !skipReason(testCase, session)
      ? runnerOf(testCase).batchKey?.(testCase)
      : undefined;
  const tasks = inBatches(planned, { jobs, keyOf, lastDuration });
  if (order) return shuffled(tasks, order);
  return jobs > 1 && tasks.length > jobs ? longestFirst(tasks, expectedDuration(cases, lastDuration)) : tasks;
}
