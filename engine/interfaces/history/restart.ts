import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import type { StudyContext } from "../../context.ts";
import { reasonOf, StudyInputError, StudyRunError } from "../../errors.ts";
import { readText } from "../../input/text.ts";
import { freshSeed, Random } from "../../numerics/random.ts";
import {
  evaluationLine,
  headerLine,
  interfaceLine,
  isRestartText,
  parseRestart,
  type RestartRecord,
} from "./restart-format.ts";
import { DEFAULT_RESTART_FILE } from "./restart-options.ts";

const restarts = new WeakMap<StudyContext, Restart>();

export function restartOf(study: StudyContext): Restart {
  const restart = restarts.get(study) ?? new Restart(study);
  restarts.set(study, restart);
  return restart;
}

/** The restart files of one study. The one to read is read at once; nothing is written before `open`. */
class Restart {
  readonly recorded: readonly RestartRecord[] = [];
  readonly source: string | undefined;
  /** Whether the user named a file, and so wants direct functions recorded too. */
  readonly requested: boolean;
  readonly #name: string;
  readonly #path: string;
  /** Whether the file to write was also read in full, so that replacing it loses nothing. */
  readonly #continues: boolean;
  readonly #interfaceNumbers = new Map<string, number>();
  readonly #seed: number = freshSeed();
  #seeds: Random | undefined;
  #descriptor: number | undefined;

  constructor(study: StudyContext) {
    const { environment, cwd, restart } = study;
    const [read, write] = [environment.find("read_restart"), environment.find("write_restart")];
    const limit = (restart.stopRestart ?? read?.find("stop_restart")?.number) || Infinity;
    const writeName = restart.writeRestart ?? write?.string;
    this.source = restart.readRestart ?? read?.string;
    this.requested = (writeName ?? this.source) !== undefined;
    this.#name = writeName ?? DEFAULT_RESTART_FILE;
    this.#path = realPath(resolve(cwd, this.#name));
    const path = this.source === undefined ? undefined : realPath(resolve(cwd, this.source));
    this.#continues = path === this.#path && limit === Infinity;
    study.onClose(() => {
      if (this.#descriptor !== undefined) closeSync(this.#descriptor);
      this.#descriptor = undefined;
    });

    if (this.source === undefined || path === undefined) {
      if (limit < Infinity) throw new StudyInputError("--stop-restart needs --read-restart");
    } else if (path === this.#path && !existsSync(path)) {
      // So that one command both starts a study and continues it.
      study.notice(
        read ?? environment,
        `there is no "${this.source}" yet, so the study starts from the beginning`,
      );
    } else {
      let text: string;
      try {
        text = readText(path);
      } catch (error) {
        const place = restart.readRestart === undefined ? read?.place : undefined;
        throw new StudyInputError(`cannot read the restart file "${this.source}": ${reasonOf(error)}`, place);
      }
      const { seed, records } = parseRestart(text, this.source, limit);
      this.recorded = records;
      this.#seed = seed ?? this.#seed;
    }
  }

  /** A seed for a method that names none. A restarted study gets the same ones, and so asks for the same points. */
  drawSeed(): number {
    this.#seeds ??= new Random(this.#seed);
    return 1 + this.#seeds.below(2 ** 31 - 2);
  }

  get drewSeed(): boolean {
    return this.#seeds !== undefined;
  }

  /** Starts the file with what was read. It takes the old one's place in one step, so a kill here loses nothing. */
  open(): void {
    if (this.#descriptor !== undefined) return;
    try {
      const old = readStart(this.#path);
      if (old && !isRestartText(old)) throw new Error("it exists, and is not a basecheck restart file");
      // Keep a copy, so that a user who forgot --read-restart does not lose the old evaluations.
      if (old.trim().includes("\n") && !this.#continues) copyFileSync(this.#path, `${this.#path}.old`);
      const tempPath = `${this.#path}.${process.pid}.new`;
      const text = headerLine(this.#seed) + this.recorded.map((record) => this.#lines(record)).join("");
      writeFileSync(tempPath, text, { flush: this.recorded.length > 0 });
      renameSync(tempPath, this.#path);
      this.#descriptor = openSync(this.#path, "a");
    } catch (error) {
      throw this.#fault(error);
    }
  }

  /** Unbuffered: once this returns, the record outlives the process. */
  append(record: RestartRecord): void {
    try {
      if (this.#descriptor !== undefined) writeFileSync(this.#descriptor, this.#lines(record));
    } catch (error) {
      throw this.#fault(error);
    }
  }

  #lines({ key, evaluation, response }: RestartRecord): string {
    const known = this.#interfaceNumbers.get(key);
    const number = known ?? this.#interfaceNumbers.size + 1;
    this.#interfaceNumbers.set(key, number);
    return (known ? "" : interfaceLine(number, key)) + evaluationLine(number, evaluation, response);
  }

  #fault(cause: unknown): StudyRunError {
    const fault = `cannot write the restart file "${this.#name}": ${reasonOf(cause)}`;
    return new StudyRunError(`${fault}; name another with --write-restart`, undefined, { cause });
  }
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/** The start of a file, which is empty if there is no file. */
function readStart(path: string): string {
  if (!existsSync(path)) return "";
  if (!statSync(path).isFile()) throw new Error("it is not an ordinary file");
  const descriptor = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(256);
    return bytes.toString("utf8", 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
