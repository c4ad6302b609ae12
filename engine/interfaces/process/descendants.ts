import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { WINDOWS } from "./command.ts";

/**
 * Asks these processes, and all that they started, to end. Drivers stay in our process group, so that whatever kills
 * the study's group takes them too; the price is that we must find them ourselves.
 */
export function terminateTrees(roots: readonly number[]): void {
  if (WINDOWS)
    for (const pid of roots) spawnSync("taskkill", ["/T", "/F", "/PID", String(pid)], { windowsHide: true });
  // On Windows the roots are still signalled, in case `taskkill` did not work.
  const table = WINDOWS ? [] : processTable();
  const pids = new Set(roots);
  // Iterating a Set also visits what is added on the way, so this reaches every generation.
  for (const member of pids) {
    for (const [pid, parent] of table) if (parent === member) pids.add(pid);
  }
  for (const pid of pids) {
    try {
      process.kill(pid, "SIGTERM");
    } catch {
      // It has ended already.
    }
  }
}

function processTable(): [pid: number, parent: number][] {
  // Small Linux containers have no ps.
  if (existsSync("/proc/self/stat")) {
    return readdirSync("/proc").flatMap((name): [number, number][] => {
      try {
        const stat = /^\d+$/.test(name) ? readFileSync(`/proc/${name}/stat`, "latin1") : "";
        return stat ? [[Number(name), Number(stat.slice(stat.lastIndexOf(")")).split(" ")[2])]] : [];
      } catch {
        return [];
      }
    });
  }
  const listing = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" }).stdout ?? "";
  return [...listing.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)]);
}
