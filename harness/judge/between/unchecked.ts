// A partner or a level without a baseline passes before its check has run. Only the end of the run shows what that saw.

import { type Case, casesReadBy } from "../../project/case.ts";
import { declarationOf, specOf } from "../../project/outputs.ts";
import type { CaseResult } from "../../store/results/result.ts";

/** A fault for each such case that no check came to read, and a warning for each output that they do not read. */
export function uncheckedOutputs(judged: Map<Case, CaseResult[]>): { faults: string[]; warnings: string[] } {
  const checksOf = new Map<Case, Case[]>();
  const excused = new Map<Case, CaseResult>();
  for (const [check, [result]] of judged) {
    for (const other of casesReadBy(check)) {
      if (result && isExcusedUnread(result)) excused.set(other, result);
      else if (checksOf.has(other)) checksOf.get(other)?.push(check);
      else checksOf.set(other, [check]);
    }
  }
  const faults: string[] = [];
  const warnings = new Set<string>();
  for (const [testCase, [result]] of judged) {
    if (!testCase.checkedBy || !result || !passedUnseen(result)) continue;
    const { id, scenario, checkedBy } = testCase;
    const checks = checksOf.get(testCase);
    if (!checks) {
      const check = excused.get(testCase);
      const why = check?.verdict === "xfail" ? "is known to fail before it compares" : "was skipped";
      faults.push(
        `nothing checked ${id}: it has no baseline, and ${check?.id ?? checkedBy[0]} ${why}; accept it by name to give it one`,
      );
      continue;
    }
    for (const { name } of result.outputs) {
      if (checks.some((check) => reads(check, testCase, name))) continue;
      const written = declarationOf(testCase, name)?.template ?? name;
      warnings.add(
        `${scenario.file}: nothing compares ${written}: it has no baseline, and no check reads it`,
      );
    }
  }
  return { faults, warnings: [...warnings] };
}

/** The check read no other case, and yet does not fail the run. */
function isExcusedUnread({ verdict, partners, convergence }: CaseResult): boolean {
  return verdict === "skip" || (verdict === "xfail" && !partners && !convergence);
}

function passedUnseen({ verdict, outputs }: CaseResult): boolean {
  return (verdict === "pass" || verdict === "flaky") && outputs.some(({ state }) => state === "new");
}

function reads(check: Case, other: Case, output: string): boolean {
  const { convergence } = check;
  if (convergence) return specOf(other, output).values.some(({ name }) => name === convergence.value);
  const template = declarationOf(other, output)?.template;
  return declarationOf(check, output) !== undefined || check.outputs.some((own) => own.template === template);
}
