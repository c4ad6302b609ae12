import type { CaseResult } from "../store/results/result.ts";
import type { Counts } from "../store/results/verdicts.ts";

/** All that a reporter sees of a run, in this order: one `start`, the cases, one `end`. */
export type RunEvent =
  | { type: "start"; run: RunInfo }
  | { type: "caseStart"; id: string }
  /** Only under `--verbose`. */
  | { type: "output"; id: string; stream: "stdout" | "stderr"; text: string }
  | { type: "caseEnd"; result: CaseResult }
  | { type: "end"; summary: RunSummary };

export type Reporter = (event: RunEvent) => void | Promise<void>;

export interface RunInfo {
  /** The project's folder, which the paths in results start from. */
  root: string;
  /** How many cases are selected. */
  total: number;
  jobs: number;
  /** In ISO 8601. */
  startedAt: string;
  variant?: string;
  /** Under `--order random`: the value of that flag which gives this order again. */
  order?: string;
  /** Whether each case is to be named as it starts. */
  printNames?: boolean;
  /** What a command needs to meet the same project and baselines again, such as `--variant macos`. */
  flags: string[];
  /** What `run` alone needs besides, such as `--engine build/solver`. */
  runFlags?: string[];
  /** The commands to suggest in place of `run` and `accept`, where there is no config. */
  verbs?: Record<string, string>;
}

export interface RunSummary {
  run: RunInfo;
  /** Only from `drift`, whose cases are the baselines that moved: what it found, in a sentence. */
  headline?: string;
  /** In the order of discovery, however they were scheduled. */
  cases: CaseResult[];
  counts: Counts;
  durationMs: number;
  /** Baselines whose scenario or case is gone. Only an unfiltered run looks for them. */
  orphans: Orphan[];
  /** What went wrong outside any case, such as a tear-down. Each fails the run. */
  faults: string[];
  warnings: string[];
  /** The ids of the cases whose output `--update` made the baseline. */
  accepted: string[];
  /** Why the cases failed, the commonest cause first. A run with few failures has none. */
  causes?: Cause[];
  /** After a run of only some cases: the arguments that select those which are new or differ, if there are several. */
  acceptSelection?: string[];
  interrupted: boolean;
  exitCode: number;
}

/** The cases that failed in the same way. */
export interface Cause {
  /** Such as `fail: exit code 3, expected 0`. */
  title: string;
  ids: string[];
  /** The arguments that select just these cases. */
  selection: string[];
}

export interface Orphan {
  /** The baseline file. */
  file: string;
  /** The name of the case that is gone, when the scenario is still there. */
  case?: string;
}
