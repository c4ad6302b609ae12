// Windows has no process groups. A job object holds a program with all that it starts, and ends them when we do.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

const PROCESS_TERMINATE_AND_SET_QUOTA = 0x0101;
const EXTENDED_LIMIT_INFORMATION = 9;
const KILL_ON_JOB_CLOSE = 0x2000;
/** The size of that information on 64 bits, and the place of its flags. */
const LIMIT_BYTES = 144;
const FLAGS_OFFSET = 16;

type Call = (...args: unknown[]) => unknown;
let kernel: ReturnType<typeof bind> | false | undefined;
const jobs = new Map<number, unknown>();

/** Call it as soon as the program has started. It does nothing where koffi cannot load. */
export function putInJob(pid: number): void {
  try {
    kernel ??= process.env.BASECHECK_SPAWN !== "node" && bind();
  } catch {
    kernel = false;
  }
  if (!kernel) return;
  const job = kernel.createJob(null, null);
  const program = kernel.openProcess(PROCESS_TERMINATE_AND_SET_QUOTA, 0, pid);
  const limits = Buffer.alloc(LIMIT_BYTES);
  limits.writeUInt32LE(KILL_ON_JOB_CLOSE, FLAGS_OFFSET);
  const isHeld =
    job &&
    program &&
    kernel.setLimits(job, EXTENDED_LIMIT_INFORMATION, limits, LIMIT_BYTES) &&
    kernel.assign(job, program);
  if (isHeld) jobs.set(pid, job);
  else if (job) kernel.close(job);
  if (program) kernel.close(program);
}

/** Ends what is left in the program's job. Returns whether it had one. */
export function closeJob(pid: number): boolean {
  const job = jobs.get(pid);
  if (!kernel || !job) return false;
  jobs.delete(pid);
  kernel.terminate(job, 1);
  kernel.close(job);
  return true;
}

/** Ends a program that is still running, with all that it started. */
export function endTree(pid: number): void {
  if (closeJob(pid)) return;
  spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
  try {
    // `taskkill` may be missing, or refuse.
    process.kill(pid);
  } catch {
    // It has ended.
  }
}

function bind() {
  const koffi: typeof import("koffi") = createRequire(import.meta.url)("koffi");
  const library = koffi.load("kernel32.dll");
  const declare = (prototype: string): Call => library.func(prototype);
  return {
    createJob: declare("void *CreateJobObjectW(void *attributes, void *name)"),
    setLimits: declare("int SetInformationJobObject(void *job, int kind, void *limits, uint32 size)"),
    openProcess: declare("void *OpenProcess(uint32 access, int inherit, uint32 pid)"),
    assign: declare("int AssignProcessToJobObject(void *job, void *process)"),
    terminate: declare("int TerminateJobObject(void *job, uint32 code)"),
    close: declare("int CloseHandle(void *handle)"),
  };
}
