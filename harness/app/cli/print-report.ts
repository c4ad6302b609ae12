import { printableLine } from "../../support/text.ts";

/** Prints a report as versioned JSON, or as text that is safe for a terminal. */
export function printReport(report: object, json: boolean | undefined, describe: () => string[]): void {
  console.log(
    json ? JSON.stringify({ version: 1, ...report }, null, 2) : describe().map(printableLine).join("\n"),
  );
}
