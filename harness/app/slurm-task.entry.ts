// One task of a job array: runs its shard. What it prints goes to the task's log.
import "./kinds.ts";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openReporters } from "../../reporters/index.ts";
import { loadProject } from "../project/config/load.ts";
import { withOutputDir } from "../project/config/project.ts";
import { runSelected } from "../run/run.ts";
import { selectIn } from "../run/select/open.ts";
import { runRecorded } from "../run/shards/shard.ts";
import { JOB_FILE, type JobFile } from "../run/slurm/job.ts";
import { InputError } from "../support/errors.ts";
import { EXIT } from "../support/exit-codes.ts";
import { interruptible } from "../support/interrupt.ts";

async function runTask(folder: string, index: string): Promise<number> {
  const job: JobFile = JSON.parse(readFileSync(join(folder, JOB_FILE), "utf8"));
  const head = job.heads[Number(index) - 1];
  if (!head) throw new InputError(`the job has no task "${index}"`);
  process.chdir(job.cwd);
  const project = withOutputDir(await loadProject(job.config), job.outputDir);
  // The submitting command runs these once. Here they would all work in the one project folder at the same time.
  for (const suite of project.suites) {
    suite.setup = [];
    suite.teardown = [];
  }
  const selected = await selectIn(project, job.selection, job.cwd);
  const report = await openReporters([]);
  const { exitCode } = await interruptible((signal) =>
    runRecorded(
      selected,
      head,
      { ...job.options, signal, othersRun: true },
      (part, options) => runSelected(part, options, report),
      join(folder, index),
    ),
  );
  return exitCode;
}

const [folder = "", index = ""] = process.argv.slice(2);
process.exitCode = await runTask(folder, index).catch((error: unknown) => {
  console.error(error instanceof InputError ? error.message : error);
  return EXIT.unusable;
});
