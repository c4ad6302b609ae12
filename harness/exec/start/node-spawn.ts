// Starts a program with Node's own `spawn`: where the C library is out of reach, and for Node programs with a channel.
import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { causeOf } from "../../support/errors.ts";
import type { Exit } from "../adapters/engine.ts";
import { readStat } from "../process-tree.ts";
import { endedBy, exitOf } from "../signals.ts";
import { guardWriterOf } from "../watchdog.ts";
import { forWindows } from "../windows/command-line.ts";
import type { Child, StartOptions } from "./child.ts";
import { type Fifo, takeFifo } from "./fifos.ts";
import { type Pipe, readerOf } from "./pipe.ts";

type LentPipe = Pipe & Partial<Fifo>;

export interface SpawnOptions extends StartOptions {
  /** Give it a message channel. */
  ipc?: boolean;
  openPipe?: () => Pipe;
}

/** Throws for some of the reasons why a program cannot start, and tells of the others in `exited`. */
export function spawnWithNode(given: string[], options: SpawnOptions): Child & { process: ChildProcess } {
  const { cwd, ipc, mergeStderr, openPipe = takeFifo } = options;
  const isWindows = process.platform === "win32";
  const { command, env, isVerbatim } = isWindows
    ? forWindows(given, cwd, options.env)
    : { command: given, env: options.env };
  const [program = "", ...args] = command;
  const pipes: (LentPipe | undefined)[] = [];
  let stdin: number | undefined;
  let child: ChildProcess;
  try {
    while (pipes.length < (mergeStderr ? 1 : 2)) pipes.push(openPipe());
    if (options.stdin !== undefined) stdin = openSync(options.stdin, "r");
    const outputs = [pipes[0], pipes.at(-1)].map((pipe) => pipe?.writeEnd ?? "pipe");
    if (pipes[0]) guardWriterOf(pipes[0].writeEnd);
    child = spawn(program, args, {
      cwd,
      env,
      stdio: [stdin ?? "ignore", ...outputs, ...(ipc ? ["ipc" as const] : [])],
      detached: !isWindows,
      windowsVerbatimArguments: isVerbatim,
      windowsHide: true,
    });
  } catch (error) {
    for (const pipe of pipes) {
      if (pipe) closeSync(pipe.readEnd);
      pipe?.release?.(true);
    }
    throw error;
  } finally {
    for (const file of [stdin, ...pipes.map((pipe) => pipe?.writeEnd)])
      if (file !== undefined) closeSync(file);
  }
  const stdout = streamOf(pipes[0]) ?? child.stdout;
  const stderr = streamOf(pipes[1]) ?? child.stderr;

  // Node reports death by a real-time signal as exit code 0. Linux shows the true status until Node collects it.
  let status = 0;
  const readStatus = () => {
    if (child.pid !== undefined && child.exitCode === null) status ||= readStat(child.pid)?.status ?? 0;
  };
  if (process.platform === "linux") for (const stream of [stdout, stderr]) stream?.on("end", readStatus);
  const exited = new Promise<Exit>((settle) => {
    child.on("error", (error) => settle({ crash: `could not start ${program}: ${causeOf(error)}` }));
    child.on("exit", (code, signal) => {
      if (signal) settle(endedBy(signal));
      else settle(code ? { code } : exitOf(status));
    });
  });
  return { process: child, pid: child.pid, exited, stdout, stderr };
}

function streamOf(pipe: LentPipe | undefined) {
  const stream = pipe && readerOf(pipe);
  return stream?.on("close", () => pipe?.release?.(stream.readableEnded));
}
