// The kernel's figure for a program's peak memory has two gaps. It is that of the largest process, and not the sum of
// those that ran side by side. And it starts from the size of the parent, so `cat` seems as large as we are.
// Looking at the program now and then fills both, as far as they can be filled.

import { treeOf } from "../process-tree.ts";
import { proportionalSizeOf, sizesOf } from "./sizes.ts";
import { type MemoryUsage, megabytesOf } from "./usage.ts";

const FIRST_SAMPLE_MS = 15;
const LONGEST_PAUSE_MS = 250;
/** Sampling takes at most one part in this many of our time, for each program. */
const COST_RATIO = 100;
/** The kernel counts pages only roughly, and a figure just above our own size may still be ours. */
const MARGIN = 1.05;
const SMALLEST_PAGE_KB = 4;
/** Each start of a small tool in a script touches some hundred pages. */
const UNSEEN_KB = 2048;

/** Our own peak when we last looked. It only grows. */
let ownPeakKb = 0;

export class MemoryWatch {
  readonly #pid: number;
  readonly #started = performance.now();
  #due = this.#started + FIRST_SAMPLE_MS;
  /** The true peak is at least this. */
  #seenKb = 0;
  /** Our own peak soon after the start, and so the most that the program can have inherited. */
  #inheritedKb?: number;

  constructor(pid: number) {
    this.#pid = pid;
  }

  sampleIfDue(): void {
    const now = performance.now();
    if (now < this.#due) return;
    const cpuBefore = process.cpuUsage();
    this.#sample();
    const { user, system } = process.cpuUsage(cpuBefore);
    const costMs = Math.min((user + system) / 1000, performance.now() - now);
    this.#due = now + Math.max(Math.min((now - this.#started) / 4, LONGEST_PAUSE_MS), costMs * COST_RATIO);
  }

  finish({ maxRssKb, pageFaults }: { maxRssKb: number; pageFaults: number }): MemoryUsage {
    const seenKb = this.#seenKb;
    if (seenKb >= maxRssKb || this.#isAboveOurs(maxRssKb))
      return { peakMemoryMb: megabytesOf(Math.max(seenKb, maxRssKb)) };
    const memoryRangeMb: [number, number] = [megabytesOf(seenKb), megabytesOf(maxRssKb)];
    // Memory comes by page faults, so many more of them than we saw pages may be a peak between two samples.
    const sawAll = seenKb > 0 && pageFaults * SMALLEST_PAGE_KB <= seenKb * MARGIN + UNSEEN_KB;
    return sawAll ? { peakMemoryMb: memoryRangeMb[0], memoryRangeMb } : { memoryRangeMb };
  }

  #isAboveOurs(kilobytes: number): boolean {
    if (this.#inheritedKb === undefined && kilobytes <= ownPeakKb * MARGIN) return false;
    const inheritedKb = this.#inheritedKb ?? readOwnSizes().peak;
    return inheritedKb > 0 && kilobytes > inheritedKb * MARGIN;
  }

  #sample(): void {
    const own = readOwnSizes();
    this.#inheritedKb ??= own.peak;
    const all = treeOf(this.#pid).map(sizesOf);
    // Between vfork and exec a child shows its parent's memory as its own.
    const byId = new Map([own, ...all].map((sizes) => [sizes.pid, sizes]));
    const processes = all.filter(({ parent, virtual, resident }) => {
      const theirs = byId.get(parent);
      return virtual !== theirs?.virtual || resident !== theirs.resident;
    });
    this.#seenKb = Math.max(this.#seenKb, ...processes.map(({ peak }) => peak));
    // Shared pages must count once. That figure is slow to read, so only where it could be a new peak.
    if (processes.length > 1 && sum(processes.map(({ resident }) => resident)) > this.#seenKb * MARGIN) {
      const shares = processes.map(({ pid }) => proportionalSizeOf(pid));
      this.#seenKb = Math.max(this.#seenKb, sum(shares));
    }
  }
}

function readOwnSizes() {
  const sizes = sizesOf(process.pid);
  ownPeakKb = Math.max(ownPeakKb, sizes.peak);
  return { ...sizes, peak: sizes.peak && ownPeakKb };
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
