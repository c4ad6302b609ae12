import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { Workspace } from "../exec/workspace.ts";
import type { Case } from "../project/case.ts";
import { Baselines } from "../store/baselines/baselines.ts";
import { assembleTst } from "../store/results/assemble.ts";
import type { CaseResult } from "../store/results/result.ts";
import { ResultStore } from "../store/results/store.ts";
import { conclude, type Finished } from "./conclude.ts";
import type { RunContext, SessionOptions } from "./context.ts";
import type { Reporter, RunInfo, RunSummary } from "./events.ts";
import { randomOrder, runsAlone } from "./order.ts";
import { faultOf } from "./run-case.ts";
import type { Selected } from "./select/open.ts";

/** What every way of coming by results has to work with: a run, a recheck, a merge. */
export interface Session extends Omit<RunContext, "adapterOf" | "unready" | "cache"> {
  jobs: number;
  /** A random order, with its number. */
  order?: string;
  /** Interrupts the cases, and ends the session with this error. */
  abandon: (error: unknown) => void;
}

export interface SessionRequest {
  selected: Selected;
  /** The cases that get a result. */
  cases: Case[];
  options: SessionOptions;
  report: Reporter;
  /** For the commands that reports suggest. */
  flags: string[];
}

export type Produced = Pick<Finished, "judged" | "faults" | "warnings" | "unmatched">;

/** Opens the reports, lets `produce` come by the results and announce each, then concludes. */
export async function inSession(
  { selected, cases, options, report, flags }: SessionRequest,
  produce: (session: Session) => Promise<Produced>,
): Promise<RunSummary> {
  const { project } = selected;
  const { baselines = new Baselines(project, options.variant), results = new ResultStore(project) } = options;
  const trouble = new AbortController();
  const abandon = (error: unknown) => trouble.abort(error);
  const interrupt = AbortSignal.any([trouble.signal, ...(options.signal ? [options.signal] : [])]);
  setMaxListeners(0, interrupt);
  // Reporters may take their time; each event waits for the one before.
  let reported: Promise<void> = Promise.resolve();
  const emit: Session["emit"] = (event) => {
    if (!trouble.signal.aborted) reported = reported.then(() => report(event)).catch(abandon);
  };
  const jobs = runsAlone(options) ? 1 : (options.jobs ?? availableParallelism());
  const workspace = new Workspace(project);
  const session: Session = {
    project,
    options,
    baselines,
    results,
    workspace,
    interrupt,
    emit,
    jobs,
    order: randomOrder(options),
    abandon,
  };
  const startedAt = new Date().toISOString();
  const run: RunInfo = {
    root: project.root,
    total: cases.length,
    jobs,
    startedAt,
    variant: options.variant,
    order: session.order,
    printNames: options.printNames,
    flags,
  };

  try {
    emit({ type: "start", run });
    const produced = await produce(session);
    trouble.signal.throwIfAborted();
    await assembleAll(produced.judged, session);
    const summary = await conclude({ run, selected, cases, ...produced }, session);
    emit({ type: "end", summary });
    await reported;
    trouble.signal.throwIfAborted();
    return summary;
  } finally {
    workspace.close();
  }
}

async function assembleAll(judged: Map<Case, CaseResult[]>, { results, workspace }: Session): Promise<void> {
  const inPieces = [...judged].filter(([, its]) =>
    its.some(({ name, outputs }) => name !== "" || outputs.filter(({ tst }) => tst).length > 1),
  );
  for (const scenario of new Set(inPieces.map(([it]) => it.scenario))) {
    // No verdict rests on this file, so a full disk or another run's change need not stop the reports.
    await assembleTst(scenario, results, workspace.tempPath()).catch(faultOf);
  }
}
