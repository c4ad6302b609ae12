import { INTERRUPTED } from "../exec/supervise.ts";
import { withKnownFailure } from "../judge/known/known-failures.ts";
import { type Case, casesReadBy } from "../project/case.ts";
import { currentFingerprint } from "../project/fingerprint.ts";
import { type CaseResult, resultOf } from "../store/results/result.ts";
import { ResultStore } from "../store/results/store.ts";
import { VERDICTS } from "../store/results/verdicts.ts";
import { CaseError, InputError, messageOfCaseFault } from "../support/errors.ts";
import { outdatedByEarlier } from "./earlier-cases.ts";
import type { Reporter, RunSummary } from "./events.ts";
import { inSession } from "./in-session.ts";
import { plan, type Task } from "./plan.ts";
import { dependsOnSkipped, skipReason } from "./requirements.ts";
import { runners } from "./runner.ts";
import { schedule } from "./schedule.ts";
import type { Selected } from "./select/open.ts";
import type { Session, SessionOptions } from "./session.ts";

/** Judges the stored outputs again under today's filters, tolerances and baselines. No engine runs. */
export async function recheck(
  selected: Selected,
  options: SessionOptions,
  report: Reporter,
  flags: string[],
): Promise<RunSummary> {
  const { cases, project } = selected;
  const store = options.results ?? new ResultStore(project);
  if (!cases.some((testCase) => store.read(testCase).length > 0)) {
    throw new InputError('the selected cases have no results; "basecheck run" makes them');
  }
  return inSession({ selected, cases, options, report, flags }, async (session) => {
    const judged = new Map<Case, CaseResult[]>();
    const work = plan(cases, selected.scenarios);
    const outdated = await outdatedByEarlier(work, session);
    const wanted = new Set(cases);
    const recheckTask = async (task: Task) => {
      for (const testCase of task.cases.filter((candidate) => wanted.has(candidate))) {
        const needs = (work.needs.get(testCase) ?? []).flatMap((needed) => judged.get(needed) ?? []);
        const results = await recheckCase(testCase, needs, outdated, session).then(
          (plain) => withKnownFailures(testCase, plain, session),
          (error: unknown) =>
            knownAgain(testCase, session) ?? [resultOf(testCase, "notrun", messageOfCaseFault(error))],
        );
        judged.set(testCase, results);
        for (const result of results) session.emit({ type: "caseEnd", result });
      }
    };
    // Locks hold here too, as an output's own commands may need them.
    await schedule(work.tasks, session.jobs, (task) => session.cores.using(1, () => recheckTask(task)));
    return { judged, faults: [], warnings: [] };
  });
}

async function recheckCase(
  testCase: Case,
  needs: CaseResult[],
  outdated: Set<Case>,
  session: Session,
): Promise<CaseResult[]> {
  if (session.interrupt.aborted) throw new CaseError(INTERRUPTED.message);
  // A case that did not run has no output to be outdated, and its kind says why.
  const hasRun = () => testCase.convergence ?? session.results.read(testCase).some(({ basis }) => basis);
  const skipped = needs.find(({ verdict }) => verdict === "skip");
  if (skipped && !hasRun()) return [resultOf(testCase, "skip", dependsOnSkipped(skipped.id))];
  if (outdated.has(testCase) && !testCase.settings.skip && hasRun())
    throw new CaseError(
      `a case whose ${casesReadBy(testCase).length > 0 ? "outputs it reads" : "files it starts with"} has changed; run it again`,
    );
  const factory = await runners.load(testCase.scenario.kind);
  return factory.recheck ? factory.recheck(testCase, session) : lastVerdicts(testCase, session);
}

function withKnownFailures(testCase: Case, plain: CaseResult[], session: Session): CaseResult[] {
  const results = plain.map((result) => withKnownFailure(result, session.knownFailures, session.project));
  const hasRun = plain.some(({ basis }) => basis);
  if (hasRun && [...plain, ...results].some(({ actual }) => actual))
    session.results.revise(testCase, results, session.workspace.tempPath());
  return results;
}

/** A case that is known not to start has no output to judge, and so stays as it was. */
function knownAgain(testCase: Case, session: Session): CaseResult[] | undefined {
  const results = withKnownFailures(
    testCase,
    session.results.read(testCase).filter(({ basis }) => !basis),
    session,
  );
  return results.length > 0 && results.every(({ verdict }) => verdict === "xfail") ? results : undefined;
}

async function lastVerdicts(testCase: Case, session: Session): Promise<CaseResult[]> {
  const results = session.results.read(testCase);
  const skip = skipReason(testCase, session);
  if (skip && (testCase.settings.skip || !results.some(({ basis }) => basis)))
    return [resultOf(testCase, "skip", skip)];
  if (results.length === 0) throw new CaseError("it has no stored result; run it");
  const now = await currentFingerprint(testCase);
  const stands = ({ basis, verdict }: CaseResult) =>
    basis
      ? (["scenario", "settings", "inputs"] as const).every((key) => basis[key] === now[key])
      : VERDICTS[verdict].fails;
  if (!results.every(stands)) throw new CaseError("the test or its settings have changed; run it again");
  return results;
}
