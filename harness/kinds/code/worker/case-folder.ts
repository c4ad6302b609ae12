// The runs of one case share a folder, so that each can go on from the files of the last. A run's `read` must still
// not give what another run wrote. A file's time tells whose it is, with no copy and no search of the folder.
import { appendFileSync, opendirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { PreparedJob } from "../../../exec/adapters/engine.ts";
import { CaseError } from "../../../support/errors.ts";
import { decodeText } from "../../../support/text.ts";

/** The coarsest clock of a disk has steps of two seconds. */
const LONGEST_TICK_MS = 2100;

type Job = Pick<PreparedJob, "workdir" | "input">;

/** When a run could write, by the disk's clock. */
interface Period {
  startNs: bigint;
  /** The first time that is no longer the run's. Unset while it runs. */
  endNs?: bigint;
}

export class CaseFolder {
  readonly #clockFile: string;
  readonly #periods = new Map<Job, Period>();
  /** The last run that had each path as its input. */
  readonly #inputs = new Map<string, Job>();
  /** Of the runs that may have written one state of a file, the first that read it. */
  readonly #readers = new Map<string, Job>();

  /** `clockFile` is a spare path on the folder's disk. */
  constructor(clockFile: string) {
    this.#clockFile = clockFile;
  }

  /** Runs `action`, and takes what is written meanwhile for the job's. */
  async during<Result>(job: Job, action: () => Promise<Result>): Promise<Result> {
    this.#inputs.set(job.input, job);
    // Most quick engines write no file, and need not wait for the clock.
    const period: Period = { startNs: holdsOnlyInput(job) ? this.#now() : await this.#nextTick() };
    this.#periods.set(job, period);
    try {
      return await action();
    } finally {
      if (holdsOnlyInput(job)) this.#periods.delete(job);
      else period.endNs = await this.#nextTick();
    }
  }

  /** The text of a file that this job wrote, or that no job did. */
  read(job: Job, name: string): string {
    const path = resolve(job.workdir, name);
    const bytes = readFileSync(path);
    const { ctimeNs, mtimeNs } = statSync(path, { bigint: true });
    // A file that the scenario has renamed keeps the time at which it was written.
    const changedBy = this.#runningAt(ctimeNs);
    const writers = new Set(changedBy.length > 0 ? changedBy : this.#runningAt(mtimeNs));
    const inputOf = this.#inputs.get(path);
    if (inputOf) writers.add(inputOf);

    const refuse = (why: string) => new CaseError(`cannot read "${name}" as this run's: ${why}`);
    if (writers.size > 0 && !writers.has(job))
      throw refuse(
        "another run of the engine wrote it; read it from that run, or before the next run starts",
      );
    if (writers.size > 1) {
      const state = `${ctimeNs} ${path}`;
      if ((this.#readers.get(state) ?? job) !== job)
        throw refuse("another run that may have written it has read it; give each run a file of its own");
      this.#readers.set(state, job);
    }
    return decodeText(bytes);
  }

  #runningAt(timeNs: bigint): Job[] {
    const jobs: Job[] = [];
    for (const [job, { startNs, endNs }] of this.#periods)
      if (startNs <= timeNs && (endNs === undefined || timeNs < endNs)) jobs.push(job);
    return jobs;
  }

  #now(): bigint {
    appendFileSync(this.#clockFile, ".");
    return statSync(this.#clockFile, { bigint: true }).ctimeNs;
  }

  /** A time later than that of every file so far. A disk's clock moves in steps of some milliseconds. */
  async #nextTick(): Promise<bigint> {
    const before = this.#now();
    let now = this.#now();
    for (let waited = 0; now === before && waited < LONGEST_TICK_MS; waited++) {
      await sleep(1);
      now = this.#now();
    }
    return now;
  }
}

function holdsOnlyInput({ workdir, input }: Job): boolean {
  if (dirname(input) !== workdir || !statSync(workdir, { throwIfNoEntry: false })) return false;
  const folder = opendirSync(workdir, { bufferSize: 2 });
  try {
    return [folder.readSync(), folder.readSync()].every((entry) => !entry || entry.name === basename(input));
  } finally {
    folder.closeSync();
  }
}
