// What Linux's /proc tells of processes. Elsewhere, and for a process that has gone, the answers are empty.
import { existsSync, readdirSync, readFileSync } from "node:fs";

/** /proc counts time in hundredths of a second. */
const MS_PER_TICK = 10;

export function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

function idsIn(folder: string): number[] {
  try {
    return readdirSync(`/proc/${folder}`).map(Number).filter(Number.isInteger);
  } catch {
    return [];
  }
}

export function readStat(pid: number | "self") {
  const text = readProc(`${pid}/stat`);
  if (text === "") return undefined;
  // The second field is the program's name, which may hold blanks. proc(5) counts the fields from 1.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  const field = (number: number) => Number(fields[number - 3]);
  return {
    parent: field(4),
    session: field(6),
    cpuMs: (field(14) + field(15)) * MS_PER_TICK,
    /** Of the children that it has waited for. */
    childPageFaults: field(11),
    childCpuMs: (field(16) + field(17)) * MS_PER_TICK,
    /** As `wait` will give it, once the process is ending. */
    status: field(52),
  };
}

/** Each process of the leader's session, and each descendant of one, even in a session of its own. It reads all of /proc. */
export function familyOf(leader: number): number[] {
  const all = idsIn("").map((pid) => ({ pid, ...readStat(pid) }));
  const family = new Set(all.filter(({ session }) => session === leader).map(({ pid }) => pid));
  for (const member of family) for (const { pid, parent } of all) if (parent === member) family.add(pid);
  return [...family];
}

let listsChildren: boolean | undefined;

/** The leader and its descendants. Where the kernel lists children, it is much quicker than `familyOf`. */
export function treeOf(leader: number): number[] {
  listsChildren ??= existsSync("/proc/thread-self/children");
  if (!listsChildren) return familyOf(leader);
  const tree = new Set([leader]);
  for (const pid of tree) {
    for (const thread of idsIn(`${pid}/task`)) {
      for (const child of readProc(`${pid}/task/${thread}/children`).match(/\d+/g) ?? [])
        tree.add(Number(child));
    }
  }
  return [...tree];
}
