// `maxCpu` and `maxMemory`.
import { describeDuration, memoryBoundsOf, type Usage } from "../exec/usage/usage.ts";
import type { Case } from "../project/case.ts";
import { describeWarnings, type Warning } from "../project/warnings/warning.ts";
import type { Baselines } from "../store/baselines/baselines.ts";
import type { CaseResult } from "../store/results/result.ts";

type Limits = Pick<Case["settings"], "maxCpu" | "maxMemory">;

/** The verdicts of a case that ran to its end within its limits, as far as they could be checked. */
const WITHIN_LIMITS = ["pass", "flaky", "diff", "new", "xpass"];

/** Why the case fails, if it surely used more than it may. */
export function exceededLimit(usage: Usage = {}, { maxCpu, maxMemory }: Limits): string | undefined {
  const { cpuMs = 0 } = usage;
  const [least, most] = memoryBoundsOf(usage);
  const faults: string[] = [];
  if (maxCpu !== undefined && cpuMs > maxCpu * 1000)
    faults.push(`used ${describeDuration(cpuMs)} of CPU time, and maxCpu allows ${maxCpu} s`);
  if (maxMemory !== undefined && least > maxMemory)
    faults.push(
      `used ${least < most ? "at least " : ""}${least} MB of memory, and maxMemory allows ${maxMemory} MB`,
    );
  return faults.join("; ") || undefined;
}

/** A run that only gathers outputs, such as that of the other build, is not held to the limits. */
export function limitsOf({ settings }: Case, { mode }: Baselines): Limits {
  return mode === "none" ? {} : settings;
}

/** Whether the figures show that every limit was kept. */
export function isWithinLimits(usage: Usage = {}, limits: Limits): boolean {
  return !exceededLimit(usage, limits) && doubtsOf(usage, limits).length === 0;
}

/** A warning for each limit that could not be checked. */
export function uncheckedLimits(judged: Map<Case, CaseResult[]>): string[] {
  const warnings: Warning[] = [];
  for (const [{ settings, scenario, line }, results] of judged) {
    const doubts = results.flatMap((result) =>
      WITHIN_LIMITS.includes(result.verdict) ? doubtsOf(result, settings) : [],
    );
    for (const fault of doubts) warnings.push({ fault, place: { file: scenario.file, line } });
  }
  return describeWarnings(warnings);
}

function doubtsOf(usage: Usage, { maxCpu, maxMemory }: Limits): string[] {
  const doubts: string[] = [];
  if (maxCpu !== undefined && usage.cpuMs === undefined)
    doubts.push("maxCpu was not checked: no CPU time was measured");
  const [, most] = memoryBoundsOf(usage);
  if (maxMemory !== undefined && most > maxMemory) {
    const why = Number.isFinite(most)
      ? `a peak near ${maxMemory} MB cannot be told apart from basecheck's own memory`
      : "no memory was measured";
    doubts.push(`maxMemory was not checked in full: ${why}`);
  }
  return doubts;
}
