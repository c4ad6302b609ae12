// Starts a program with posix_spawn.
import { closeSync, constants as files } from "node:fs";
import { constants } from "node:os";
import { getSystemErrorName } from "node:util";
import { guardWriterOf } from "../watchdog.ts";
import type { Child, StartOptions } from "./child.ts";
import type { Libc } from "./libc.ts";
import { type Pipe, readerOf } from "./pipe.ts";
import { waitFor } from "./wait.ts";

const O_CLOEXEC = 0x80000;
const POSIX_SPAWN_SETSIGDEF = 0x04;
const POSIX_SPAWN_SETSIGMASK = 0x08;
const POSIX_SPAWN_SETSID = 0x80;
const SIGSET_BYTES = 128;
/** More than the C library's opaque structures need. */
const OPAQUE_BYTES = 512;
/** Where `execvp` looks when there is no PATH. */
const DEFAULT_PATH = "/bin:/usr/bin";
const { EACCES, ENOENT, ENOEXEC } = constants.errno;

const actions = Buffer.alloc(OPAQUE_BYTES);
const numbers = new Int32Array(new ArrayBuffer(8));
let attributes: Buffer | undefined;

/** Throws when the program cannot start. */
export function startNatively(libc: Libc, command: string[], options: StartOptions): Child {
  const variables: string[] = [];
  for (const name in options.env) {
    if (options.env[name] !== undefined) variables.push(`${name}=${options.env[name]}`);
  }
  // C would silently end the text there.
  if (command.some(hasZeroByte) || variables.some(hasZeroByte))
    throw new Error("an argument holds a zero byte");

  const pipes: Pipe[] = [];
  try {
    const stdout = openPipe(libc);
    pipes.push(stdout);
    const stderr = options.mergeStderr ? null : openPipe(libc);
    if (stderr) pipes.push(stderr);
    guardWriterOf(stdout.writeEnd);
    const pid = spawn(libc, command, variables, options, [stdout.writeEnd, (stderr ?? stdout).writeEnd]);
    return { pid, exited: waitFor(libc, pid), stdout: readerOf(stdout), stderr: stderr && readerOf(stderr) };
  } catch (error) {
    for (const { readEnd } of pipes) closeSync(readEnd);
    throw error;
  } finally {
    for (const { writeEnd } of pipes) closeSync(writeEnd);
  }
}

export function openPipe(libc: Libc): Pipe {
  if (libc.pipe2(numbers, O_CLOEXEC) !== 0) check(libc.errno());
  const [readEnd = -1, writeEnd = -1] = numbers;
  return { readEnd, writeEnd };
}

function spawn(
  libc: Libc,
  command: string[],
  variables: string[],
  { cwd, env, stdin = "/dev/null" }: StartOptions,
  [stdout, stderr]: [number, number],
): number {
  attributes ??= cleanAttributes(libc);
  const envp = [...variables, null];
  const start = (path: string, argv: string[]) =>
    libc.spawn(numbers, path, actions, attributes, [...argv, null], envp);
  check(libc.initActions(actions));
  try {
    check(libc.addOpen(actions, 0, stdin, files.O_RDONLY, 0));
    check(libc.addDup2(actions, stdout, 1));
    check(libc.addDup2(actions, stderr, 2));
    check(libc.addChdir(actions, cwd));
    // Node's own descriptors close by themselves, but not all that we inherited.
    check(libc.addCloseFrom?.(actions, 3) ?? 0);

    // As `execvp` does, but by the program's PATH and folder. `posix_spawnp` would take ours.
    const [program = "", ...args] = command;
    let failure = ENOENT;
    for (const path of placesOf(program, env.PATH ?? DEFAULT_PATH)) {
      if (path !== program && libc.access(path.startsWith("/") ? path : `${cwd}/${path}`, files.F_OK) !== 0)
        continue;
      failure = start(path, command);
      if (failure === ENOEXEC) failure = start("/bin/sh", ["/bin/sh", path, ...args]);
      if (failure !== EACCES && failure !== ENOENT) break;
    }
    check(failure);
    return numbers[0] as number;
  } finally {
    libc.destroyActions(actions);
  }
}

function placesOf(program: string, searchPath: string): string[] {
  return program.includes("/")
    ? [program]
    : searchPath.split(":").map((folder) => `${folder || "."}/${program}`);
}

/** A session of its own, with no signal blocked or ignored. Node ignores SIGPIPE, and a program would inherit that. */
function cleanAttributes(libc: Libc): Buffer {
  const clean = Buffer.alloc(OPAQUE_BYTES);
  check(libc.initAttributes(clean));
  check(libc.setSignalMask(clean, Buffer.alloc(SIGSET_BYTES)));
  // `sigfillset` leaves out the two signals that glibc uses itself, and those would then be ignored.
  check(libc.setDefaultSignals(clean, Buffer.alloc(SIGSET_BYTES, 0xff)));
  check(libc.setFlags(clean, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF));
  return clean;
}

const hasZeroByte = (text: string) => text.includes("\0");

/** Throws an error like Node's own, unless `errno` is 0. */
function check(errno: number): void {
  if (errno === 0) return;
  const code = getSystemErrorName(-errno);
  throw Object.assign(new Error(code), { errno: -errno, code, syscall: "spawn" });
}
