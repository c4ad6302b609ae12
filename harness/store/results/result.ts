import type { CompareSettings, Comparison } from "../../compare/index.ts";
import type { StopReason } from "../../exec/supervise.ts";
import type { Usage } from "../../exec/usage/usage.ts";
import type { Case, ConvergenceCheck } from "../../project/case.ts";
import type { Fingerprint } from "../../project/fingerprint.ts";
import { isAcceptable, type Verdict } from "./verdicts.ts";

/** What became of one case. It is plain data, stored as JSON; paths start at the project's folder. */
export interface CaseResult extends Usage {
  id: string;
  verdict: Verdict;
  /** Why, in one line. */
  message?: string;
  /** For a case on the list of known failures: what it would get without that. */
  actual?: { verdict: Verdict; message?: string };
  suite: string;
  /** The scenario's id, and what follows `#` in the case's. */
  scenario: string;
  name: string;
  file: string;
  line: number;
  tags: string[];
  durationMs: number;
  /** What it clearly takes more of than before. */
  growth?: Growth[];
  exitCode?: number;
  /** The limit that ended the engine's run, or the user's interrupt. */
  stoppedBy?: StopReason;
  /** The signal that crashed the engine, such as SIGSEGV. */
  signal?: string;
  /** The output came from the cache, and `durationMs` is that of the run which made it. */
  cached?: true;
  outputs: OutputResult[];
  /** The last lines that the engine printed, for a case that failed. */
  tail?: Tail;
  /** The last lines of stdout, when `tail` has those of stderr. */
  stdoutTail?: Tail;
  /** Where a failed case's folder was kept. */
  folder?: string;
  /** For a compiled test that failed: the command by which its program runs it, from the project's folder. */
  programCommand?: string;
  /** What it was judged by. A case that did not run has none. */
  basis?: ResultBasis;
  /** A hash of what went into the cases whose files it started with: those of its group, and its dependencies. */
  earlier?: string;
  /** For a case in a check between cases: the run that gave its outputs. */
  runId?: string;
  /** The ids of the cases that it was compared with. */
  partners?: string[];
  /** The partner that `outputs` were compared with, in the place of baselines. */
  heldAgainst?: string;
  convergence?: Convergence;
  /** On a stored result of `--against`: the last run against the baselines failed. */
  failedPlainRun?: true;
  /** The run's seed, where one was given or `t.random` was used. */
  seed?: number;
  /** For a code scenario: the names of the sections that lead to this leaf, and how many assertions it made. */
  sections?: string[];
  assertions?: number;
  /** Lines that tell of its failed assertions, warnings and benchmarks. */
  notes?: string[];
  benchmarks?: (Timing & { name: string })[];
  /** On a code scenario's first result: the names that have baselines, and that the run showed to be no leaf. */
  gone?: string[];
}

/** Begins the message of a case that `--bail` kept from starting. */
export const STOPPED_BY_BAIL = "stopped by --bail";

export interface Tail {
  stream: "stdout" | "stderr";
  text: string;
  file: string;
}

/** What a result was judged by. */
export interface ResultBasis extends Omit<Fingerprint, "inputs">, Partial<Pick<Fingerprint, "inputs">> {
  /** What the outputs were held against. Only "baselines" can be accepted. */
  mode: string;
  variant?: string;
  /** The hash of each file that a code scenario gave to `t.engine.runFile`, by its path. */
  engineInputs?: Record<string, string>;
}

/** What a check of the order of convergence saw. */
export interface Convergence extends Omit<ConvergenceCheck, "levels"> {
  /** From the coarsest to the finest. */
  levels: ConvergenceLevel[];
}

export interface ConvergenceLevel {
  /** The axis' value and the named value, as they were written. */
  level: string;
  value: string;
  step: number;
  /** How far the value is from the exact one or, where that is unknown, from that of the level before. */
  error?: number;
  /** The order between this level and those before it. */
  order?: number;
}

/** A clear rise in a case's time or memory. */
export interface Growth {
  of: "cpuMs" | "durationMs" | "peakMemoryMb";
  since: "other build" | "last run";
  from: number;
  to: number;
  /** Only a bound of the earlier figure is known. */
  fromAtMost?: true;
}

/** What a benchmark measured. */
export interface Timing {
  /** For one call. */
  medianMs: number;
  /** The median distance of the samples from their median. */
  spreadMs: number;
  samples: number;
}

export interface OutputResult {
  name: string;
  /** `vanished` has a baseline, and was not produced. */
  state: "same" | "diff" | "new" | "vanished";
  /** `wholeHash` is that of the unfiltered text, where the baseline is raw. */
  tst?: { file: string; hash: string; wholeHash?: string };
  base?: { file: string; line: number; hash: string };
  /** For a `new` output: the file that its `baseline` setting names. */
  goldFile?: string;
  comparison?: Comparison;
  /** It has its baseline's very bytes, so neither went through `convert`. `tst` and `base` speak of those bytes. */
  unconverted?: true;
  /** What never reached the comparison, if anything. */
  filtered?: Filtered;
  staleMask?: StaleMask;
  /** A record's own settings, which only a run can tell. */
  settings?: CompareSettings;
  /** What a `compareWith` command said of a difference. */
  report?: string[];
  /** It differs from a baseline that holds text which the filters take out. */
  wholeLog?: true;
}

/** What filters and `values` took out of an output. Blank lines are not counted. */
export interface Filtered {
  maskedValues: number;
  droppedLines: number;
}

/** A mask at a line of the baseline, where the output now shows its text. */
export interface StaleMask {
  mask: string;
  line: number;
}

/** The result of a case that has a verdict and nothing else yet. */
export function resultOf(testCase: Case, verdict: Verdict, message?: string): CaseResult {
  const { id, name, line, scenario, settings } = testCase;
  return {
    id,
    verdict,
    message,
    suite: testCase.suites?.at(-1) ?? scenario.suite.name,
    scenario: scenario.id,
    name,
    file: testCase.file ?? scenario.file,
    line,
    tags: settings.tags,
    durationMs: 0,
    outputs: [],
  };
}

/** Whether `accept` is the way to make this result pass. */
export function canBeAccepted({ verdict, basis, heldAgainst }: CaseResult): boolean {
  return isAcceptable(verdict) && basis?.mode === "baselines" && !heldAgainst;
}

/** The ends of a failed case's streams. That of stderr comes last, as it would in a terminal. */
export function tailsOf({ stdoutTail, tail }: CaseResult): Tail[] {
  return [stdoutTail, tail].filter((each) => each !== undefined);
}

/** Accepting such a case approves an output that nothing has checked. */
export const hasNewOutput = ({ outputs }: CaseResult): boolean =>
  outputs.some(({ state }) => state === "new");
