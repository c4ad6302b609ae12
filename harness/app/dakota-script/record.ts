// A subtest's part of a .tst file.
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { headingOf, succeeded } from "../../kinds/dakota/baseline-format.ts";
import type { Case } from "../../project/case.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { ownerOf, type ResultStore } from "../../store/results/store.ts";
import { isFile } from "../../support/files.ts";

/** The script's codes for the runs that it ends itself, and for any other failure. */
export const CODES = { timedOut: 100, stale: 101, interrupted: 103, other: 105 };

export const REASONS: Record<number, string> = {
  [CODES.timedOut]: " (timed out)",
  [CODES.stale]: " (stale output)",
  [CODES.interrupted]: " (abort SIGINT)",
};

export interface SubtestRecord {
  testCase: Case;
  result: CaseResult;
  /** How the program ended, as a shell would say it. None when it was skipped. */
  code?: number;
  /** What was extracted, if it ran well. */
  lines: Buffer;
  text: Buffer;
}

export function recordOf(testCase: Case, result: CaseResult, store: ResultStore): SubtestRecord {
  const code = scriptCodeOf(result);
  if (code === 0) {
    const path = store.tstOf(ownerOf(testCase), "", 1);
    // Dakota on Windows ends its lines with CR LF, and its baselines do not.
    const lines = Buffer.from(
      isFile(path) ? readFileSync(path, "latin1").replaceAll("\r\n", "\n") : "",
      "latin1",
    );
    return { testCase, result, code, lines, text: succeeded(testCase.name, lines) };
  }
  const status = code === undefined ? "skipped" : `failed with exit code ${code}${REASONS[code] ?? ""}`;
  return {
    testCase,
    result,
    code,
    lines: Buffer.alloc(0),
    text: Buffer.from(headingOf(testCase.name, status)),
  };
}

function scriptCodeOf({ verdict, exitCode, stoppedBy, signal }: CaseResult): number | undefined {
  if (verdict === "skip") return undefined;
  if (exitCode !== undefined) return exitCode;
  if (verdict === "timeout") return stoppedBy === "idleTimeout" ? CODES.stale : CODES.timedOut;
  if (stoppedBy === "interrupt") return CODES.interrupted;
  if (verdict !== "crash") return CODES.other;
  return signal ? 128 + constants.signals[signal as NodeJS.Signals] : 127;
}
