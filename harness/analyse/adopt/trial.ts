// Runs drafts of the config through the ordinary runner, with all that is written kept in a scratch folder.

import { cpSync, existsSync } from "node:fs";
import { basename, dirname, join, parse, relative, resolve } from "node:path";
import type { Case } from "../../project/case.ts";
import { createProject, STATE_FOLDER } from "../../project/config/project.ts";
import { isStream } from "../../project/outputs.ts";
import { NoBaselines } from "../../run/against.ts";
import type { Reporter } from "../../run/events.ts";
import { recheck } from "../../run/recheck.ts";
import { runSelected } from "../../run/run.ts";
import { type Selected, selectIn } from "../../run/select/open.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { ownerOf, ResultStore } from "../../store/results/store.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-codes.ts";
import { staysInside } from "../../support/files.ts";
import { TOOL_FOLDERS } from "../../support/find-files.ts";
import { isLink, realPath } from "../../support/links.ts";
import { type Guess, suiteOf } from "./draft.ts";
import { Originals } from "./originals.ts";

export interface TrialOptions {
  /** The seconds that all runs of the engine may take together. */
  budget: number;
  jobs?: number;
  signal: AbortSignal;
  progress: (line: string) => void;
}

/** A case may take this share of the budget. */
const SHARE_OF_A_CASE = 1 / 8;
const PROGRESS_MS = 5000;

export class Trial {
  readonly folder: string;
  /** That folder, or the copy of it in which the cases run. */
  root: string;
  readonly options: TrialOptions;
  readonly originals: Originals;
  readonly #copied = new Set<string>();
  readonly #scratch: string;
  #spentMs = 0;
  #stores = 0;

  constructor(folder: string, scratch: string, options: TrialOptions) {
    this.root = this.folder = folder;
    this.#scratch = scratch;
    this.options = options;
    this.originals = new Originals(folder, join(scratch, "originals"));
  }

  get secondsPerCase(): number {
    return this.options.budget * SHARE_OF_A_CASE;
  }

  get secondsLeft(): number {
    return Math.max(0, this.options.budget - this.#spentMs / 1000);
  }

  /** Cases that run where they lie would write among the user's files, so they get a copy, with these paths outside it. */
  moveToCopy(outside: string[]): void {
    const copyOf = (path: string) => join(this.#scratch, "copy", path.slice(parse(path).root.length));
    for (const path of [".", ...outside].map((name) => resolve(this.folder, name))) {
      if (this.#copied.has(path)) continue;
      this.#copied.add(path);
      try {
        cpSync(path, copyOf(path), { recursive: true, dereference: true, force: false, filter: isCopied });
      } catch (error) {
        throw new InputError(`cannot copy it for the trial: ${causeOf(error)}`, { file: path });
      }
    }
    this.root = copyOf(this.folder);
  }

  async open(guesses: Guess[]): Promise<Selected> {
    const config = { suites: [suiteOf(guesses)] };
    const project = await createProject(this.root, config, () => ({ file: "init --adopt" }));
    const state = join(this.#scratch, STATE_FOLDER);
    return { ...(await selectIn({ ...project, state }, {}, this.root)), filtered: true };
  }

  /** Runs the cases in their order until `seconds` are over, and keeps their raw outputs. */
  async run(selected: Selected, seconds: number, title?: string): Promise<Round> {
    const { project, cases } = selected;
    const { jobs, signal, progress } = this.options;
    const store = new ResultStore(project, join(project.state, `round-${++this.#stores}`));
    const started = performance.now();
    let done = 0;
    const count: Reporter = ({ type }) => void (done += Number(type === "caseEnd"));
    const tell = () => progress(`${title}: ${done} of ${cases.length}`);
    const ticker = title ? setInterval(tell, PROGRESS_MS) : undefined;
    const end = AbortSignal.timeout(Math.ceil(seconds * 1000));
    try {
      const options = {
        jobs,
        results: store,
        baselines: new NoBaselines(),
        signal: AbortSignal.any([signal, end]),
      };
      const summary = await runSelected(selected, options, count);
      this.#checkInterrupt();
      return new Round(store, summary.cases);
    } finally {
      clearInterval(ticker);
      this.#spentMs += performance.now() - started;
      this.originals.check();
    }
  }

  /** The verdicts that a round's outputs get under another draft, by the ids of the cases. */
  async judge(selected: Selected, round: Round): Promise<Map<string, CaseResult>> {
    const { jobs, signal } = this.options;
    const cases = selected.cases.filter(
      (testCase) => round.store.runOf(testCase) && round.hasEnded(testCase),
    );
    const judged =
      cases.length > 0
        ? await recheck({ ...selected, cases }, { jobs, signal, results: round.store }, () => {}, [])
        : undefined;
    this.#checkInterrupt();
    const ended = selected.cases.filter((testCase) => round.hasEnded(testCase));
    const results = [...ended.flatMap(({ id }) => round.results.get(id) ?? []), ...(judged?.cases ?? [])];
    return new Map(results.map((result) => [result.id, result]));
  }

  /** Says what is being done, and again for as long as it takes. */
  async telling<Result>(title: string, work: () => Promise<Result>): Promise<Result> {
    const started = performance.now();
    const seconds = () => Math.round((performance.now() - started) / 1000);
    this.options.progress(title);
    const ticker = setInterval(() => this.options.progress(`${title}: ${seconds()} s`), 2 * PROGRESS_MS);
    const result = await work().finally(() => clearInterval(ticker));
    this.#checkInterrupt();
    return result;
  }

  #checkInterrupt(): void {
    if (!this.options.signal.aborted) return;
    throw Object.assign(new InputError("interrupted; nothing was written"), { exitCode: EXIT.interrupted });
  }
}

/** Links are copied as what they lead to, so one that leads back to a folder around it would never end. */
function isCopied(path: string): boolean {
  if (TOOL_FOLDERS.includes(basename(path)) || !existsSync(path)) return false;
  if (!isLink(path)) return true;
  const target = realPath(path);
  for (let above = dirname(path); above !== dirname(above); above = dirname(above))
    if (staysInside(relative(target, realPath(above)))) return false;
  return true;
}

/** One run of some cases. */
export class Round {
  readonly store: ResultStore;
  readonly results: Map<string, CaseResult>;

  constructor(store: ResultStore, results: CaseResult[]) {
    this.store = store;
    this.results = new Map(results.map((result) => [result.id, result]));
  }

  /** Whether it had the time that it needed. */
  hasEnded({ id }: Case): boolean {
    const verdict = this.results.get(id)?.verdict ?? "notrun";
    return verdict !== "notrun" && verdict !== "timeout";
  }

  /** The paths of what a case printed and wrote, by name, if the engine exited by itself. */
  outputsOf(testCase: Case): Map<string, string> {
    const { raw = [] } = this.store.runOf(testCase) ?? {};
    const owner = ownerOf(testCase);
    const pathOf = (name: string) =>
      isStream(name) ? this.store.pathOf(owner, name) : this.store.pathOf(owner, "raw", name);
    return new Map(raw.map((name) => [name, pathOf(name)] as const).filter(([, path]) => existsSync(path)));
  }
}
