import { withProgram } from "../../exec/adapters/open.ts";
import { wrongExit } from "../../judge/checks.ts";
import type { Execution } from "../../judge/execution.ts";
import { isWithinLimits } from "../../judge/limits.ts";
import type { Case } from "../../project/case.ts";
import type { Suite } from "../../project/config/project.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import type { Fingerprint } from "../../project/fingerprint.ts";
import { hashOfData } from "../../support/content.ts";
import { messageOfCaseFault } from "../../support/errors.ts";
import { isMeasuring, type Session } from "../session.ts";
import { FileStates, type FilesState } from "./file-states.ts";
import { engineFiles, filesAt, namedPaths, ownBuild, Uncacheable, wordsOf } from "./ingredients.ts";
import { OutputCache } from "./output-cache.ts";
import { RecentAnswers } from "./recent-answers.ts";
import { ScriptImports } from "./script-imports.ts";

type CacheSession = Pick<Session, "project" | "options" | "workspace">;

export interface CacheRequest {
  testCase: Case;
  fingerprint: Fingerprint;
  /** The input as the engine would get it. */
  engineInput: () => Buffer;
}

/** Decides what may come from the cache in one run. A stale hit is a false pass, so in doubt the engine runs. */
export class RunCache {
  readonly #session: CacheSession;
  readonly #outputs: OutputCache;
  readonly #files = new FileStates();
  readonly #recent = new RecentAnswers();
  readonly #ownBuild = ownBuild();
  readonly #openedAt = Date.now();
  readonly #imports: ScriptImports;
  /** Why a suite, or a part of it, is not cached. */
  readonly #obstacles = new Map<Suite, string>();
  #wasConsulted = false;

  constructor(session: CacheSession) {
    this.#session = session;
    this.#imports = new ScriptImports(session.project.root);
    this.#outputs = new OutputCache(session.project, () => session.workspace.tempPath());
  }

  /** The case's output from the cache, or else from `runEngine`. */
  async through(request: CacheRequest, runEngine: () => Promise<Execution>): Promise<Execution> {
    const run = () => runEngine().finally(() => this.#recent.forget());
    const { testCase } = request;
    const before = (await this.#mayCache(request)) && (await this.#statesOf(testCase, { fresh: false }));
    if (!before) return run();
    this.#wasConsulted = true;
    const key = await this.#keyOf(request, before);
    const hit = await this.#outputs.get(key);
    // A busy machine may have pushed it over a limit, so that verdict must come from a run.
    if (hit && isWithinLimits(hit.usage, testCase.settings)) return hit;
    const execution = await run();
    // A wrong exit code or a missing file may be the machine's fault, as when no licence was free.
    const { ending, missing } = execution;
    const clean = "code" in ending && !wrongExit(ending, testCase.settings) && missing.length === 0;
    if (clean && (await this.#isUntouched(testCase, before))) await this.#outputs.put(key, execution);
    return execution;
  }

  /** Returns the warnings for the run's report. */
  close(): string[] {
    this.#outputs.trim();
    const warnings = [...this.#obstacles].map(([{ name }, why]) => `suite "${name}" is not cached: ${why}`);
    if (this.#wasConsulted || warnings.length > 0) return warnings;
    const { retries, repeat } = this.#session.options;
    let why = "none of these cases can be cached";
    if (retries || repeat) why = "--retries and --repeat run every case";
    else if (isMeasuring(this.#session.options)) why = "a case must run to be timed";
    return [`--cache has no effect: ${why}`];
  }

  async #mayCache({ testCase: { settings, scenario }, engineInput }: CacheRequest): Promise<boolean> {
    const { retries, repeat, program } = this.#session.options;
    if (isMeasuring(this.#session.options)) return false;
    // A retry or a repeat must really run. In the scenario's own folder, the engine may read undeclared files.
    if (retries || repeat || settings.workdir === "scenario" || scenario.readsUndeclaredFiles) return false;
    const { engine } = withProgram(scenario.suite, program);
    if (engine === "study") {
      const { isSelfContained } = await import("../../../engine/index.ts");
      return isSelfContained(String(engineInput()));
    }
    if (!engine.files) {
      this.#obstacles.set(scenario.suite, "list what its engine is made of in engine.files, or give []");
      return false;
    }
    // `engine.files` lists the parts of our own build, and says nothing of where another build has them.
    return program === undefined || engine.files.length === 0;
  }

  async #keyOf({ testCase, fingerprint, engineInput }: CacheRequest, states: FilesState[]): Promise<string> {
    const { options, project } = this.#session;
    const { timeout, idleTimeout, maxOutput, exitCode } = testCase.settings;
    const engine = this.#engineOf(testCase);
    const variables = engine === "study" ? [] : (engine.variables ?? []);
    return hashOfData(
      JSON.stringify([
        [await this.#ownBuild, !isCommand(engine) && process.version],
        [testCase.id, project.root, fingerprint.scenario, fingerprint.inputs, hashOfData(engineInput())],
        [wordsOf(testCase, engine, options), variables.map((name) => process.env[name])],
        [timeout, idleTimeout, maxOutput, exitCode, options.seed],
        testCase.outputs.map(({ name, glob }) => [name, glob]),
        states.map(({ content }) => content),
      ]),
    );
  }

  /** The state of the engine's files, and then of the others that go into the case. Nothing where we cannot tell. */
  async #statesOf(testCase: Case, reading: { fresh: boolean }): Promise<FilesState[] | undefined> {
    const { suite } = testCase.scenario;
    const engine = this.#engineOf(testCase);
    try {
      const named = namedPaths(testCase, wordsOf(testCase, engine, this.#session.options), this.#recent);
      const paths = new Set([...named, ...(await this.#imports.of(named))]);
      return await Promise.all([
        this.#files.of(suite, () => engineFiles(suite), reading),
        this.#files.of(testCase, () => declaredFiles(testCase).map(({ path }) => path), reading),
        ...[...paths].map((path) => this.#files.of(path, () => filesAt(path), reading)),
      ]);
    } catch (error) {
      this.#obstacles.set(suite, error instanceof Uncacheable ? error.message : messageOfCaseFault(error));
      return undefined;
    }
  }

  /** Whether the engine ran with the very files that went into the key. */
  async #isUntouched(testCase: Case, before: FilesState[]): Promise<boolean> {
    // In the middle of a build, some of the engine's files may be gone.
    const after = await this.#statesOf(testCase, { fresh: true }).catch(() => undefined);
    if (JSON.stringify(after) !== JSON.stringify(before)) return false;
    // A process that loaded a module for an earlier case still has it as it was then.
    return isCommand(this.#engineOf(testCase)) || before.every(({ changedAt }) => changedAt < this.#openedAt);
  }

  #engineOf({ scenario }: Case): Suite["engine"] {
    return withProgram(scenario.suite, this.#session.options.program).engine;
  }
}

const isCommand = (engine: Suite["engine"]): boolean => engine !== "study" && "command" in engine;
