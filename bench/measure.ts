import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Bench } from "tinybench";

export const BASECHECK = [process.execPath, join(import.meta.dirname, "../dist/cli.js")];

export interface Run {
  command: string[];
  cwd?: string;
  env?: Record<string, string>;
  /** The exit code that shows that the work was really done. 0 when unset. */
  exitCode?: number;
}

export function execute({ command: [program = "", ...args], cwd, env, exitCode = 0 }: Run): void {
  const { status, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== exitCode) throw new Error(`${program} ${args.join(" ")} exited with ${status}\n${stderr}`);
}

/** The median wall time of a whole process. */
export function medianSeconds(run: Run, iterations = 5): number {
  const bench = new Bench({ iterations, time: 0, warmup: false, throws: true });
  // Unless told that a task is not async, tinybench runs it once more to find out.
  bench.add("run", () => execute(run), { async: false });
  const result = bench.runSync()[0]?.result;
  if (result?.state !== "completed") throw new Error(`${run.command.join(" ")} was not measured`);
  return result.latency.p50 / 1000;
}

/** The same for several programs. They take turns, so that a slow minute of the machine weighs on all alike. */
export function medianSecondsInTurn(runs: Run[], rounds = 5): number[] {
  const times = Array.from({ length: rounds }, () => runs.map((run) => medianSeconds(run, 1)));
  return runs.map((_, index) => {
    const own = times.map((round) => round[index] ?? Number.NaN).sort((a, b) => a - b);
    return own[rounds >> 1] ?? Number.NaN;
  });
}

/** The peak resident memory of a process. Needs GNU time. */
export function peakMegabytes(run: Run): number {
  const report = join(scratchFolder(), "memory");
  execute({ ...run, command: ["time", "--quiet", "-f", "%M", "-o", report, ...run.command] });
  return (Number(readFileSync(report, "utf8")) * 1024) / 1e6;
}

export interface Usage {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

/** The medians of a process's wall time, CPU time and peak memory. Needs GNU time. */
export function medianUsage(run: Run, iterations = 5): Usage {
  const report = join(scratchFolder(), "usage");
  const runs = Array.from({ length: iterations }, (): Usage => {
    execute({ ...run, command: ["time", "--quiet", "-f", "%e %U %S %M", "-o", report, ...run.command] });
    const [seconds = 0, user = 0, system = 0, kibibytes = 0] = readFileSync(report, "utf8")
      .split(" ")
      .map(Number);
    return { seconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6 };
  });
  const median = (key: keyof Usage): number =>
    runs.map((usage) => usage[key]).sort((a, b) => a - b)[iterations >> 1] as number;
  return { seconds: median("seconds"), cpuSeconds: median("cpuSeconds"), megabytes: median("megabytes") };
}

const scratchFolders: string[] = [];
process.on("exit", () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder that is removed when the benchmarks end. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "basecheck-bench-"));
  scratchFolders.push(folder);
  return folder;
}

export function isInstalled(program: string): boolean {
  return spawnSync("sh", ["-c", 'command -v "$0"', program]).status === 0;
}
