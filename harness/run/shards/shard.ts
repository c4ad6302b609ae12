import { spawnSync } from "node:child_process";
import type { Case } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import type { RunSummary } from "../events.ts";
import { plan } from "../plan.ts";
import { skipReason } from "../requirements.ts";
import { runFlagsOf } from "../run-flags.ts";
import type { Selected } from "../select/open.ts";
import type { SessionOptions } from "../session.ts";
import { hashOfIds, type JournalHead, MOST_SHARDS, VERSION } from "./journal.ts";
import { RecordingStore } from "./recording-store.ts";
import { split } from "./split.ts";
import { readTimings, weighBy } from "./timings.ts";

/** Runs a selection in one of the usual ways. */
export type RunSelection = (selected: Selected, options: SessionOptions) => Promise<RunSummary>;

/** The cases of shard `I/N`, and those of all the shards. */
export function shardOf({ cases, scenarios }: Selected, text: string, timingsFile?: string) {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new InputError(`--shard needs I/N with I from 1 to N, such as 2/4, not "${text}"`);
  if (count > MOST_SHARDS) throw new InputError(`--shard: there can be at most ${MOST_SHARDS} shards`);
  const work = plan(cases, scenarios);
  const weigh = timingsFile === undefined ? undefined : weighBy(readTimings(timingsFile), work.cases);
  return { index, count, all: work.cases, own: split(work.tasks, count, weigh)[index - 1] ?? [] };
}

/** The selection, less what is not among `own`. */
export function narrowed(selected: Selected, own: Iterable<string>): Selected {
  const ids = new Set(own);
  return { ...selected, cases: selected.cases.filter(({ id }) => ids.has(id)), filtered: true };
}

export const idsOf = (cases: Case[]): string[] => cases.map(({ id }) => id);

/** What the shards of one run have in common. */
export function sharedHead({ project, filtered }: Selected, all: Case[], count: number, variant?: string) {
  const facts = { count, selection: hashOfIds(idsOf(all)), filtered, commit: commitOf(project), variant };
  return { type: "head", version: VERSION, ...facts } satisfies Partial<JournalHead>;
}

/** Runs one shard, and leaves its journal among the results. */
export async function runShard(
  selected: Selected,
  options: SessionOptions & { shard: string; timings?: string },
  run: RunSelection,
): Promise<RunSummary> {
  const { project } = selected;
  const { index, count, all, own } = shardOf(selected, options.shard, options.timings);
  const shared = sharedHead(selected, all, count, options.variant);
  const head = { ...shared, index, runFlags: runFlagsOf(options), cases: idsOf(own) };
  const othersRun = all.some((testCase) => !skipReason(testCase, { project, options }));
  return runRecorded(selected, head, { ...options, othersRun }, run);
}

export async function runRecorded(
  selected: Selected,
  head: JournalHead,
  options: SessionOptions,
  run: RunSelection,
  folder?: string,
): Promise<RunSummary> {
  const results = new RecordingStore(selected.project, head, options.signal, folder);
  const summary = await run(narrowed(selected, head.cases), { ...options, results });
  await results.close(summary);
  return summary;
}

/** The commit that is checked out, where git can tell. */
export function commitOf({ root }: Project): string | undefined {
  const { status, stdout } = spawnSync("git", ["rev-parse", "HEAD"], { cwd: root, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}
