// Starts and stops programs on Linux, macOS and Windows.
import type { ChildProcess } from "node:child_process";
import { constants as system } from "node:os";
import type { Readable } from "node:stream";
import { causeOf } from "../support/errors.ts";
import type { Exit } from "./adapters/engine.ts";
import { familyOf } from "./process-tree.ts";
import type { Child, StartOptions } from "./start/child.ts";
import { loadLibc } from "./start/libc.ts";
import { openPipe, startNatively } from "./start/native.ts";
import { spawnWithNode } from "./start/node-spawn.ts";
import { forget, guard, leaders, startWatchdog } from "./watchdog.ts";
import { closeJob, endTree, putInJob } from "./windows/job.ts";

const WINDOWS = process.platform === "win32";
/** How long a program has to tidy up after being asked to end, and then to let go of its pipes. */
const GRACE_MS = 500;
const GROUP_CHECK_MS = 250;

export interface Launch extends StartOptions {
  stdout: (chunk: Buffer) => void;
  stderr: (chunk: Buffer) => void;
  /** What the program leaves running when it ends by itself lives on, until we end. */
  keepChildren?: boolean;
}

export interface Running {
  /** Settles once the program has ended and all that it and its children printed has arrived. */
  ended: Promise<Exit>;
  /** Ends the program and every process that it started. */
  stop: () => void;
}

process.on("exit", () => {
  // Elsewhere the watchdog does it, and gives them time to tidy up.
  if (WINDOWS) for (const leader of leaders) signalAll(leader, [], "SIGKILL");
});

/** A program that cannot start ends as a crash. */
export function startProcess(command: string[], launch: Launch): Running {
  const libc = loadLibc();
  try {
    startWatchdog();
    return follow(libc ? startNatively(libc, command, launch) : spawnWithNode(command, launch), launch);
  } catch (error) {
    const crash = `could not start ${command[0]}: ${causeOf(error)}`;
    return { ended: Promise.resolve({ crash }), stop() {} };
  }
}

/** Starts a Node program, with a message channel to it. Only Node's own `spawn` can make one. */
export function startNode(script: string, launch: Launch): Running & { child: ChildProcess } {
  const libc = loadLibc();
  startWatchdog();
  const options = { ...launch, ipc: true, openPipe: libc && (() => openPipe(libc)) };
  const child = spawnWithNode([process.execPath, script], options);
  return { child: child.process, ...follow(child, launch) };
}

function follow({ pid, exited, stdout, stderr }: Child, launch: Launch): Running {
  if (pid === undefined) {
    for (const stream of [stdout, stderr]) stream?.destroy();
    return { ended: exited, stop() {} };
  }
  guard(pid);
  if (WINDOWS) putInJob(pid);
  stdout?.on("data", launch.stdout);
  stderr?.on("data", launch.mergeStderr ? launch.stdout : launch.stderr);
  const timers: NodeJS.Timeout[] = [];
  let family: number[] = [];
  let hasExited = false;
  let hasEnded = false;
  let outlived = false;
  void exited.then(() => {
    hasExited = true;
  });
  const stop = () => {
    if (timers.length > 0 || hasEnded) return;
    outlived = hasExited;
    family = familyOf(pid);
    // Windows soon gives the id of a program that has ended to another.
    if (WINDOWS && hasExited) closeJob(pid);
    else signalAll(pid, [], "SIGTERM");
    if (!WINDOWS) timers.push(setTimeout(() => signalAll(pid, family, "SIGKILL"), GRACE_MS));
    // A process that left the session and lost its parent can hold the pipes for ever.
    timers.push(...[stdout, stderr].map((stream) => setTimeout(() => stream?.destroy(), 2 * GRACE_MS)));
  };
  const ended = Promise.all([exited, closed(stdout), closed(stderr)]).then(([exit]): Exit => {
    hasEnded = true;
    timers.forEach(clearTimeout);
    if (launch.keepChildren && timers.length === 0) forgetOnceEmpty(pid);
    else {
      if (WINDOWS) closeJob(pid);
      else signalAll(pid, family, "SIGKILL");
      forget(pid);
    }
    return outlived
      ? { ...exit, note: "the program had ended, but a child of it kept its output open" }
      : exit;
  });
  return { ended, stop };
}

/** The id of an empty group may soon be a stranger's, which the watchdog must not end. */
function forgetOnceEmpty(leader: number): void {
  if (WINDOWS || !send(-leader, 0)) forget(leader);
  else setTimeout(forgetOnceEmpty, GROUP_CHECK_MS, leader).unref();
}

function closed(stream: Readable | null): Promise<void> | undefined {
  return stream ? new Promise((settle) => stream.on("close", settle)) : undefined;
}

/** Signals the leader's process group, and `others`, which may have left it. */
function signalAll(leader: number, others: number[], signal: keyof typeof system.signals): void {
  if (WINDOWS) {
    endTree(leader);
    return;
  }
  for (const target of [-leader, ...others]) send(target, system.signals[signal]);
}

/** Whether a process was there to get the signal. */
function send(target: number, signal: number): boolean {
  // A group is mostly empty by now, and Node's `kill` says so with an exception, which is slow.
  const libc = loadLibc();
  try {
    return libc ? libc.kill(target, signal) === 0 : process.kill(target, signal);
  } catch {
    return false;
  }
}
