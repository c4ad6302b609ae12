import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { Workspace } from "../exec/workspace.ts";
import { knownFailuresOf } from "../judge/known/known-failures.ts";
import type { Case } from "../project/case.ts";
import { Baselines } from "../store/baselines/baselines.ts";
import { assembleTst } from "../store/results/assemble.ts";
import type { CaseResult } from "../store/results/result.ts";
import { ResultStore } from "../store/results/store.ts";
import { messageOfCaseFault } from "../support/errors.ts";
import { Cores } from "../support/threads/cores.ts";
import { conclude, type Finished } from "./conclude.ts";
import type { Reporter, RunInfo, RunSummary } from "./events.ts";
import { randomOrder } from "./order.ts";
import { skipReason } from "./requirements.ts";
import { runFlagsOf } from "./run-flags.ts";
import type { Selected } from "./select/open.ts";
import { runsAlone, type Session, type SessionOptions } from "./session.ts";

export interface SessionRequest {
  selected: Selected;
  /** The cases that get a result. */
  cases: Case[];
  options: SessionOptions;
  report: Reporter;
  /** For the commands that reports suggest. */
  flags: string[];
  /** For results that were made elsewhere: the flags that they were made with. */
  runFlags?: string[];
}

export type Produced = Pick<Finished, "judged" | "faults" | "warnings" | "unmatched">;

/** Runs `produce` between the start and end events, and returns the summary. */
export async function inSession(
  { selected, cases, options, report, flags, runFlags = runFlagsOf(options) }: SessionRequest,
  produce: (session: Session) => Promise<Produced>,
): Promise<RunSummary> {
  const { project } = selected;
  const { baselines = new Baselines(options.variant), results = new ResultStore(project) } = options;
  // They are failures against the baselines, and say nothing of a comparison with another build.
  const knownFailures =
    baselines.mode === "baselines" ? knownFailuresOf(project, options.variant) : new Map();
  const abandoned = new AbortController();
  const abandon = (error: unknown) => abandoned.abort(error);
  const interrupt = AbortSignal.any([abandoned.signal, ...(options.signal ? [options.signal] : [])]);
  setMaxListeners(0, interrupt);
  // Reporters may take their time; each event waits for the one before.
  let reported: Promise<void> = Promise.resolve();
  const emit: Session["emit"] = (event) => {
    if (!abandoned.signal.aborted) reported = reported.then(() => report(event)).catch(abandon);
  };
  const jobs = runsAlone(options) ? 1 : (options.jobs ?? availableParallelism());
  const workspace = new Workspace(project);
  const startedAt = new Date().toISOString();
  let running: Set<string> | undefined;
  const runsCase = (id: string) => {
    running ??= new Set(
      cases.filter((testCase) => !skipReason(testCase, session)).map((testCase) => testCase.id),
    );
    return running.has(id);
  };
  const session: Session = {
    runId: `${startedAt} ${process.pid}`,
    project,
    options,
    scenarios: selected.scenarios,
    cases,
    runsCase,
    baselines,
    knownFailures,
    results,
    workspace,
    interrupt,
    emit,
    jobs,
    cores: Cores.of(Math.min(jobs, availableParallelism())),
    order: randomOrder(options),
    abandon,
  };
  const run: RunInfo = {
    root: project.root,
    total: cases.length,
    jobs,
    startedAt,
    variant: options.variant,
    order: session.order,
    printNames: options.printNames,
    flags,
    runFlags,
  };

  try {
    emit({ type: "start", run });
    const produced = await produce(session);
    abandoned.signal.throwIfAborted();
    await assembleAll(produced.judged, session);
    const summary = await conclude({ run, selected, cases, ...produced }, session);
    emit({ type: "end", summary });
    await reported;
    abandoned.signal.throwIfAborted();
    return summary;
  } finally {
    workspace.close();
  }
}

async function assembleAll(
  judged: Map<Case, CaseResult[]>,
  { scenarios, results, workspace }: Session,
): Promise<void> {
  const inPieces = [...judged].filter(
    ([{ scenario }, caseResults]) =>
      !scenario.judgesItself &&
      caseResults.some(({ name, outputs }) => name !== "" || outputs.filter(({ tst }) => tst).length > 1),
  );
  for (const scenario of new Set(inPieces.map(([testCase]) => testCase.scenario))) {
    // No verdict rests on this file, so a full disk or another run's change must not stop the reports.
    await assembleTst(scenario, scenarios.get(scenario) ?? [], results, workspace.tempPath()).catch(
      messageOfCaseFault,
    );
  }
}
