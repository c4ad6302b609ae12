// A module engine is no program of its own: it runs in a process of ours, which serves one case after another.
import { readProc, readStat, treeOf } from "../process-tree.ts";
import { sizesOf } from "./sizes.ts";
import { megabytesOf, type Usage } from "./usage.ts";

/** Starts to measure this process. The function that it returns tells what was used since. */
export function measureOwnUsage(): () => Usage | undefined {
  const before = snapshot();
  return () => {
    const after = snapshot();
    if (!before || !after) return undefined;
    const cpuMs = Math.max(0, Number((after.cpuMs - before.cpuMs).toFixed(3)));
    // Nothing tells how large a child grew.
    if (after.hasChildren || after.childPageFaults > before.childPageFaults) return { cpuMs };
    // The process holds Node, and what earlier cases left. Only the growth to a new peak is surely this case's.
    const growth = after.peak > before.peak ? after.peak - before.resident : 0;
    return { cpuMs, memoryRangeMb: [megabytesOf(growth), megabytesOf(after.peak)] };
  };
}

function snapshot() {
  const own = readStat("self");
  if (!own) return undefined;
  const children = readProc("thread-self/children").match(/\d+/g) ?? [];
  const running = children.flatMap((child) => treeOf(Number(child))).flatMap((pid) => readStat(pid) ?? []);
  const { user, system } = process.cpuUsage();
  const cpuMs = running.reduce(
    (sum, child) => sum + child.cpuMs + child.childCpuMs,
    (user + system) / 1000 + own.childCpuMs,
  );
  return {
    ...sizesOf(process.pid),
    cpuMs,
    childPageFaults: own.childPageFaults,
    hasChildren: children.length > 0,
  };
}
