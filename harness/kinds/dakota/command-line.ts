// The command that runs one subtest.

import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import type { Suite } from "../../project/config/project.ts";
import { InputError, type Place } from "../../support/errors.ts";
import { splitCommand } from "../../support/shell-words.ts";
import { inputEndingOf, type Subtest } from "./subtest.ts";
import { stemOf } from "./test-files.ts";

/** Where Dakota is, and how to start it. */
export interface Installation {
  /** The program that ExecCmd replaces, and arguments for it. */
  command: string[];
  /** The folder that the tests are written to run in. */
  folder: string;
  binDir?: string;
  binExt?: string;
  /** Runs it under valgrind, with these further arguments. */
  valgrind?: string[];
}

export const installationOf = ({ details }: Suite): Installation => details as Installation;

/** The names of the files that belong to a test file, as in `dakota_dace.rst`. */
export function fileNamer(inputPath: string): (ending: string) => string {
  return (ending) => `${stemOf(basename(inputPath))}.${ending}`;
}

/** The engine's command, with a path to its program made absolute. */
export function commandOf(engine: Suite["engine"], projectRoot: string, place: Place): string[] {
  if (engine === "study" || !("command" in engine)) {
    throw new InputError('this preset needs an engine such as {"command": ["dakota"]}', place);
  }
  const [program = "", ...args] = engine.command;
  return [/[\\/]/.test(program) ? resolve(projectRoot, program) : program, ...args];
}

export function programOf(
  { command, folder, binDir, binExt = "" }: Installation,
  execCmd?: string,
): string[] {
  const [name = "", ...args] = execCmd ? splitCommand(execCmd) : command;
  const program = (binDir ? join(binDir, name) : name) + binExt.replace(/^(?=[^.])/, ".");
  return [/[\\/]/.test(program) ? resolve(folder, program) : program, ...args];
}

/** Dakota finds its drivers on this. A folder named from the tests' own must still be found from a private one. */
export function searchPathOf(
  { command: [program = ""], folder, binDir }: Installation,
  inherited = process.env.PATH ?? "",
): string {
  const own = binDir || (isAbsolute(program) && dirname(program));
  const folders = [...(own ? [own] : []), ...inherited.split(delimiter)];
  return folders
    .map((directory) => (directory === "" || directory === "." ? directory : resolve(folder, directory)))
    .join(delimiter);
}

export function argumentsOf(subtest: Subtest, named: (ending: string) => string): string[] {
  const { ExecArgs = "", ExecCmd, InputFile, Restart } = subtest.options;
  const input = InputFile === undefined ? [named(inputEndingOf(subtest))] : splitCommand(InputFile);
  // Another program that a test in keywords starts may take JSON of its own.
  const readsJson = /\.json_?$/.test(input.at(-1) ?? "") && !(ExecCmd && subtest.file.json === undefined);
  return [
    ...splitCommand(ExecArgs),
    ...(Restart === "read" ? ["-read_restart", named("rst")] : []),
    ...(Restart === "none" ? [] : ["-write_restart", named("rst")]),
    ...(readsJson ? ["-json"] : []),
    ...input,
  ];
}

/** In a Cray's batch job, even a serial run goes through the launcher. */
export function launcherOf({ parallelism, options }: Subtest, env = process.env): string[] {
  const inJob = (...names: string[]) => "CRAYPE_VERSION" in env && names.some((name) => name in env);
  const processes = parallelism === "p" ? (options.MPIProcs ?? "0") : "1";
  if (inJob("MOAB_JOBNAME", "PBS_VERSION")) {
    return ["aprun", ...(parallelism === "s" ? ["--export=DAKOTA_RUN_PARALLEL=F"] : []), "-n", processes];
  }
  if (inJob("SLURM_JOB_ID")) return ["srun", "-n", processes];
  if (parallelism === "s") return [];
  return "USE_JSRUN" in env ? ["jsrun", "-n", processes] : ["mpirun", "-np", processes];
}

export function valgrindOf({ valgrind, folder }: Installation, report: string): string[] {
  if (!valgrind) return [];
  const path = join(folder, report).replaceAll("%", "%%");
  const reports = [`--log-file=${path}.log`, "--xml=yes", `--xml-file=${path}.xml`];
  return [
    "valgrind",
    "--tool=memcheck",
    ...reports,
    "--child-silent-after-fork=yes",
    "--leak-check=full",
    ...valgrind,
  ];
}
