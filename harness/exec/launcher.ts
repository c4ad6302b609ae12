// Node starts a program by copying its own large process, which costs more than a short case does. In a long run we
// ask small helper processes to do it. They are Perl, which nearly every Linux has and which, unlike a shell, can
// tell a signal from an exit code. Without it the run is only slower.
import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { constants } from "node:os";
import { createInterface } from "node:readline";
import { getSystemErrorMap } from "node:util";
import type { Exit } from "./adapters/engine.ts";

/** A shorter run would not win back the helpers' start. */
export const STARTS_BEFORE_HELPERS = 16;

// A request is a line with its size, then fields that each end in a zero byte. They are only ever data.
// It holds only the variables that changed since the last request: NAME=value, or a bare NAME that is to go.
const SCRIPT = String.raw`
  open my $requests, "<&", STDIN and open my $replies, ">&", STDOUT or exit;
  syswrite $replies, "ready\n";
  while (my $size = <$requests>) {
    read($requests, my $request, $size) == $size or exit;
    my ($folder, $in, $out, $err, $changes, @words) = $request =~ /([^\0]*)\0/g;
    /=/ ? ($ENV{substr $_, 0, $-[0]} = substr $_, $+[0]) : delete $ENV{$_} for splice @words, 0, $changes;
    my $pid = fork;
    defined $pid or syswrite($replies, "failed " . ($! + 0) . "\nended 0\n"), next;
    if (!$pid) {
      setpgrp;
      syswrite $replies, "started $$\n";
      chdir $folder and open STDIN, "<", $in and open STDOUT, ">", $out and open STDERR, ">", $err
        and exec { $words[0] } @words;
      syswrite $replies, "failed " . ($! + 0) . "\n";
      exit 127;
    }
    waitpid $pid, 0;
    syswrite $replies, "ended $?\n";
  }`;

export interface LaunchRequest {
  command: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The paths of stdin, stdout and stderr. */
  stdio: string[];
  /** Gets the id of the program, which leads a process group. */
  onStart: (pid: number) => void;
}

const idle: Launcher[] = [];
let starts = 0;
let preparing = 0;
let perlWorks = true;

/** A helper that is free now, if there is one. Another is prepared for the next time when there is not. */
export function takeLauncher(): Launcher | undefined {
  const launcher = idle.pop();
  if (launcher || !perlWorks || preparing > 0) return launcher;
  starts++;
  // It adds itself to `idle` when it is ready.
  if (starts > STARTS_BEFORE_HELPERS) new Launcher();
  return undefined;
}

class Launcher {
  readonly #perl: ChildProcess;
  #env: NodeJS.ProcessEnv = { PATH: process.env.PATH };
  #job?: { request: LaunchRequest; settle: (exit: Exit) => void; failure?: string };

  constructor() {
    preparing++;
    let ready = false;
    this.#perl = spawn("perl", ["-e", SCRIPT], {
      cwd: "/",
      env: this.#env,
      stdio: ["pipe", "pipe", "ignore"],
      detached: true,
    });
    const onGone = () => {
      perlWorks &&= ready;
      if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
      this.#job?.settle({ crash: "the process that started it was killed" });
    };
    this.#perl.on("error", onGone).on("exit", onGone).stdin?.on("error", onGone);
    if (!this.#perl.stdout) return;
    createInterface(this.#perl.stdout).on("line", (line) => {
      const [word, number] = line.split(" ");
      if (word === "ready") {
        ready = true;
        preparing--;
      }
      this.#hear(word, Number(number));
    });
    this.#keepUsAlive(false);
  }

  start(request: LaunchRequest): Promise<Exit> {
    const { command, cwd, env, stdio } = request;
    const changes: string[] = [];
    for (const name in env) if (env[name] !== this.#env[name]) changes.push(`${name}=${env[name]}`);
    for (const name in this.#env) if (env[name] === undefined) changes.push(name);
    this.#env = env;
    const fields = [cwd, ...stdio, changes.length, ...changes, ...command];
    if (fields.some((field) => String(field).includes("\0"))) {
      this.#perl.kill();
      return Promise.resolve({ crash: `could not start ${command[0]}: an argument holds a zero byte` });
    }
    const body = `${fields.join("\0")}\0`;
    return new Promise((settle) => {
      this.#job = { request, settle };
      this.#keepUsAlive(true);
      this.#perl.stdin?.write(`${Buffer.byteLength(body)}\n${body}`);
    });
  }

  #hear(word: string | undefined, number: number): void {
    const job = this.#job;
    if (word === "started") job?.request.onStart(number);
    else if (word === "failed" && job)
      job.failure = getSystemErrorMap().get(-number)?.[1] ?? `error ${number}`;
    else {
      this.#job = undefined;
      this.#keepUsAlive(false);
      if (this.#perl.exitCode === null && this.#perl.signalCode === null) idle.push(this);
      job?.settle(
        job.failure ? { crash: `could not start ${job.request.command[0]}: ${job.failure}` } : exitOf(number),
      );
    }
  }

  /** An idle helper must not keep our process from ending. It ends when we do, as its input closes. */
  #keepUsAlive(busy: boolean): void {
    for (const handle of [this.#perl, this.#perl.stdout as Socket]) handle[busy ? "ref" : "unref"]();
  }
}

/** Reads a status from `waitpid`. */
function exitOf(status: number): Exit {
  const signal = status & 0x7f;
  if (signal === 0) return { code: status >> 8 };
  const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
  return { crash: `ended by signal ${name ?? signal}`, signal: name };
}
