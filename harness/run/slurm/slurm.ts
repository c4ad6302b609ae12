import { findProgram } from "../../exec/find-program.ts";
import { discard } from "../../exec/workspace.ts";
import type { Case } from "../../project/case.ts";
import { InputError } from "../../support/errors.ts";
import { printableLine } from "../../support/text.ts";
import type { Reporter, RunSummary } from "../events.ts";
import { inSession, type Produced } from "../in-session.ts";
import { type Plan, plan } from "../plan.ts";
import type { Selected } from "../select/open.ts";
import type { Session, SessionOptions } from "../session.ts";
import { giveUp } from "../shards/adopt.ts";
import { idsOf, sharedHead } from "../shards/shard.ts";
import { split } from "../shards/split.ts";
import { readTimings, weighBy } from "../shards/timings.ts";
import { runSuiteSteps } from "../suite-steps.ts";
import { submit } from "./commands.ts";
import { Follower } from "./follow.ts";
import { type Invocation, writeJob } from "./job.ts";

export interface SlurmOptions extends SessionOptions {
  origin: Invocation;
  /** A JSON report. The last results serve when unset. */
  timings?: string;
}

/** Runs the selection as a Slurm job array on a shared file system, and reports it as one run. */
export function runOnSlurm(
  selected: Selected,
  options: SlurmOptions,
  report: Reporter,
  flags: string[],
): Promise<RunSummary> {
  const missing = ["sbatch", "squeue", "scancel"].find((name) => !findProgram(name, selected.project.root));
  if (missing) throw new InputError(`--executor slurm needs ${missing}, which is not on the PATH`);
  const work = plan(selected.cases, selected.scenarios);
  const { cases } = work;
  const suites = [
    ...new Set(
      cases.filter((testCase) => !testCase.settings.skip).map((testCase) => testCase.scenario.suite),
    ),
  ];

  return inSession({ selected, cases, options, report, flags }, async (session) => {
    const faults: string[] = [];
    try {
      for (const suite of suites) {
        const failure = await runSuiteSteps(suite, "setup", session);
        if (!failure) continue;
        const verdict = session.interrupt.aborted ? "notrun" : "error";
        const judged = new Map(
          cases.map((testCase) => [testCase, giveUp(testCase, verdict, failure, session)]),
        );
        return { judged, faults, warnings: [] };
      }
      const produced = await runArray(selected, work, options, session);
      faults.push(...produced.faults);
      return { ...produced, faults };
    } finally {
      for (const suite of suites.toReversed()) {
        const failure = await runSuiteSteps(suite, "teardown", session);
        if (failure) faults.push(failure);
      }
    }
  });
}

async function runArray(
  selected: Selected,
  work: Plan,
  options: SlurmOptions,
  session: Session,
): Promise<Produced> {
  const { project } = selected;
  const { origin, timings, signal, results, baselines, ...passedOn } = options;
  const times =
    timings === undefined
      ? work.cases.flatMap((testCase) => session.results.read(testCase))
      : readTimings(timings);
  // No lock reaches from one node to another, so cases that share a lock must share a Slurm task.
  const shards = split(work.tasks, project.slurm.shards, weighBy(times, work.cases), ({ locks }) => locks);
  const shared = sharedHead(selected, work.cases, shards.length, options.variant);
  const cpus = work.tasks.reduce(
    (most, { slots }) => Math.max(most, slots),
    options.jobs ?? project.slurm.cpus,
  );
  const { folder, script } = writeJob(project, {
    ...origin,
    selection: fixedSelection(origin, selected.cases),
    options: { ...passedOn, jobs: options.jobs ?? cpus, update: options.update && "later" },
    heads: shards.map((cases, at) => ({ ...shared, index: at + 1, cases: idsOf(cases) })),
  });
  let follower: Follower | undefined;
  try {
    const job = await submit({ script, count: shards.length, cpus, folder }, project.slurm);
    follower = new Follower(job, folder, shards, session, say);
    return await follower.follow();
  } finally {
    if (!follower || follower.complete) discard(folder);
  }
}

/** Turns `--rerun-failed` into ids. New results replace the old ones, so a late task would select other cases. */
function fixedSelection({ selection }: Invocation, cases: Case[]): Invocation["selection"] {
  return selection.rerunFailed ? { ...selection, rerunFailed: false, names: idsOf(cases) } : selection;
}

/** On stderr, which no reporter uses, and over the console's line of progress. */
function say(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${printableLine(text)}\n`);
}
