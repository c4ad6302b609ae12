import type { RunSummary } from "../../run/events.ts";

/** What Automake and most CTest projects use for a skip. Our own codes stay failures. */
export const SKIPPED = 77;

export function exitCodeForCTest({ exitCode, cases }: RunSummary): number {
  return exitCode === 0 && cases.every(({ verdict }) => verdict === "skip") ? SKIPPED : exitCode;
}
