import type { RunSummary } from "../../run/events.ts";
import type { RunOptions } from "./run.ts";

export type { RunOptions };

/**
 * Does what `basecheck run` does, and prints nothing unless a reporter is named. It rejects with an `InputError` where
 * the command would refuse its input; failed cases are in the summary.
 */
export async function run(options: RunOptions = {}): Promise<RunSummary> {
  // On demand, because every scenario file and config imports this module.
  return (await import("./run.ts")).runProject(options);
}
