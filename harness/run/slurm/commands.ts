// All that we ask of Slurm. It needs no accounting database.
import { startProcess } from "../../exec/process.ts";
import type { SlurmSettings } from "../../project/config/slurm.ts";
import { InputError } from "../../support/errors.ts";

/** Slurm's clients give up on a silent controller well before this. */
const COMMAND_TIMEOUT_MS = 120_000;

/** sbatch takes any abbreviation that is clear. */
const CPUS_PER_TASK = /^(-c|--cpus-per-t)/;

export interface JobId {
  id: string;
  /** Where a site has several clusters. */
  cluster?: string;
}

export interface TaskState {
  /** Such as PENDING, RUNNING or TIMEOUT. */
  state: string;
  /** Why it waits. */
  reason: string;
}

const ENDED =
  /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;

/** Slurm forgets a task some minutes after its end. */
export const hasEnded = (task?: TaskState): boolean => !task || ENDED.test(task.state);

export interface ArrayRequest {
  script: string;
  count: number;
  cpus: number;
  /** The logs go here, as `1.log` and so on. */
  folder: string;
}

export async function submit(
  { script, count, cpus, folder }: ArrayRequest,
  settings: SlurmSettings,
): Promise<JobId> {
  const { partition, account, time, atOnce, options } = settings;
  const named = Object.entries({ partition, account, time }).filter(([, value]) => value !== undefined);
  const { ok, stdout, fault } = await call([
    "sbatch",
    "--job-name=basecheck",
    "--nodes=1",
    // A site may set SBATCH_EXPORT=NONE. A case that needs a variable would then be skipped, and the run green.
    "--export=ALL",
    // mpirun takes its slots from the number of tasks. But Slurm would multiply that with the user's processors.
    ...(options.some((option) => CPUS_PER_TASK.test(option)) ? [] : [`--ntasks=${cpus}`]),
    ...named.map(([name, value]) => `--${name}=${value}`),
    // Of two like options the later wins, so the user's can replace those above and not those below.
    ...options,
    "--parsable",
    "--no-requeue",
    `--array=1-${count}${atOnce ? `%${atOnce}` : ""}`,
    `--output=${folder.replaceAll("%", "%%")}/%a.log`,
    script,
  ]);
  const [, id, cluster] = /^(\d+)(?:;(\S+))?\s*$/m.exec(stdout) ?? [];
  if (!ok || !id) throw new InputError(`sbatch did not take the job: ${fault || stdout.trim()}`);
  return { id, cluster };
}

/** The state of each task that Slurm still knows, by its index; or why Slurm did not answer. */
export async function statesOf(job: JobId): Promise<Map<number, TaskState> | { fault: string }> {
  const format = ["--noheader", "--array", "--all", "--states=all", "--format=%K|%T|%r"];
  const { ok, stdout, fault } = await call(["squeue", ...clusterOf(job), ...format, `--jobs=${job.id}`]);
  if (!ok) return /Invalid job id/i.test(fault) ? new Map() : { fault };
  const rows = [...stdout.matchAll(/^\s*(\d+)\|(\w+)\|(.*)$/gm)];
  return new Map(rows.map(([, index, state = "", reason = ""]) => [Number(index), { state, reason }]));
}

/** Says why it failed, if it did. */
export async function cancel(job: JobId): Promise<string | undefined> {
  const { ok, fault } = await call(["scancel", ...clusterOf(job), job.id]);
  return ok ? undefined : `Slurm job ${job.id} may still be running, as scancel failed: ${fault}`;
}

const clusterOf = ({ cluster }: JobId) => (cluster ? [`--clusters=${cluster}`] : []);

/** In a process group of its own, so that Ctrl-C cannot end sbatch between the submission and its answer. */
async function call(command: string[]): Promise<{ ok: boolean; stdout: string; fault: string }> {
  // A user's standing filters could hide our tasks.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  const out: Buffer[] = [];
  const err: Buffer[] = [];
  const { ended, stop } = startProcess(command, {
    cwd: process.cwd(),
    env,
    stdout: (chunk) => out.push(chunk),
    stderr: (chunk) => err.push(chunk),
  });
  const timer = setTimeout(stop, COMMAND_TIMEOUT_MS);
  const exit = await ended.finally(() => clearTimeout(timer));
  const fault = "crash" in exit ? exit.crash : Buffer.concat(err).toString().trim();
  return { ok: "code" in exit && exit.code === 0, stdout: Buffer.concat(out).toString(), fault };
}
