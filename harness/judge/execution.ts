import type { Stream } from "../exec/supervise.ts";
import type { StoredRun } from "../store/results/store.ts";
import type { Content } from "../support/content.ts";

/** All that judging needs to know of a run of the engine. */
export interface Execution extends Omit<StoredRun, "raw"> {
  streams: Record<Stream, Content>;
  raw: RawOutput[];
  cached?: true;
  /** It is an earlier run, which is judged again. */
  stored?: true;
}

/** One output of a run, as the engine left it. */
export interface RawOutput {
  name: string;
  content: Content;
}

export function storedRun(execution: Execution): StoredRun {
  const { ending, durationMs, engineMs, usage, folders, missing, raw } = execution;
  return { ending, durationMs, engineMs, usage, folders, missing, raw: raw.map(({ name }) => name) };
}
