import { resolve } from "node:path";
import { InputError, type Place } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { fill } from "../../support/placeholders.ts";
import { baseEnvironment } from "../environment.ts";
import { findProgram } from "../find-program.ts";
import { type Launch, startProcess } from "../process.ts";
import type { Adapter, Exit, PreparedJob } from "./engine.ts";

export function commandAdapter(command: string[]): Adapter {
  return {
    run(job, signal, wrapper) {
      const filled = command.map((word) => fill(word, job.params));
      return runCommand([...wrapper, ...fromProject(filled, job), ...job.args], job, signal);
    },
    async close() {},
  };
}

/** A relative path to the program starts at the project's folder. */
function fromProject([program = "", ...args]: string[], { params }: Pick<PreparedJob, "params">): string[] {
  return [/[\\/]/.test(program) ? resolve(params.project ?? "", program) : program, ...args];
}

type CommandJob = Pick<PreparedJob, "workdir" | "params"> & Omit<Launch, "cwd">;

/** Runs a filled-in command in the job's folder. The job's variables are laid over ours. */
export async function runCommand(command: string[], job: CommandJob, signal: AbortSignal): Promise<Exit> {
  const env = { ...baseEnvironment(), PWD: job.workdir, ...job.env };
  const { workdir: cwd, stdin, stdout, stderr, mergeStderr, keepChildren } = job;
  const launch = { cwd, env, stdin, stdout, stderr, mergeStderr, keepChildren };
  const { ended, stop } = startProcess(fromProject(command, job), launch);
  signal.addEventListener("abort", stop);
  return ended.finally(() => signal.removeEventListener("abort", stop));
}

/** Says once, before any case runs, that a program is missing. One that depends on the case is left to it. */
export function requireProgram(template: string, root: string, place: Place, searchPath?: string): void {
  const program = fill(template, { project: root });
  if (
    /\{\w+\}/.test(program) ||
    findProgram(program, root, searchPath && fill(searchPath, { project: root }))
  )
    return;
  const exists = isFile(resolve(root, program));
  let fault = exists ? "is not executable" : "does not exist; build it first";
  if (!/[\\/]/.test(program)) fault = `is not on the PATH${exists ? `; write "./${program}"` : ""}`;
  if (!exists && /\s/.test(program)) fault += " (each argument needs a list item of its own)";
  throw new InputError(`the program "${program}" ${fault}`, place);
}
