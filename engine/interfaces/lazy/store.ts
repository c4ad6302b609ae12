// What a lazy driver keeps on disk. docs/study-engine/drivers.md specifies it, and every later release must read it.
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { reasonOf, StudyInputError } from "../../errors.ts";
import type { Command, FileNames } from "../process/command.ts";

export const FORMAT = { format: "basecheck-lazy", version: 1 } as const;

export interface LazySettings {
  driver: Command;
  failValue: string;
  /** The variables and responses that the driver expects. Empty: any. */
  inputs: string[];
  outputs: string[];
  linkFiles: string[];
  copyFiles: string[];
  /** Unset: no limit. */
  maxRunning?: number | undefined;
}

export interface LazyDriver {
  /** The folder of its script, which the paths in its settings start from. */
  studyFolder: string;
  /** Holds a folder for each job. */
  jobs: string;
  settings: LazySettings;
}

/** `job.json`: written when the job is claimed. */
export interface JobStart {
  evaluations: string[];
  driver: Command;
  files: FileNames;
  started: string;
  host: string;
  pid: number;
}

/** `outcome.json`: written when the driver has ended. */
export interface JobOutcome {
  /** `reported` is a results file that says `fail`, which is an answer. `broken` is no usable answer. */
  outcome: "done" | "reported" | "broken";
  reason?: string;
  ended: string;
}

export interface Job extends JobStart, Partial<JobOutcome> {
  folder: string;
  state: "running" | "done" | "failed";
}

export const JOB_FILES = {
  start: "job.json",
  outcome: "outcome.json",
  parameters: "parameters",
  results: "results",
  log: "output.log",
  work: "work",
} as const;

/** A job touches its `job.json` this often. That shows it alive to other hosts, and after its pid was reused. */
export const HEARTBEAT_MS = 20_000;
const HEARTBEAT_TIMEOUT_MS = 30 * HEARTBEAT_MS;

export function stateFolderOf(script: string): string {
  return `${script.replace(/\.cmd$/, "")}.state`;
}

export function openLazyDriver(script: string): LazyDriver {
  // The script may have been linked into a work directory.
  const real = existsSync(script) ? realpathSync(script) : script;
  const file = join(stateFolderOf(real), "settings.json");
  if (!existsSync(file)) {
    throw new StudyInputError(
      `"${script}" is not a lazy driver: there is no ${file}; "basecheck lazy wrap" makes one`,
    );
  }
  const { format, version, ...settings } = readJson<LazySettings & { format: unknown; version: unknown }>(
    file,
  );
  if (format !== FORMAT.format)
    throw new StudyInputError(`${file}: these are not the settings of a lazy driver`);
  if (version !== FORMAT.version) {
    throw new StudyInputError(
      `${file}: format version ${String(version)} needs a newer basecheck; this one reads ${FORMAT.version}`,
    );
  }
  return { studyFolder: dirname(real), jobs: join(dirname(file), "jobs"), settings };
}

export function readJob(folder: string): Job {
  const startFile = join(folder, JOB_FILES.start);
  const start = readJson<JobStart>(startFile);
  // Checked before the outcome file. In the other order, a job that ends in between would seem to have been killed.
  const alive =
    Date.now() - statSync(startFile).mtimeMs < HEARTBEAT_TIMEOUT_MS &&
    (start.host !== hostname() || isRunning(start.pid));
  const outcomeFile = join(folder, JOB_FILES.outcome);
  if (existsSync(outcomeFile)) {
    const outcome = readJson<JobOutcome>(outcomeFile);
    return { ...start, ...outcome, folder, state: outcome.outcome === "done" ? "done" : "failed" };
  }
  if (alive) return { ...start, folder, state: "running" };
  // The process that claimed the job may just have written the job's own pid here, and exited.
  if (readJson<JobStart>(startFile).pid !== start.pid) return readJob(folder);
  return { ...start, folder, state: "failed", reason: "it was stopped before it finished" };
}

/** In the order of their evaluations. */
export function listJobs({ jobs }: LazyDriver): Job[] {
  const order = new Intl.Collator("en", { numeric: true });
  const key = (job: Job): string => `${job.evaluations[0]} ${job.started}`;
  return (existsSync(jobs) ? readdirSync(jobs) : [])
    .filter((name) => /^[\da-f]+$/.test(name))
    .map((name) => readJob(join(jobs, name)))
    .sort((a, b) => order.compare(key(a), key(b)));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function readJson<T>(file: string): T {
  try {
    return { ...JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, "")) };
  } catch (error) {
    throw new StudyInputError(`cannot read ${file}: ${reasonOf(error)}`, undefined, { cause: error });
  }
}

/** A reader sees the old file or the new one, never a part. */
export function writeJsonAtomically(file: string, value: object): void {
  const tempPath = `${file}.${process.pid}`;
  writeFileSync(tempPath, `${JSON.stringify(value, null, 2)}\n`, { flush: true });
  renameSync(tempPath, file);
}
