import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Project } from "../../project/config/project.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { quoteArgument } from "../../support/shell-words.ts";
import type { Selection } from "../select/select.ts";
import type { SessionOptions } from "../session.ts";
import type { JournalHead } from "../shards/journal.ts";

/** What a task needs to meet the same project and selection as the command that submitted it. */
export interface Invocation {
  cwd: string;
  config?: string;
  outputDir?: string;
  selection: Selection;
}

export interface JobFile extends Invocation {
  options: SessionOptions;
  /** One for each task. */
  heads: JournalHead[];
}

export const JOB_FILE = "job.json";

/** Makes the folder that the tasks share. Task N keeps its results in the subfolder N. */
export function writeJob({ state }: Project, job: JobFile): { folder: string; script: string } {
  try {
    mkdirSync(join(state, "slurm"), { recursive: true });
    const folder = mkdtempSync(join(state, "slurm", "job-"));
    const command = [process.execPath, fileURLToPath(import.meta.resolve("#dist/slurm-task.js")), folder];
    const script = join(folder, "task.sh");
    writeFileSync(join(folder, JOB_FILE), JSON.stringify(job));
    const start = `exec ${command.map(quoteArgument).join(" ")} "$SLURM_ARRAY_TASK_ID"`;
    // An engine which `srun` starts must keep the environment too, and without `-n` it must start only once.
    const forSrun = "export SLURM_EXPORT_ENV=ALL\nunset SLURM_NTASKS SLURM_NPROCS";
    writeFileSync(script, `#!/bin/sh\n${forSrun}\n${start}\n`);
    return { folder, script };
  } catch (error) {
    throw new InputError(`cannot write in it: ${causeOf(error)}`, { file: state });
  }
}
