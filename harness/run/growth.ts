// Points out a case that clearly takes more time or memory than before. It never fails a case: a limit does that.
import { describeDuration, memoryBoundsOf } from "../exec/usage/usage.ts";
import type { Case } from "../project/case.ts";
import type { CaseResult, Growth } from "../store/results/result.ts";
import { plural } from "../support/text.ts";
import type { Session } from "./session.ts";

/** The other build ran a moment ago, while the last run may have had a quieter machine. */
const RATIOS = { "other build": 1.5, "last run": 2 };
/** Smaller changes are noise, whatever their ratio. */
const LEAST_GROWTH = { cpuMs: 200, durationMs: 1000, peakMemoryMb: 50 };
/** The time on the clock depends on what else runs, so its ratio must be this much larger. */
const CLOCK_DOUBT = 2;
/** A case with another verdict may have stopped half-way. */
const COMPLETE = ["pass", "flaky", "diff", "new"];
const MOST_WARNINGS = 10;

/** Adds `growth` to the case's new results. Call it before they replace the stored ones. */
export function noteGrowth(
  testCase: Case,
  results: CaseResult[],
  { options, results: store, baselines }: Session,
): void {
  const { otherResults, wrapper } = options;
  if (!otherResults && (wrapper || baselines.mode !== "baselines")) return;
  const since = otherResults ? "other build" : "last run";
  // Most cases are too small to have grown clearly, and their records need not be read.
  const large = results.filter(
    (result) => COMPLETE.includes(result.verdict) && growthOf(NOTHING, result, since).length > 0,
  );
  if (large.length === 0) return;
  const stored = new Map((otherResults ?? store).read(testCase).map((result) => [result.id, result]));
  for (const result of large) {
    const before = stored.get(result.id);
    if (!before || !COMPLETE.includes(before.verdict)) continue;
    // More work may well take more.
    if (before.basis?.inputs !== result.basis?.inputs || before.seed !== result.seed) continue;
    const growth = growthOf(before, result, since);
    if (growth.length > 0) result.growth = growth;
  }
}

type Figures = Pick<CaseResult, "cpuMs" | "durationMs" | "peakMemoryMb" | "memoryRangeMb">;

const NOTHING: Figures = { cpuMs: 0, durationMs: 0, peakMemoryMb: 0 };

export function growthOf(before: Figures, now: Figures, since: Growth["since"]): Growth[] {
  const compare = (of: Growth["of"], from?: number, to?: number, ratio = RATIOS[since]): Growth[] =>
    from !== undefined && to !== undefined && to >= from * ratio && to - from >= LEAST_GROWTH[of]
      ? [{ of, since, from, to }]
      : [];
  const time = compare("cpuMs", before.cpuMs, now.cpuMs);
  if (time.length === 0 && since === "other build")
    time.push(...compare("durationMs", before.durationMs, now.durationMs, RATIOS[since] * CLOCK_DOUBT));
  const [least, most] = memoryBoundsOf(before);
  const memory = compare("peakMemoryMb", most, memoryBoundsOf(now)[0]);
  return [
    ...time,
    ...memory.map((growth): Growth => (least < most ? { ...growth, fromAtMost: true } : growth)),
  ];
}

export function describeGrowth({ of, since, from, to, fromAtMost }: Growth): string {
  if (of === "peakMemoryMb")
    return `more memory than the ${since}: ${to} MB, up from ${fromAtMost ? "at most " : ""}${from} MB`;
  const time = `${describeDuration(to)}${of === "cpuMs" ? " of CPU time" : ""}`;
  const ratio = from > 0 ? ` (${Number((to / from).toPrecision(2))} times)` : "";
  return `slower than the ${since}: ${time}, up from ${describeDuration(from)}${ratio}`;
}

export function growthWarnings(results: CaseResult[]): string[] {
  const lines = results.flatMap(({ id, growth }) =>
    growth ? `${id}: ${growth.map(describeGrowth).join("; ")}` : [],
  );
  const more = lines.length - MOST_WARNINGS;
  return more > 0
    ? [
        ...lines.slice(0, MOST_WARNINGS),
        `${plural(more, "more case")} grew too; see "growth" in the JSON report`,
      ]
    : lines;
}
