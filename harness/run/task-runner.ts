import { basename } from "node:path";
import { INTERRUPTED } from "../exec/supervise.ts";
import { obstacleIn } from "../judge/between/other-case.ts";
import type { Judgement } from "../judge/judge.ts";
import { unexcused, withKnownFailure } from "../judge/known/known-failures.ts";
import { type Case, casesReadBy } from "../project/case.ts";
import type { Suite } from "../project/config/project.ts";
import { type CaseResult, resultOf, STOPPED_BY_BAIL } from "../store/results/result.ts";
import { ownerOf } from "../store/results/store.ts";
import { VERDICTS, type Verdict } from "../store/results/verdicts.ts";
import { messageOfCaseFault } from "../support/errors.ts";
import { timeCase } from "./benchmarks/time-case.ts";
import type { Timings } from "./benchmarks/timings.ts";
import type { RunCache } from "./cache/run-cache.ts";
import { casesBefore, hashOfEarlier } from "./earlier-cases.ts";
import { noteGrowth } from "./growth.ts";
import { KeptInputs } from "./kept-inputs.ts";
import type { Plan, Task } from "./plan.ts";
import { dependsOnSkipped, skipReason } from "./requirements.ts";
import { afterRetries } from "./retries.ts";
import type { Runner } from "./runner.ts";
import { isMeasuring, type Session } from "./session.ts";
import { cannotRunAgain, TaskFolder } from "./task-folder.ts";

/** The verdict of a case that does not run, and why. */
type Obstacle = Pick<CaseResult, "verdict" | "message" | "stoppedBy">;

const fails = ({ verdict }: CaseResult) => VERDICTS[verdict].fails;

export interface TaskServices {
  runnerOf: (testCase: Case) => Runner;
  cache?: RunCache;
  timings: Timings;
  /** Why a suite's set-up failed. */
  failedSetups: Map<Suite, string>;
}

/** Takes each case of a task to its verdict: decides whether it runs and how often, then stores and reports it. */
export class TaskRunner {
  readonly judged = new Map<Case, CaseResult[]>();
  readonly warnings: string[] = [];
  readonly #plan: Plan;
  readonly #session: Session;
  readonly #services: TaskServices;
  readonly #awaited: Set<Task>;
  /** The folders of finished tasks whose files others need. */
  readonly #handedOn = new Map<Task, string>();
  readonly #keptInputs: KeptInputs;
  #failures = 0;

  constructor(plan: Plan, session: Session, services: TaskServices) {
    this.#services = services;
    this.#plan = plan;
    this.#session = session;
    this.#awaited = new Set(plan.tasks.flatMap((task) => task.startsFrom));
    this.#keptInputs = new KeptInputs(session.workspace);
  }

  async run(task: Task): Promise<void> {
    const { workspace, results, knownFailures, project } = this.#session;
    const handedOn = task.startsFrom.flatMap((earlier) => this.#handedOn.get(earlier) ?? []);
    const folder = new TaskFolder(task, workspace, handedOn);

    // Later cases need this folder's files, so it cannot move to the results, and a cache hit would leave it empty.
    const folderIsNeeded = folder.isShared || this.#awaited.has(task);
    const cache = folderIsNeeded || task.startsFrom.length > 0 ? undefined : this.#services.cache;
    for (const [index, testCase] of task.cases.entries()) {
      const judgement = await this.#judge(testCase, folder, cache);
      judgement.results = judgement.results.map((result) => withKnownFailure(result, knownFailures, project));
      const earlier = hashOfEarlier(casesBefore(task, index), (other) => this.judged.get(other) ?? []);
      if (earlier) for (const result of judgement.results) result.earlier = earlier;
      const failures = judgement.results.filter(
        (result) => fails(result) && !["new", "notrun"].includes(result.verdict),
      );
      // Each section has a folder of its own, which its runner keeps.
      const ranInFolder = testCase.settings.workdir !== "scenario" && !testCase.scenario.hasSections;
      if (folder.path && failures.length > 0 && ranInFolder && !folderIsNeeded) {
        const kept = results.pathOf(ownerOf(testCase), "work");
        judgement.files.set(kept, { path: folder.path });
        for (const result of failures) result.folder = results.shown(kept);
      }
      noteGrowth(testCase, judgement.results, this.#session);
      for (const result of failures) {
        const kept = judgement.files.get(results.pathOf(result, "work"));
        if (kept && "path" in kept) await this.#keptInputs.share(testCase, kept.path);
      }
      this.#finish(testCase, judgement);
    }
    const { path: workdir } = folder;
    if (workdir && this.#awaited.has(task)) this.#handedOn.set(task, workdir);
    else if (workdir) workspace.takeBack(workdir, basename(task.cases[0]?.scenario.path ?? ""));
  }

  async #judge(testCase: Case, folder: TaskFolder, cache?: RunCache): Promise<Judgement> {
    const withoutRunning = (outcome: Obstacle): Judgement => ({
      results: [{ ...resultOf(testCase, outcome.verdict), ...outcome }],
      files: new Map(),
    });
    const obstacle = this.#obstacleTo(testCase);
    if (obstacle) return withoutRunning(obstacle);
    this.#session.emit({ type: "caseStart", id: testCase.id });
    const runner = this.#services.runnerOf(testCase);
    const run = () => runner.run(testCase, { makeFolder: () => folder.make(), cache });
    const asError = (error: unknown) =>
      withoutRunning({ verdict: "error", message: messageOfCaseFault(error) });
    const isTimed =
      isMeasuring(this.#session.options) && !testCase.scenario.hasSections && !testCase.convergence;
    const mayRunAgain = this.#mayRunAgain(testCase);
    if (!mayRunAgain && !isTimed) return run().catch(asError);
    const attempts = folder.attempts();
    const once = async () => {
      attempts.startAttempt();
      return run();
    };
    const attempt = () =>
      (isTimed ? timeCase(testCase, once, this.#services.timings) : once()).catch(asError);
    return (mayRunAgain ? this.#attempts(attempt) : attempt()).finally(() => attempts.close());
  }

  #mayRunAgain(testCase: Case): boolean {
    const { retries = 0, repeat = 1 } = this.#session.options;
    if (retries === 0 && repeat === 1) return false;
    if (!cannotRunAgain(testCase)) return true;
    this.warnings.push(
      `--retries and --repeat do not apply to ${testCase.scenario.id}: it carries on with other cases' files in its scenario's folder`,
    );
    return false;
  }

  #obstacleTo(testCase: Case): Obstacle | undefined {
    const { interrupt, options } = this.#session;
    const skip = skipReason(testCase, this.#session);
    if (skip) return { verdict: "skip", message: skip };
    if (interrupt.aborted) return INTERRUPTED;
    const failedSetup = this.#services.failedSetups.get(testCase.scenario.suite);
    if (failedSetup) return { verdict: "error", message: failedSetup };
    const needs = this.#plan.needs.get(testCase) ?? [];
    for (const { id, verdict } of this.#resultsOf(needs)) {
      if (verdict === "skip") return { verdict: "skip", message: dependsOnSkipped(id) };
      if (this.#isFailure(verdict) && verdict !== "new") {
        return { verdict: "notrun", message: `depends on ${id}, whose verdict is ${verdict}` };
      }
    }
    const unreadable = obstacleIn(this.#resultsOf(casesReadBy(testCase)));
    if (unreadable) return unreadable;
    if (options.bail && this.#failures >= options.bail)
      return { verdict: "notrun", message: `${STOPPED_BY_BAIL} ${options.bail}` };
    return undefined;
  }

  /** A case that is known to crash leaves no files for others, any more than one that crashes today. */
  #resultsOf(cases: Case[]): CaseResult[] {
    const results = cases.flatMap((testCase) => this.judged.get(testCase) ?? []);
    return results.map((result) =>
      result.verdict === "xfail" && result.outputs.length > 0 ? result : unexcused(result),
    );
  }

  /** Under `--update`, `diff` and `new` are about to be accepted, so they stop no other case. */
  #isFailure(verdict: Verdict): boolean {
    return (
      VERDICTS[verdict].fails && !(this.#session.options.update && (verdict === "diff" || verdict === "new"))
    );
  }

  async #attempts(attempt: () => Promise<Judgement>): Promise<Judgement> {
    const { repeat = 1 } = this.#session.options;
    let flaky: Judgement | undefined;
    for (let round = 1; ; round++) {
      const judgement = await this.#withRetries(attempt);
      if (judgement.results.some(fails)) {
        for (const result of repeat > 1 ? judgement.results.filter(fails) : []) {
          result.message += ` (in run ${round} of ${repeat})`;
        }
        return judgement;
      }
      if (judgement.results.some(({ verdict }) => verdict === "flaky")) flaky = judgement;
      if (round >= repeat) return flaky ?? judgement;
    }
  }

  async #withRetries(attempt: () => Promise<Judgement>): Promise<Judgement> {
    const { retries = 0 } = this.#session.options;
    const failed = new Map<string, CaseResult>();
    for (let retry = 0; ; retry++) {
      const judgement = await attempt();
      const worthRetrying = judgement.results.filter(
        (result) => fails(result) && !["new", "notrun", "xpass"].includes(result.verdict),
      );
      for (const result of worthRetrying) failed.set(result.id, result);
      if (worthRetrying.length > 0 && retry < retries) continue;
      return { ...judgement, results: afterRetries(judgement.results, [...failed.values()], retry) };
    }
  }

  #finish(testCase: Case, { results, files, run }: Judgement): void {
    const { workspace, emit, results: store } = this.#session;
    let final = results;
    try {
      store.save(testCase, results, files, workspace.tempPath(), run);
    } catch (error) {
      final = [resultOf(testCase, "error", `cannot store the result: ${messageOfCaseFault(error)}`)];
    }
    this.judged.set(testCase, final);
    for (const result of final) {
      if (this.#isFailure(result.verdict) && result.verdict !== "notrun") this.#failures++;
      emit({ type: "caseEnd", result });
    }
  }
}
