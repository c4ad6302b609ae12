import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { PENDING_VARIABLE } from "../protocol/pending.ts";
import {
  type Command,
  type FileNames,
  type Folders,
  findProgram,
  searchPath,
  shellLineOf,
  WINDOWS,
  wordsOf,
} from "./command.ts";
import { terminateTrees } from "./descendants.ts";
import { Shell } from "./shell.ts";

/** One start of a driver or filter. */
export interface Launch {
  command: Command;
  folders: Folders;
  /** The files of this driver. */
  files: FileNames;
  /** The files of the whole evaluation, which the environment names. They differ when there are several drivers. */
  shared?: FileNames;
  pendingFile?: string;
}

/**
 * Starts programs, and gives their exit status as a shell would: 128 and more for a signal. What they print goes to
 * our stderr, which keeps it out of the study's report.
 *
 * Node copies its whole address space for each child, which costs as much as a small driver's own run, and more as
 * the study grows. So where it can, this keeps a small shell for each running driver, and has that start it.
 */
export class Launcher {
  readonly #environment = { ...process.env };
  readonly #path = process.env.PATH;
  // A shell drops variables whose names it could not assign, such as bash's exported functions.
  readonly #reuseShells =
    !WINDOWS && Object.keys(this.#environment).every((name) => /^[a-z_]\w*$/i.test(name));
  readonly #idle: Shell[] = [];
  readonly #found = new Map<string, string>();
  readonly #busy = new Set<ChildProcess>();

  async run({ command, folders, files, shared = files, pendingFile = "" }: Launch): Promise<number> {
    const [name = "", ...args] = command.shell ? [] : wordsOf(command, files, shared);
    const program = command.shell ? shellLineOf(command, files) : this.#find(name, folders);
    const variables = {
      DAKOTA_PARAMETERS_FILE: shared.parameters,
      DAKOTA_RESULTS_FILE: shared.results,
      [PENDING_VARIABLE]: pendingFile,
    };
    const shell = this.#reuseShells ? (this.#idle.pop() ?? new Shell(this.#environment)) : undefined;
    const child =
      shell?.child ??
      spawnOnce(program, args, command.shell, folders.work, {
        ...this.#environment,
        ...variables,
        PATH: searchPath(folders, this.#path),
        PWD: folders.work,
      });
    this.#busy.add(child);
    try {
      if (!shell) return await statusOf(child);
      const words = command.shell ? ["/bin/sh", "-c", program] : [program, ...args];
      const status = await shell.run(words, variables, folders, this.#path);
      this.#idle.push(shell);
      return status;
    } finally {
      this.#busy.delete(child);
    }
  }

  #find(name: string, folders: Folders): string {
    // Each work directory may have a program of its own.
    if (folders.work !== folders.studyFolder) return findProgram(name, folders, this.#path);
    const program = this.#found.get(name) ?? findProgram(name, folders, this.#path);
    this.#found.set(name, program);
    return program;
  }

  /** Ends the programs that are running. */
  terminate(): void {
    terminateTrees([...this.#busy].flatMap(({ pid }) => pid ?? []));
  }

  /** To be called when nothing runs any more. */
  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((shell) => shell.close()));
  }
}

function spawnOnce(
  program: string,
  args: string[],
  shell: boolean,
  cwd: string,
  env: NodeJS.ProcessEnv,
): ChildProcess {
  // Windows runs a batch file only through its shell.
  if (WINDOWS && !shell && /\.(bat|cmd)$/i.test(program)) {
    return spawnOnce([program, ...args].map((word) => `"${word}"`).join(" "), [], true, cwd, env);
  }
  return spawn(program, args, { cwd, env, shell, stdio: ["ignore", 2, 2], windowsHide: true });
}

function statusOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    child
      .on("error", reject)
      .on("exit", (code, signal) => resolve(signal ? 128 + constants.signals[signal] : (code ?? 0)));
  });
}

function signalOf(status: number): string | undefined {
  return Object.entries(constants.signals).find(([, number]) => number === status - 128)?.[0];
}

/** A status that makes a results file worthless, since it may be cut short. Dakota's `fork` stops at the same ones. */
export function isCrash(status: number, { shell }: Command): boolean {
  return (status === 255 && !shell) || signalOf(status) !== undefined;
}

export function describeStatus(status: number): string {
  const signal = signalOf(status);
  return signal ? `was ended by ${signal}` : `exited with code ${status}`;
}
