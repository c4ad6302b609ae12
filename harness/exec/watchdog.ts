// Engines must end when we do, even after a SIGKILL, which lets none of our code run. So one small shell waits for our
// end of a pipe to close. Each line on that pipe lists the programs that run now, and it ends those of the last line.
// After a "|" the line may name the stdout of a program that is about to start, and has no id yet.
import { spawn } from "node:child_process";
import { readlinkSync } from "node:fs";
import type { Socket } from "node:net";

// The loop finds the same processes as `familyOf`. SIGTERM comes first, so that mpirun can end its ranks on other nodes.
const SCRIPT = `
  last=$(command -p tail -n 1)
  leaders=\${last%%|*} starting=\${last#*|}
  [ -z "$starting" ] || leaders=$leaders$(command -p ls -l /proc/[0-9]*/fd/[12] | while read -r line; do
    pid=\${line#* /proc/}
    [ "\${line#* -> }" = "$starting" ] && echo " \${pid%%/*}"
  done | command -p tr -d '\\n')
  [ -n "$leaders" ] || exit
  family=" $leaders " before=
  while [ "$family" != "$before" ]; do
    before=$family
    for file in /proc/[0-9]*/stat; do
      read -r line < "$file" || continue
      set -- "\${line%% *}" \${line##*) }
      case $family in *" $1 "*) ;; *" $3 "* | *" $5 "*) family="$family$1 " ;; esac
    done
  done
  end() {
    for pid in $leaders; do kill -s "$1" -- "-$pid"; done
    kill -s "$1" $family
  }
  end TERM; command -p sleep 1; end KILL`;

let pipe: Socket | null | undefined;
/** The ids of the programs that run now, or whose children do. Each is also that of a process group and a session. */
export const leaders = new Set<number>();

/** Call it before a program starts. */
export function startWatchdog(): void {
  if (pipe || process.platform === "win32") return;
  const shell = spawn("/bin/sh", ["-c", SCRIPT, "basecheck-watchdog"], {
    cwd: "/",
    env: {},
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  const own = shell.stdin as Socket | null;
  // The next program then starts another.
  const onGone = () => {
    if (pipe === own) pipe = undefined;
  };
  shell.on("error", onGone).on("exit", onGone).unref();
  pipe = own?.on("error", onGone).unref();
}

/** A program may be running well before we learn its id. Until then, Linux can find it by the pipe that it prints to. */
export function guardWriterOf(stdout: number): void {
  try {
    const name = readlinkSync(`/proc/self/fd/${stdout}`);
    if (!name.includes("\n")) tell(name);
  } catch {
    // There is no /proc.
  }
}

export function guard(leader: number): void {
  leaders.add(leader);
  tell();
}

export function forget(leader: number): void {
  leaders.delete(leader);
  tell();
}

function tell(starting = ""): void {
  pipe?.write(`${[...leaders].join(" ")}|${starting}\n`);
}
