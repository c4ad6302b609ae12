// Collects the programs that native.ts starts. Node does not know of them, so it leaves them to us.
import type { Exit } from "../adapters/engine.ts";
import { exitOf } from "../signals.ts";
import { MemoryWatch } from "../usage/memory-watch.ts";
import type { Libc } from "./libc.ts";

const WNOHANG = 1;
const TICK_MS = 20;

const running = new Map<number, { memory: MemoryWatch; settle: (exit: Exit) => void }>();
const status = new Int32Array(new ArrayBuffer(4));
/** A `struct rusage`. */
const used = new BigInt64Array(18);
/** Keeps our process alive while a program runs. It also stands in for SIGCHLD, which a worker thread never gets. */
let ticker: NodeJS.Timeout | undefined;

export function waitFor(libc: Libc, pid: number): Promise<Exit> {
  if (!ticker) {
    process.on("SIGCHLD", () => collect(libc));
    // The first program may have ended before there was a listener.
    setImmediate(collect, libc);
  }
  if (running.size === 0) ticker = ticker?.refresh().ref() ?? setTimeout(tick, TICK_MS, libc);
  return new Promise((settle) => running.set(pid, { memory: new MemoryWatch(pid), settle }));
}

function tick(libc: Libc): void {
  collect(libc);
  for (const { memory } of running.values()) memory.sampleIfDue();
  if (running.size > 0) ticker?.refresh();
}

function collect(libc: Libc): void {
  for (const [pid, { memory, settle }] of running) {
    const found = libc.wait4(pid, status, WNOHANG, used);
    if (found === 0) continue;
    running.delete(pid);
    settle(found === pid ? exitWithUsage(memory) : { crash: "its exit status was lost" });
  }
  if (running.size === 0) ticker?.unref();
}

function exitWithUsage(memory: MemoryWatch): Exit {
  const field = (index: number) => Number(used[index]);
  const cpuMs = ((field(0) + field(2)) * 1e6 + field(1) + field(3)) / 1000;
  const usage = { cpuMs, ...memory.finish({ maxRssKb: field(4), pageFaults: field(8) + field(9) }) };
  return { ...exitOf(status[0] as number), usage };
}
