// Engines must end when we do, even after a SIGKILL, which lets none of our code run. So one small shell waits for our
// end of a pipe to close. Each line on that pipe lists the programs that run now, and it ends those of the last line.
import { spawn } from "node:child_process";
import type { Socket } from "node:net";

// The loop finds the same processes as `familyOf`. SIGTERM comes first, so that mpirun can end its ranks on other nodes.
const SCRIPT = `
  leaders=$(command -p tail -n 1)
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

/** Call it before a program starts, so that the program is never unguarded for long. */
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

/** Names the leaders of the sessions to end if we die. */
export function guard(leaders: Iterable<number>): void {
  pipe?.write(`${[...leaders].join(" ")}\n`);
}
