// Starts and stops programs on Linux, macOS and Windows. pipes.ts and launcher.ts serve it on Linux alone.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { accessSync, closeSync, constants, openSync, realpathSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import type { Readable } from "node:stream";
import { causeOf } from "../support/errors.ts";
import { isFile } from "../support/files.ts";
import type { Exit } from "./adapters/engine.ts";
import { takeLauncher } from "./launcher.ts";
import { type Pipe, takePipe } from "./pipes.ts";

const WINDOWS = process.platform === "win32";
/** How long a program has to tidy up after being asked to end, and then to let go of its pipes. */
const GRACE_MS = 500;

export interface Launch {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** A file to read from. Stdin is empty without it. */
  stdin?: string;

  stdout: (chunk: Buffer) => void;
  stderr: (chunk: Buffer) => void;
}

export interface Running {
  /** Settles once the program has ended and all that it and its children printed has arrived. */
  ended: Promise<Exit>;
  /** Ends the program and every process that it started. */
  stop: () => void;
}

/** A program and all that it starts. Its id may come a moment after the start. */
interface Group {
  pid?: number;
  /** The last signal that it was sent, or is to get once it has an id. */
  signal?: NodeJS.Signals;
}

const alive = new Set<Group>();
process.on("exit", () => {
  for (const group of alive) signalGroup(group, "SIGKILL");
});

let ownFiles: string | undefined;

export function startProcess(command: string[], launch: Launch): Running {
  const { cwd, env, stdin = "/dev/null" } = launch;
  const out = takePipe();
  const err = takePipe();
  const launcher = out && err ? takeLauncher() : undefined;
  if (!launcher || !out || !err) return spawnProcess(command, launch, [out, err], false);

  ownFiles ??= `${realpathSync("/proc/self")}/fd`;
  const group: Group = {};
  const onStart = (pid: number) => {
    group.pid = pid;
    if (group.signal) signalGroup(group, group.signal);
  };
  const stdio = [stdin, `${ownFiles}/${out.writeEnd}`, `${ownFiles}/${err.writeEnd}`];
  const exited = launcher.start({ command, cwd, env, stdio, onStart }).finally(() => {
    for (const { writeEnd } of [out, err]) closeSync(writeEnd);
  });
  return follow(group, exited, [out.readEnd, err.readEnd], launch);
}

/** Starts a Node program, with a message channel to it. */
export function startNode(script: string, launch: Launch): Running & { child: ChildProcess } {
  return spawnProcess([process.execPath, script], launch, [takePipe(), takePipe()], true);
}

function spawnProcess(
  [program = "", ...args]: string[],
  launch: Launch,
  pipes: (Pipe | undefined)[],
  ipc: boolean,
) {
  let stdin: number | "ignore" = "ignore";
  let child: ChildProcess;
  try {
    if (launch.stdin !== undefined) stdin = openSync(launch.stdin, "r");
    child = spawn(program, args, {
      cwd: launch.cwd,
      env: launch.env,
      stdio: [stdin, ...pipes.map((pipe) => pipe?.writeEnd ?? "pipe"), ...(ipc ? ["ipc" as const] : [])],
      detached: !WINDOWS,
      windowsHide: true,
    });
  } finally {
    for (const file of [stdin, ...pipes.map((pipe) => pipe?.writeEnd)]) {
      if (typeof file === "number") closeSync(file);
    }
  }
  const exited = new Promise<Exit>((settle) => {
    child.on("error", (error) => settle({ crash: `could not start ${program}: ${causeOf(error)}` }));
    child.on("exit", (code, signal) =>
      settle(code === null ? { crash: `ended by signal ${signal}`, signal: signal ?? undefined } : { code }),
    );
  });
  const streams = [pipes[0]?.readEnd ?? child.stdout, pipes[1]?.readEnd ?? child.stderr];
  return { child, ...follow({ pid: child.pid }, exited, streams, launch) };
}

function follow(group: Group, exited: Promise<Exit>, streams: (Readable | null)[], launch: Launch): Running {
  alive.add(group);
  streams[0]?.on("data", launch.stdout);
  streams[1]?.on("data", launch.stderr);
  const timers: NodeJS.Timeout[] = [];
  let hasExited = false;
  let outlived = false;
  void exited.then(() => {
    hasExited = true;
  });
  const stop = () => {
    if (timers.length > 0 || !alive.has(group)) return;
    outlived = hasExited;
    signalGroup(group, "SIGTERM");
    timers.push(setTimeout(() => signalGroup(group, "SIGKILL"), GRACE_MS));
    // A process that left the group can hold the pipes for ever.
    timers.push(...streams.map((stream) => setTimeout(() => stream?.destroy(), 2 * GRACE_MS)));
  };
  const ended = Promise.all([exited, ...streams.map(closed)]).then(([exit]): Exit => {
    timers.forEach(clearTimeout);
    if (!WINDOWS) signalGroup(group, "SIGKILL");
    alive.delete(group);
    return outlived
      ? { ...exit, note: "the program had ended, but a child of it kept its output open" }
      : exit;
  });
  return { ended, stop };
}

function closed(stream: Readable | null | undefined): Promise<void> | undefined {
  return stream ? new Promise((settle) => stream.on("close", settle)) : undefined;
}

function signalGroup(group: Group, signal: NodeJS.Signals): void {
  group.signal = signal;
  const { pid } = group;
  if (pid === undefined) return;
  try {
    if (WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else process.kill(-pid, signal);
  } catch {
    // The group has ended already.
  }
}

/** The file that starting `program` would run: a path from `folder`, or a name on the search path. */
export function findProgram(
  program: string,
  folder: string,
  searchPath = process.env.PATH ?? "",
): string | undefined {
  const folders = /[\\/]/.test(program) ? [""] : searchPath.split(delimiter).filter(Boolean);
  const endings = WINDOWS ? ["", ".exe", ".com"] : [""];
  return folders
    .flatMap((searched) => endings.map((ending) => resolve(folder, searched, program + ending)))
    .find(canRun);
}

function canRun(path: string): boolean {
  try {
    // In this order, because most paths do not exist, and an exception is slow.
    if (!isFile(path)) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
