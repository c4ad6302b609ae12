import type { Reporter, RunInfo } from "../harness/run/events.ts";
import type { CaseResult } from "../harness/store/results/result.ts";
import { VERDICTS } from "../harness/store/results/verdicts.ts";
import { printableLine } from "../harness/support/text.ts";
import { casesAndOrphans, describeAny, indent } from "./describe.ts";
import { harmlessInLogs } from "./logs.ts";
import type { ReportOutput } from "./output.ts";

/** TAP version 13, the latest that Perl's `prove` reads everywhere. Points come as cases end, and the plan last. */
export function tapReporter(output: ReportOutput): Reporter {
  let run: RunInfo;
  let count = 0;
  const print = (lines: string[]) => output.write(harmlessInLogs(`${lines.join("\n")}\n`));
  const printPoint = (result: CaseResult) => {
    count++;
    print(testPoint(result, count, run));
  };
  return (event) => {
    if (event.type === "start") {
      run = event.run;
      print(["TAP version 13"]);
    } else if (event.type === "caseEnd") {
      printPoint(event.result);
    } else if (event.type === "end") {
      const { summary } = event;
      for (const orphan of casesAndOrphans(summary).slice(summary.cases.length)) printPoint(orphan);
      print([...summary.warnings.map((warning) => `# warning: ${printableLine(warning)}`), `1..${count}`]);
    }
  };
}

function testPoint(result: CaseResult, number: number, run: RunInfo): string[] {
  const { verdict, id, message = "" } = result;
  const name = `${number} - ${printableLine(id).replace(/[\\#]/g, "\\$&")}`;
  if (verdict === "pass") return [`ok ${name}`, ...(result.cached ? ["# cached"] : [])];
  if (verdict === "skip") return [`ok ${name} # SKIP ${printableLine(message)}`];
  if (verdict === "xfail") return [`not ok ${name} # TODO ${printableLine(message)}`];
  const quoted = (text: string) => JSON.stringify(printableLine(text));
  // A literal block, because prove misreads a quoted list item that holds a colon.
  const details = describeAny(result, run)
    .map(printableLine)
    .filter((line) => line.trim() !== "")
    .map((line, index) => `  ${index === 0 ? line.trimStart() : line}`);
  const block = [
    "---",
    `verdict: ${verdict}`,
    `message: ${quoted(message)}`,
    "details: |",
    ...details,
    "...",
  ];
  return [`${VERDICTS[verdict].fails ? "not ok" : "ok"} ${name}`, ...indent(block)];
}
