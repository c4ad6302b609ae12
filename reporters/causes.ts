// The causes of a run's failures, as every reporter shows them.

import { worstFirst } from "../harness/analyse/rank.ts";
import type { RunSummary } from "../harness/run/events.ts";
import type { CaseResult } from "../harness/store/results/result.ts";
import { clipped } from "../harness/support/text.ts";
import { command, withSeed } from "./describe.ts";

const LONGEST_EXAMPLE = 160;

export interface ShownCause {
  title: string;
  /** The worst first. */
  results: CaseResult[];
  /** The worst case, and what it says beyond the title. */
  example: string;
  /** It runs these cases. */
  command: string;
  /** The same by their ids, for a checkout without this run's results. None if `command` is that already. */
  byIds?: string;
}

export function shownCauses({ causes = [], cases, run }: RunSummary): ShownCause[] {
  const byId = new Map(causes.length > 0 ? cases.map((result) => [result.id, result]) : []);
  return causes.flatMap(({ title, ids, selection }) => {
    const members = ids.flatMap((id) => byId.get(id) ?? []);
    const results = worstFirst(members, (result) => result);
    if (!results[0]) return [];
    const seed = results.find((result) => result.seed !== undefined)?.seed;
    const seeded = withSeed(run, seed);
    const plainIds = ids.some((id) => id.startsWith("-")) ? ["--", ...ids] : ids;
    return {
      title,
      results,
      example: exampleOf(results[0], title),
      command: command("run", seeded, selection),
      byIds: selection[0] === "--cause" ? command("run", seeded, plainIds) : undefined,
    };
  });
}

function exampleOf({ id, verdict, message = "", tail }: CaseResult, title: string): string {
  const reason = message.split("\n", 1)[0] ?? "";
  const lastWords = verdict === "diff" ? undefined : tail?.text.trimEnd().split("\n").at(-1)?.trim();
  const said = [!title.endsWith(reason) && reason, lastWords].filter(Boolean).join("; ");
  return said ? `${id}: ${clipped(said, LONGEST_EXAMPLE)}` : id;
}

/** The worst case of each cause, then the second worst of each, and so on: a report that is cut short has them all. */
export function inTurns(causes: ShownCause[]): CaseResult[] {
  return causes
    .flatMap(({ results }) => results.map((result, turn) => ({ result, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ result }) => result);
}
