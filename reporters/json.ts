import type { Reporter } from "../harness/run/events.ts";
import type { ReportOutput } from "./output.ts";

export function jsonReporter(output: ReportOutput): Reporter {
  return (event) => {
    if (event.type !== "end") return;
    const { cases, run, acceptSelection, ...rest } = event.summary;
    const { root, flags, runFlags, verbs, ...facts } = run;
    // Case by case, one to a line, so that a large run never needs one huge string.
    output.write(`${JSON.stringify({ version: 1, ...facts, ...rest }).slice(0, -1)},"cases":[`);
    for (const [index, result] of cases.entries())
      output.write(`${index > 0 ? "," : ""}\n${JSON.stringify(result)}`);
    output.write("\n]}\n");
  };
}
