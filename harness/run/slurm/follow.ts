import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { INTERRUPTED } from "../../exec/supervise.ts";
import { quoted, tailOf } from "../../exec/tail.ts";
import type { Case } from "../../project/case.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import type { Produced } from "../in-session.ts";
import { skipReason } from "../requirements.ts";
import type { Session } from "../session.ts";
import { adopt, giveUp } from "../shards/adopt.ts";
import { Journal, type JournalEntry } from "../shards/journal.ts";
import { notesOf } from "../shards/merge.ts";
import { cancel, hasEnded, type JobId, statesOf, type TaskState } from "./commands.ts";

const READ_MS = 250;
/** A controller may be restarting, and its tasks run on meanwhile. */
const MOST_SILENT_POLLS = 60;

interface ArrayTask {
  index: number;
  journal: Journal;
  /** The cases that have no result yet, by id. */
  open: Map<string, Case>;
  last?: TaskState;
  /** When we first saw that it had ended. */
  endedAt?: number;
  /** Why no more results will come. */
  lost?: string;
}

/** Follows a submitted job to its end, and takes each result as it appears. */
export class Follower {
  readonly #job: JobId;
  readonly #folder: string;
  readonly #session: Session;
  readonly #say: (text: string) => void;
  readonly #tasks: ArrayTask[];
  readonly #judged = new Map<Case, CaseResult[]>();
  #silentPolls = 0;
  #lastNews = "";

  constructor(job: JobId, folder: string, shards: Case[][], session: Session, say: (text: string) => void) {
    this.#job = job;
    this.#folder = folder;
    this.#session = session;
    this.#say = say;
    this.#tasks = shards.map((cases, at) => ({
      index: at + 1,
      journal: new Journal(join(folder, String(at + 1))),
      open: new Map(cases.map((testCase) => [testCase.id, testCase])),
    }));
  }

  /** Whether every task ran to its end, so that nobody needs the logs. */
  get complete(): boolean {
    return this.#tasks.every(({ journal }) => journal.foot);
  }

  async follow(): Promise<Produced> {
    const { interrupt, project } = this.#session;
    const pollMs = project.slurm.pollSeconds * 1000;
    const live = () => this.#tasks.filter(({ journal, lost }) => !journal.foot && !lost);
    let uncancelled: string | undefined;
    try {
      for (let pollAt = 0; live().length > 0 && !interrupt.aborted; ) {
        if (performance.now() >= pollAt) {
          await this.#poll(live());
          pollAt = performance.now() + pollMs;
        }
        for (const task of live()) await this.#collect(task);
        if (live().length > 0) await sleep(Math.min(READ_MS, pollMs));
      }
    } finally {
      if (this.#tasks.some(({ journal, endedAt }) => !journal.foot && endedAt === undefined))
        uncancelled = await cancel(this.#job);
    }
    for (const task of live()) {
      await this.#collect(task);
      this.#giveUp(task, "notrun", INTERRUPTED.message);
    }
    const { faults, warnings, unmatched } = notesOf(this.#tasks.flatMap(({ journal }) => journal.foot ?? []));
    // A task may be lost after its last case, with a fault that only its foot would have told.
    const losses = this.#tasks.flatMap(({ lost }) => lost ?? []);
    return {
      judged: this.#judged,
      faults: [...faults, ...losses],
      warnings: warnings.concat(uncancelled ?? []),
      unmatched,
    };
  }

  async #poll(tasks: ArrayTask[]): Promise<void> {
    const states = await statesOf(this.#job);
    if ("fault" in states) {
      this.#tell(`squeue failed: ${states.fault}`);
      this.#silentPolls++;
      if (this.#silentPolls < MOST_SILENT_POLLS) return;
      for (const task of tasks) await this.#collect(task, `cannot be followed, as squeue keeps failing`);
      return;
    }
    this.#silentPolls = 0;
    for (const task of tasks) {
      const now = states.get(task.index);
      task.last = now ?? (hasEnded(task.last) ? task.last : undefined);
      task.endedAt = hasEnded(now) ? (task.endedAt ?? performance.now()) : undefined;
    }
    const groups = groupBy(this.#tasks, ({ journal, last, lost }) => {
      if (journal.foot || lost || !last || hasEnded(last)) return "ended";
      const state = last.state.toLowerCase();
      return last.state === "PENDING" && last.reason !== "None" ? `${state} (${last.reason})` : state;
    });
    this.#tell([...groups].map(([state, { length }]) => `${length} ${state}`).join(", "));
  }

  /** Takes the task's new results. Once no more can come, the rest of its cases are errors. */
  async #collect(task: ArrayTask, fate = this.#fateOf(task)): Promise<void> {
    const { journal, open, index } = task;
    let loss = fate;
    try {
      for (const entry of journal.read()) {
        const testCase = open.get(entry.id);
        open.delete(entry.id);
        if (testCase) this.#judged.set(testCase, await this.#take(testCase, entry, journal));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      loss = `cannot be followed: ${error.message}`;
    }
    const name = `Slurm task ${this.#job.id}_${index}`;
    if (journal.foot) this.#giveUp(task, "error", `${name} left no result for it`);
    else if (loss) {
      const [note = "", ...log] = this.#logOf(task);
      task.lost = `${name} ${loss}${note}`;
      this.#giveUp(task, "error", [task.lost, ...log].join("\n"));
    }
  }

  /** A node may well lack a program. But a variable that is set here and not there was lost on the way. */
  async #take(testCase: Case, entry: JournalEntry, { folder }: Journal): Promise<CaseResult[]> {
    const { verdict, message = "" } = entry.results[0] ?? {};
    if (verdict === "skip" && message.startsWith("requires env:") && !skipReason(testCase, this.#session)) {
      const fault = `it ${message}, which is set here and not in its Slurm task; see --export in slurm.options`;
      return giveUp(testCase, "error", fault, this.#session);
    }
    return await adopt(testCase, entry, folder, this.#session);
  }

  #fateOf({ endedAt, last }: ArrayTask): string | undefined {
    if (endedAt === undefined) return undefined;
    const { lagSeconds } = this.#session.project.slurm;
    // A task that ended by itself may have written more than the shared file system shows yet.
    const mayLag = !last || last.state === "COMPLETED" || last.state === "FAILED";
    if (mayLag && performance.now() - endedAt < lagSeconds * 1000) return undefined;
    return last ? `ended as ${last.state} before it was done` : "vanished from the queue before it was done";
  }

  /** Where the task's log is, and then its last lines. */
  #logOf({ index }: ArrayTask): string[] {
    const path = join(this.#folder, `${index}.log`);
    const file = this.#session.results.shown(path);
    const tail = isFile(path) ? tailOf({ path }) : "";
    return tail ? [`; its log is ${file}`, ...quoted(tail.split("\n").slice(-5))] : [];
  }

  #giveUp({ open }: ArrayTask, verdict: "error" | "notrun", message: string): void {
    for (const testCase of open.values())
      this.#judged.set(testCase, giveUp(testCase, verdict, message, this.#session));
    open.clear();
  }

  #tell(news: string): void {
    if (news !== this.#lastNews) this.#say(`Slurm job ${this.#job.id}: ${news}`);
    this.#lastNews = news;
  }
}
