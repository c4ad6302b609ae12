// A kind of scenario, as far as running its cases goes. project/kind.ts has the half that finds them.

import type { Judgement } from "../judge/judge.ts";
import type { Case } from "../project/case.ts";
import type { Suite } from "../project/config/project.ts";
import type { CaseResult } from "../store/results/result.ts";
import { Plugins } from "../support/plugins.ts";
import type { Timings } from "./benchmarks/timings.ts";
import type { RunCache } from "./cache/run-cache.ts";
import type { Session } from "./session.ts";

export interface RunnerFactory {
  /** Throws an `InputError` unless the suite's engine can run these cases. */
  checkEngine(suite: Suite, cases: Case[]): void;
  /** Called once for each run that has cases of this kind. */
  open(session: Session, timings: Timings): Runner;
  /**
   * Judges what the case's last run left, under today's settings and baselines, and stores the new results.
   * When unset, the last verdicts stand for as long as the case's fingerprint does.
   */
  recheck?(testCase: Case, session: Session): Promise<CaseResult[]>;
}

/** Runs one kind's cases. It may be given several at once, and may keep processes from one case to the next. */
export interface Runner {
  /** Runs a case once, and judges it. A `CaseError` makes the verdict `error`. */
  run(testCase: Case, attempt: Attempt): Promise<Judgement>;
  /** For a kind that runs in batches: cases with the same key may share a process, and one without may not. */
  batchKey?(testCase: Case): string | undefined;
  /** Says that these cases, which have one key, are about to be given to `run` one after another. */
  expectBatch?(cases: Case[]): void;
  /** Called after the last case. It may add results, for faults that only show now. */
  finish?(judged: Map<Case, CaseResult[]>): Promise<RunnerNotes>;
  /** Ends its processes, however the run went. */
  close(): Promise<void>;
}

export interface Attempt {
  /** Makes the folder to run in, with the files that earlier cases hand on. */
  makeFolder(): string;
  /** Unset unless the case's output may come from the cache. */
  cache?: RunCache;
}

export interface RunnerNotes {
  warnings: string[];
  /** A message for each section that the selection named and no run met. Even one makes the run unusable. */
  unmatched: string[];
  /** What went wrong outside any one case. Each fails the run. */
  faults?: string[];
}

/** Filled by app/kinds.ts, under the same names as the kinds. */
export const runners = new Plugins<RunnerFactory>();
