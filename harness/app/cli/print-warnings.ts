import { printableLine } from "../../support/text.ts";

/** For commands that have no reporter. They go to stderr, since a program may be reading stdout. */
export function printWarnings(warnings: (string | undefined)[]): void {
  for (const warning of warnings) if (warning) console.error(printableLine(`warning: ${warning}`));
}
