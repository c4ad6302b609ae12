import { accept } from "../judge/accept/accept.ts";
import { uncheckedOutputs } from "../judge/between/unchecked.ts";
import { uncheckedLimits } from "../judge/limits.ts";
import { unusedRules } from "../judge/unused-rules.ts";
import { unusedSettings } from "../judge/unused-settings.ts";
import { allCases, type Case } from "../project/case.ts";
import { clearLeftovers } from "../store/baselines/leftovers.ts";
import { findOrphans } from "../store/baselines/prune/orphans.ts";
import { type CaseResult, canBeAccepted } from "../store/results/result.ts";
import { countVerdicts, VERDICTS } from "../store/results/verdicts.ts";
import { EXIT } from "../support/exit-codes.ts";
import { causesOf } from "./causes.ts";
import type { RunInfo, RunSummary } from "./events.ts";
import { growthWarnings } from "./growth.ts";
import type { Selected } from "./select/open.ts";
import { selectionFor } from "./selection-for.ts";
import type { Session } from "./session.ts";

export interface Finished {
  run: RunInfo;
  selected: Selected;
  /** The selected cases and those that they pulled in, each with its results. */
  cases: Case[];
  judged: Map<Case, CaseResult[]>;
  /** What went wrong outside any case. Each fails the run. */
  faults: string[];
  warnings: string[];
  /** A message for each section that the selection named and no run met. Even one makes the run unusable. */
  unmatched?: string[];
}

export const NOTHING_RAN = "nothing ran: every selected case was skipped";

type ConcludingSession = Pick<Session, "options" | "baselines" | "results" | "interrupt">;

/** What follows the last case: accepting under `--update`, the checks on the run as a whole, and the exit code. */
export async function conclude(
  { run, selected, judged, ...rest }: Finished,
  session: ConcludingSession,
): Promise<RunSummary> {
  const cases = rest.cases.flatMap((testCase) => judged.get(testCase) ?? []);
  const interrupted = session.interrupt.aborted;
  const { unmatched = [] } = rest;
  const unused = unusedSettings(judged, allCases(selected.scenarios));
  const unchecked = uncheckedOutputs(judged);
  // A shard has said these already.
  const faults = [...rest.faults, ...unchecked.faults.filter((fault) => !rest.faults.includes(fault))];
  const warnings = [
    ...new Set([...(selected.warnings ?? []), ...rest.warnings, ...unused, ...unchecked.warnings]),
    ...unusedRules(judged),
    ...uncheckedLimits(judged),
    ...growthWarnings(cases),
    ...unmatched,
  ];
  const accepted = new Set<string>();
  if (session.options.update === true && !interrupted) {
    const proposals = selected.cases.flatMap((testCase) =>
      (judged.get(testCase) ?? []).map((result) => ({ testCase, result })),
    );
    const { project, scenarios } = selected;
    const stores = { project, baselines: session.baselines, store: session.results, selected };
    await clearLeftovers(project, scenarios);
    for (const { id, outcome, note } of await accept(proposals, stores, { force: session.options.force })) {
      if (outcome === "accepted") accepted.add(id);
      if (note) warnings.push(outcome === "refused" ? `${id} was not accepted: ${note}` : `${id}: ${note}`);
    }
  }
  const ranEverything = !selected.filtered && !interrupted && session.baselines.mode === "baselines";
  const found = ranEverything ? await findOrphans(selected.project, selected.scenarios) : [];
  const orphans = found.map((orphan) => ({ file: orphan.baselineFile.file, case: orphan.case }));
  const failures = cases.filter(({ id, verdict }) => VERDICTS[verdict].fails && !accepted.has(id));
  const waiting = failures.filter(canBeAccepted).map(({ id }) => id);
  // A bare `accept` would also take what earlier runs left of the other cases, unseen.
  const acceptSelection =
    selected.filtered && waiting.length > 1
      ? selectionFor(waiting, selected.scenarios, session.results)
      : undefined;

  let exitCode: number = EXIT.ok;
  if (interrupted) exitCode = EXIT.interrupted;
  else if (unmatched.length > 0) exitCode = EXIT.unusable;
  else if (failures.length > 0 || orphans.length > 0 || faults.length > 0) exitCode = EXIT.failed;
  else if (!session.options.othersRun && cases.every(({ verdict }) => verdict === "skip")) {
    exitCode = EXIT.unusable;
    warnings.push(NOTHING_RAN);
  }
  const durationMs = Date.now() - Date.parse(run.startedAt);
  const counts = countVerdicts(cases);
  return {
    run,
    cases,
    counts,
    durationMs,
    orphans,
    faults,
    warnings,
    accepted: [...accepted],
    causes: causesOf(failures, selected.scenarios, session.results),
    acceptSelection,
    interrupted,
    exitCode,
  };
}
