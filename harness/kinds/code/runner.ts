import { join } from "node:path";
import { openAdapter } from "../../exec/adapters/open.ts";
import { INTERRUPTED } from "../../exec/supervise.ts";
import type { Judgement } from "../../judge/judge.ts";
import { basisOf } from "../../judge/judge.ts";
import type { Case, Scenario } from "../../project/case.ts";
import { type DeclaredFile, declaredFiles } from "../../project/declared-files.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import { readInputFile } from "../../project/input-file.ts";
import { withSections } from "../../project/section-filter.ts";
import { DEFAULT_SEED } from "../../project/seed.ts";
import type { Timings } from "../../run/benchmarks/timings.ts";
import type { Attempt, Runner, RunnerFactory, RunnerNotes } from "../../run/runner.ts";
import { unmatchedSections } from "../../run/select/unmatched-sections.ts";
import type { Session } from "../../run/session.ts";
import { goneSections } from "../../store/baselines/prune/gone-sections.ts";
import { type CaseResult, resultOf } from "../../store/results/result.ts";
import type { Content } from "../../support/content.ts";
import { copyInto } from "../../support/files.ts";
import { applyExpectedFailures, type Leaf, wasCutShort } from "./expected-failures.ts";
import { describeNote, judgeSection, sectionResult } from "./judge-section.ts";
import type { Note } from "./protocol.ts";
import { recheckCode } from "./recheck.ts";
import { runSectionInWorker, type SectionRun } from "./section-run.ts";
import { SectionTracker } from "./tracker.ts";
import { WorkerPool } from "./worker-pool.ts";

const MOST_SECTION_RUNS = 10_000;
const TOO_MANY_SECTIONS = {
  verdict: "error",
  message: `a scenario can have at most ${MOST_SECTION_RUNS} leaf sections`,
} as const;
const SECTION_MISSED =
  "an earlier pass found this section, but not the one that was to run it; is its name the same each time?";

export const codeRunner: RunnerFactory = {
  // The workers start the engine themselves. Opening it here reports a missing engine once, before any case.
  checkEngine: openAdapter,
  open: (session, timings) => new CodeRunner(session, timings),
  recheck: recheckCode,
};

/** Runs the code scenarios of one run. */
class CodeRunner implements Runner {
  readonly #warnings: string[] = [];
  readonly #session: Session;
  readonly #workers: WorkerPool;
  readonly #timings: Timings;
  /** Read before any worker loads the file, so that a later edit always shows. */
  readonly #sources = new Map<Scenario, Buffer>();

  constructor(session: Session, timings: Timings) {
    this.#session = session;
    this.#workers = new WorkerPool(session);
    this.#timings = timings;
  }

  /** Runs a scenario's body once for each leaf, each time in a new folder. */
  async run(testCase: Case, attempt: Attempt): Promise<Judgement> {
    const { options, baselines } = this.#session;
    const { seed = DEFAULT_SEED } = options;
    const source = this.#sources.get(testCase.scenario) ?? readInputFile(testCase.scenario).bytes;
    this.#sources.set(testCase.scenario, source);
    const declared = declaredFiles(testCase);
    const basis = basisOf(await fingerprintOfFiles(testCase, source, declared), baselines);
    const files = new Map<string, Content>();
    const leaves = await this.#leaves(testCase, declared, attempt, files);
    for (const { result, engineInputs } of leaves) result.basis = { ...basis, engineInputs };
    const results = applyExpectedFailures(testCase, leaves);

    for (const result of results) result.seed ??= options.seed;
    // Another seed may lead to other sections.
    const gone =
      seed === DEFAULT_SEED && baselines.mode === "baselines"
        ? goneSections(testCase, results, await baselines.caseNames(testCase.scenario))
        : [];
    if (results[0] && gone.length > 0) results[0].gone = gone;
    return { results, files };
  }

  /** Ends the workers, and adds an `error` for each file whose longer-lived fixtures could not be torn down. */
  async finish(judged: Map<Case, CaseResult[]>): Promise<RunnerNotes> {
    await this.#workers.close();
    for (const [scenario, faults] of this.#workers.faults) {
      const last = this.#session.cases.findLast(
        (testCase) => testCase.scenario === scenario && judged.has(testCase),
      );
      if (!last) continue;
      const notes = [...new Set(faults.flatMap((fault) => describeNote(fault, this.#session.project.root)))];
      const result = { ...resultOf(last, "error", notes[0]), id: scenario.id, name: "", line: 1, notes };
      judged.get(last)?.push(result);
      this.#session.emit({ type: "caseEnd", result });
    }
    return {
      warnings: this.#warnings,
      unmatched: this.#session.interrupt.aborted ? [] : unmatchedSections(judged),
    };
  }

  close(): Promise<void> {
    return this.#workers.close();
  }

  async #leaves(testCase: Case, declared: DeclaredFile[], attempt: Attempt, files: Map<string, Content>) {
    const context = { ...this.#session, workers: this.#workers, timings: this.#timings, files };
    const tracker = new SectionTracker(testCase.sections);
    const leaves = new Map<string, Leaf>();
    const add = (leaf: Leaf) => leaves.set(leaf.result.id, leaf);
    for (let count = 1; !tracker.done; count++) {
      const workdir = attempt.makeFolder();
      for (const { path, name } of declared) copyInto(path, join(workdir, name));
      const sectionRun = await runSectionInWorker(testCase, tracker.route, workdir, context);
      const { node, kind, missed } = tracker.advance(sectionRun.events);
      const hasFaultToReport = () =>
        isBroken(sectionRun) || (hasNote(sectionRun, "fail") && wasCutShort(node, leaves.values()));
      if (kind === "case" || (kind === "probe" && hasFaultToReport())) {
        add({
          ...(await judgeSection(testCase, node, sectionRun, context)),
          engineInputs: sectionRun.engineInputs,
        });
      } else if (kind === "blocked" && !sectionRun.events.some(({ type }) => type === "skipped")) {
        this.#warnings.push(
          `${withSections(testCase.id, node.path)} ended early, so not all its sections could be searched`,
        );
      }
      for (const lost of missed)
        add({
          node: lost,
          result: sectionResult(testCase, lost, { verdict: "error", message: SECTION_MISSED }),
        });

      const { aborted } = this.#session.interrupt;
      const mustStop = aborted || count === MOST_SECTION_RUNS;
      if (!mustStop || tracker.done) continue;
      const outcome = aborted ? INTERRUPTED : TOO_MANY_SECTIONS;
      add({ node: tracker.root, result: sectionResult(testCase, tracker.root, outcome) });
      break;
    }
    return [...leaves.values()];
  }
}

/** A section run that only looked for sections must still report a crash, or an error in a teardown. */
function isBroken(sectionRun: SectionRun): boolean {
  return "verdict" in sectionRun.ending || hasNote(sectionRun, "error") || hasNote(sectionRun, "crash");
}

function hasNote({ events }: SectionRun, level: Note["level"]): boolean {
  return events.some((event) => event.type === "note" && event.note.level === level);
}
