import type { Workspace } from "../exec/workspace.ts";
import type { Case, Scenarios } from "../project/case.ts";
import type { Project } from "../project/config/project.ts";
import type { Baselines } from "../store/baselines/baselines.ts";
import type { KnownFailures } from "../store/known-failures.ts";
import type { ResultStore } from "../store/results/store.ts";
import type { Cores } from "../support/threads/cores.ts";
import type { RunEvent } from "./events.ts";

export interface SessionOptions {
  /** How many cases run at once. The default is the number of cores. */
  jobs?: number;
  /** Start no more cases after this many have failed. */
  bail?: number;
  /** Pass the engines' output to the reporters as it comes. */
  verbose?: boolean;
  /** Prefer this variant's baselines to the common ones. */
  variant?: string;
  /** Run a failed case again up to this many times. One that then passes is `flaky`. */
  retries?: number;
  /** Run each case this many times, or until it fails. */
  repeat?: number;
  /** A command that runs the engine's, in place of the one in the settings. */
  wrapper?: string[];
  /** Features beyond the config's, for scenarios that require them. */
  features?: string[];
  /** Accept the results afterwards. `later` leaves that to whoever gathers them. */
  update?: boolean | "later";
  /** With `update`: accept what looks like a mistake too, such as a NaN or another seed. */
  force?: boolean;
  /** This is a shard of a selection in which something runs, so it may itself be empty or all skipped. */
  othersRun?: boolean;
  /** Skip the engine where nothing that it depends on has changed. */
  cache?: boolean;
  /** Another build of the engine: a program, or a module's file. */
  program?: string;
  /** Where results go, and what they are held against, in place of the project's own. */
  results?: ResultStore;
  baselines?: Baselines;
  /** The results of another build, whose time and memory ours are compared with. */
  otherResults?: ResultStore;
  /** What `t.random` and `{seed}` follow from. The default is 1. */
  seed?: number;
  /** `random` starts the cases in an order that follows from `seed`, or from the number after the colon. */
  order?: "random" | `random:${number}`;
  /** Where code scenarios run: in workers that are used again (the default), a process each, or this process. */
  isolate?: "worker" | "process" | "none";
  /** Have the console name each case as it starts. */
  printNames?: boolean;
  /** Report the assertions that hold too. */
  success?: boolean;
  /** Time the cases, or the benchmarks of those in code, with one case running at a time. */
  benchmark?: boolean;
  /** Files of timings to write, and to be held against. Each implies `benchmark`. */
  benchmarkSave?: string;
  benchmarkAgainst?: string;
  /** The share by which a benchmark may be slower than its saved timing. The default is 0.1. */
  benchmarkThreshold?: number;
  /** Interrupts the run, as Ctrl-C does. */
  signal?: AbortSignal;
}

/** What a run, a recheck and a merge all have to work with. */
export interface Session {
  /** Tells the results of this run from those of others. */
  runId: string;
  project: Project;
  options: SessionOptions;
  /** All the project's, whether selected or not. */
  scenarios: Scenarios;
  /** The cases that get a result, in the order of discovery. */
  cases: Case[];
  /** Whether the case with this id is among them, and is not skipped. */
  runsCase: (id: string) => boolean;
  baselines: Baselines;
  knownFailures: KnownFailures;
  results: ResultStore;
  workspace: Workspace;
  jobs: number;
  /** Counts the cores that no case is using, which a large comparison may borrow. */
  cores: Cores;
  /** A random order, with its number. */
  order?: string;
  interrupt: AbortSignal;
  emit: (event: RunEvent) => void;
  /** Interrupts the cases, and ends the session with this error. */
  abandon: (error: unknown) => void;
}

export function isMeasuring({ benchmark, benchmarkSave, benchmarkAgainst }: SessionOptions): boolean {
  return Boolean(benchmark || benchmarkSave || benchmarkAgainst);
}

/** A benchmark needs the machine to itself, and our own process has only one current folder. */
export function runsAlone(options: SessionOptions): boolean {
  return isMeasuring(options) || options.isolate === "none";
}
