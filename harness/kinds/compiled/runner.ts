import { dirname, join } from "node:path";
import type { Stream } from "../../exec/supervise.ts";
import { tailOf } from "../../exec/tail.ts";
import { discard } from "../../exec/workspace.ts";
import { basisOf, type Judgement } from "../../judge/judge.ts";
import type { Case, Scenario } from "../../project/case.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import { selects } from "../../project/section-filter.ts";
import type { Attempt, Runner, RunnerFactory, RunnerNotes } from "../../run/runner.ts";
import { unmatchedSections } from "../../run/select/unmatched-sections.ts";
import { isMeasuring, type Session } from "../../run/session.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { ownerOf } from "../../store/results/store.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { type Content, copyOf } from "../../support/content.ts";
import { copyInto } from "../../support/files.ts";
import { folderAt } from "../../support/temp-folder.ts";
import { runBatch } from "./batch.ts";
import type { Framework } from "./framework.ts";
import { fingerprinter } from "./kind.ts";
import { type Batch, type CompiledCase, launch, programCommand, testOf } from "./launch.ts";
import { type Outcome, outcomeAlone } from "./proof.ts";
import { type ResultContext, resultsOf } from "./results.ts";
import { sourceFinder } from "./sources.ts";

export function compiledRunner(framework: Framework): RunnerFactory {
  // Each program has just listed its tests, so it is there.
  return { checkEngine() {}, open: (session) => new CompiledRunner(framework, session) };
}

/** A batch that is to run when its first case is asked for. */
interface Expected {
  cases: CompiledCase[];
  outcomes?: Promise<Map<CompiledCase, Outcome>>;
}

class CompiledRunner implements Runner {
  readonly #framework: Framework;
  readonly #session: Session;
  readonly #expected = new Map<Case, Expected>();
  readonly #contexts = new Map<Scenario, ResultContext>();
  readonly #fingerprintOf = fingerprinter();
  readonly #faults: string[] = [];

  constructor(framework: Framework, session: Session) {
    this.#framework = framework;
    this.#session = session;
  }

  batchKey(testCase: Case): string | undefined {
    const { isolate, verbose, printNames, order, wrapper } = this.#session.options;
    // These must see each case start, or decide when it does.
    if (isolate === "process" || verbose || printNames || order) return undefined;
    const { idleTimeout, maxCpu, maxMemory } = testCase.settings;
    // These are about a whole process.
    if (idleTimeout || maxCpu || maxMemory || isMeasuring(this.#session.options)) return undefined;
    const { tags, hidden, xfail, mayfail, ...shared } = testCase.settings;
    // An excused failure would hide any other reason for the exit code.
    if (xfail || mayfail || testOf(testCase as CompiledCase).selector) return undefined;
    const key = JSON.stringify([testCase.scenario.id, shared, wrapper, testCase.sections]);
    return key.includes("{id}") ? undefined : key;
  }

  expectBatch(cases: Case[]): void {
    const expected = { cases: cases as CompiledCase[] };
    for (const testCase of cases) this.#expected.set(testCase, expected);
  }

  async run(given: Case, attempt: Attempt): Promise<Judgement> {
    const testCase = given as CompiledCase;
    const basis = basisOf(this.#fingerprintOf(testCase), this.#session.baselines);
    const context = this.#contextOf(testCase.scenario);
    const sections = this.#sectionsToAskFor(testCase);
    const runAlone = async (path: string[]) =>
      outcomeAlone(testCase, await this.#launch([testCase], path, () => attempt.makeFolder()));

    let outcome = (await this.#fromBatch(testCase, sections)) ?? (await runAlone(sections));
    let results = resultsOf(testCase, outcome, context);
    // Our selection reaches deeper than the framework's, and only a whole test can show that it fails as it must.
    const isMet = results.some((result) => selects(testCase.sections, result.sections));
    if (sections.length > 0 && !outcome.fault && (!isMet || outcome.test?.failing === "must")) {
      outcome = await runAlone([]);
      results = resultsOf(testCase, outcome, context);
    }

    const { seed } = this.#session.options;
    const usage = outcome.wasAlone ? outcome.launched.usage : undefined;
    for (const result of results) Object.assign(result, { basis, seed }, usage);
    const failed = results.filter(({ verdict }) => VERDICTS[verdict].fails && verdict !== "notrun");
    for (const result of failed)
      result.programCommand = programCommand(testCase, result.sections ?? [], this.#framework, this.#session);
    this.#passOn(testCase, outcome);
    return { results, files: failed.length > 0 ? this.#keepOutput(testCase, outcome, failed) : new Map() };
  }

  async finish(judged: Map<Case, CaseResult[]>): Promise<RunnerNotes> {
    return { warnings: [], unmatched: unmatchedSections(judged), faults: this.#faults };
  }

  async close(): Promise<void> {}

  /** A case is taken from its batch once. Any later attempt runs alone. */
  async #fromBatch(testCase: CompiledCase, sections: string[]): Promise<Outcome | undefined> {
    const expected = this.#expected.get(testCase);
    if (!expected) return undefined;
    this.#expected.delete(testCase);
    expected.outcomes ??= runBatch(expected.cases, {
      onFault: (message) => this.#faults.push(message),
      launch: (batch) => {
        const folder = this.#session.workspace.tempPath();
        return this.#launch(batch, sections, () => folderAt(folder)).finally(() => discard(folder));
      },
    });
    return (await expected.outcomes).get(testCase);
  }

  async #launch(batch: Batch, sections: string[], makeFolder: () => string) {
    const [first] = batch;
    const inPlace = first.settings.workdir === "scenario";
    const workdir = inPlace ? dirname(first.scenario.path) : makeFolder();
    for (const { path, name } of inPlace ? [] : declaredFiles(first)) copyInto(path, join(workdir, name));
    return launch(batch, sections, workdir, this.#framework, this.#session);
  }

  /** The one path that the selection seems to name, so that the program can leave the other sections out. */
  #sectionsToAskFor({ sections: { names, patterns = [] } = {} }: CompiledCase): string[] {
    if (this.#framework.runsTestsWhole) return [];
    if (!names) return patterns;
    return names.length === 1 && patterns.length === 0 ? (names[0]?.split("/") ?? []) : [];
  }

  #contextOf(scenario: Scenario): ResultContext {
    let context = this.#contexts.get(scenario);
    if (!context) {
      const names = new Set(this.#session.scenarios.get(scenario)?.map(({ name }) => name));
      context = { sourceOf: sourceFinder(scenario), isCaseName: (name) => names.has(name) };
      this.#contexts.set(scenario, context);
    }
    return context;
  }

  /** Catch2 keeps what a test prints through `cout` and `cerr` for its report, so `--verbose` has not seen it. */
  #passOn({ id }: Case, { test, launched }: Outcome): void {
    if (!this.#session.options.verbose || launched.printsLive) return;
    for (const stream of STREAMS) {
      const text = test?.printed?.[stream];
      if (text) this.#session.emit({ type: "output", id, stream, text: `${text}\n` });
    }
  }

  /** Stores what a failed case printed, and quotes its end. Of a batch's output, only that before a crash is its own. */
  #keepOutput(testCase: Case, outcome: Outcome, failed: CaseResult[]): Judgement["files"] {
    const { results: store, workspace } = this.#session;
    const files: Judgement["files"] = new Map();
    for (const stream of STREAMS) {
      const own = outcome.test?.printed?.[stream];
      let content: Content | undefined = own?.trim() ? { bytes: Buffer.from(own) } : undefined;
      const isTold = outcome.launched.printsLive && own !== undefined && !outcome.fault;
      if (!content && !isTold && (outcome.wasAlone || outcome.fault))
        content = copyOf(outcome.launched.streams[stream], workspace.tempPath());
      const text = content ? tailOf(content) : "";
      if (!content || text === "") continue;
      const path = store.pathOf(ownerOf(testCase), stream);
      files.set(path, content);
      const tail = { stream, text, file: store.shown(path) };
      for (const result of failed) result[result.tail ? "stdoutTail" : "tail"] = tail;
    }
    return files;
  }
}

/** The likelier to explain a failure comes first. */
const STREAMS: Stream[] = ["stderr", "stdout"];
