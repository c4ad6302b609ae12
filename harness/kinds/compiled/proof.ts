// What one run of a program proves of each case that it was asked for.

import { crashBehind, engineCrashBehind } from "../../exec/fatal-code.ts";
import { type Abort, timedOut } from "../../exec/supervise.ts";
import { tailOf } from "../../exec/tail.ts";
import { exceededLimit } from "../../judge/limits.ts";
import { groupBy } from "../../support/group-by.ts";
import { type Batch, type CompiledCase, type Launched, testOf } from "./launch.ts";
import { hasCrashed, holds, type Message, type TestReport } from "./report.ts";

/** What became of a case. */
export interface Outcome {
  launched: Launched;
  /** Unset when the report does not name it. */
  test?: TestReport;
  /** What went wrong beyond the framework's verdict. */
  fault?: Fault;
  /** No other case ran in the process, so all that it printed is this one's. */
  wasAlone: boolean;
}

export type Fault = Omit<Abort, "verdict"> & { verdict: Abort["verdict"] | "fail"; failures?: Message[] };

/** Gives the part of the report that is a case's own. The name must be the very same, and so must the place. */
export function reportFinder({ report }: Launched): (testCase: CompiledCase) => TestReport | undefined {
  const byName = groupBy(report.tests, ({ body }) => body.name);
  return (testCase) => {
    const { name, file, line } = testOf(testCase);
    const own = byName
      .get(name)
      ?.filter(({ body }) => body.file === undefined || (body.file === file && body.line === line));
    return own?.find(({ succeeded }) => !succeeded) ?? own?.[0];
  };
}

/** The outcome of a case that had the process to itself. Whatever went wrong there counts against it. */
export function outcomeAlone(testCase: CompiledCase, launched: Launched): Outcome {
  const test = reportFinder(launched)(testCase);
  const excess = test?.succeeded && exceededLimit(launched.usage, testCase.settings);
  const fault = faultAlone(test, launched) ?? (excess ? { verdict: "fail", message: excess } : undefined);
  return { launched, test, fault, wasAlone: true };
}

function faultAlone(test: TestReport | undefined, launched: Launched): Fault | undefined {
  const { ending, report } = launched;
  const stopped = report.tests.find(hasCrashed);
  if (stopped && stopped !== test) {
    const message = `the program cannot run it without "${stopped.body.name}", which did not end; rename one`;
    return "code" in ending || ending.verdict !== "notrun" ? { verdict: "error", message } : ending;
  }
  if (!("code" in ending)) return ending;
  if (report.damage) {
    const hint = "if it runs as several processes, such as MPI ranks, only one may write the report";
    return { verdict: "error", message: `cannot read the program's report (${report.damage}); ${hint}` };
  }
  if (stopped || !report.isComplete) {
    const when = test ? `before the ${stopped ? "case" : "report"} ended` : "without a report of the case";
    const crash = engineCrashBehind(ending.code) ?? { message: `exited with code ${ending.code} ${when}` };
    return { verdict: test || crashBehind(ending.code) ? "crash" : "error", ...crash };
  }
  if (report.strayFailures.length > 0)
    return { verdict: "fail", message: "a failure outside the test", failures: report.strayFailures };
  if (!test) return { verdict: "error", message: "the program did not run this case" };
  if (isExplained(ending.code, launched)) return undefined;
  const crash = crashBehind(ending.code);
  if (crash) return { verdict: "crash", ...crash };
  return { verdict: "fail", message: `the test ended, but then the program exited with code ${ending.code}` };
}

const CATCH2_ALL_SKIPPED = 4;

function isExplained(code: number, { report: { tests } }: Launched): boolean {
  if (code === 0 || tests.some(({ succeeded }) => succeeded === false)) return true;
  return code === CATCH2_ALL_SKIPPED && tests.length > 0 && tests.every(({ body }) => holds(body, "skip"));
}

/**
 * The outcomes that a batch settles. A failure counts as it stands, and a crash or a hang counts against the case that
 * was running. A pass counts unless the way in which the process ended might be that case's fault.
 */
export function outcomesInBatch(batch: Batch, launched: Launched): Map<CompiledCase, Outcome> {
  const { ending, report, streams, hasWrapper } = launched;
  const outcomes = new Map<CompiledCase, Outcome>();
  const stoppedBy = "stoppedBy" in ending ? ending.stoppedBy : undefined;
  if (report.damage || stoppedBy === "maxOutput") return outcomes;

  const running = report.tests.find(hasCrashed);
  // Valgrind and the sanitizers speak through the exit code, and a failure or a crash would drown that.
  const isChecked = hasWrapper || tailOf(streams.stderr).includes("Sanitizer");
  const endedWell =
    "code" in ending &&
    report.isComplete &&
    (ending.code === 0 || (!isChecked && isExplained(ending.code, launched)));
  const trustsPasses = report.strayFailures.length === 0 && (running ? !isChecked : endedWell);
  const find = reportFinder(launched);
  for (const testCase of batch) {
    const test = find(testCase);
    const { timeout } = testCase.settings;
    const settle = (fault?: Fault) => outcomes.set(testCase, { launched, test, fault, wasAlone: false });
    if (!test || test.isUnproven) continue;
    if (test === running) settle(faultAlone(test, launched));
    else if ((test.body.durationMs ?? 0) > timeout * 1000) settle(timedOut(timeout));
    else if (test.succeeded === false || (test.succeeded && trustsPasses)) settle();
  }
  return outcomes;
}
