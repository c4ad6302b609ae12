import { join } from "node:path";
import type { Case } from "../../project/case.ts";
import { allCases } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { type ArtefactFolder, foldersIn } from "../artefact.ts";
import type { Reporter, RunSummary } from "../events.ts";
import { inSession, type Produced } from "../in-session.ts";
import { plan } from "../plan.ts";
import { discoverAll, type Selected } from "../select/open.ts";
import { select } from "../select/select.ts";
import type { Session, SessionOptions } from "../session.ts";
import { adopt, giveUp } from "./adopt.ts";
import {
  hashOfIds,
  JOURNAL,
  Journal,
  type JournalEntry,
  type JournalFoot,
  type JournalHead,
} from "./journal.ts";
import { commitOf, idsOf } from "./shard.ts";

interface Shard extends ArtefactFolder {
  head: JournalHead;
  entries: Map<string, JournalEntry>;
  foot: JournalFoot;
}

/** All the shards of one run, and the cases that they cover. */
export interface ShardSet {
  selected: Selected;
  variant?: string;
  shards: Shard[];
}

/** Reads the shards in these folders or zip files, and throws unless they are the whole of one run of this project. */
export async function openShards(project: Project, folders: string[]): Promise<ShardSet> {
  const shards = folders.flatMap(foldersIn).map(readShard);
  const [first] = shards;
  if (!first) throw new InputError("name the folders of the shards");
  checkAlike(first, shards, commitOf(project));
  checkComplete(first.head, shards);

  const scenarios = await discoverAll(project);
  const { filtered, selection, variant } = first.head;
  const ids = new Set(shards.flatMap(({ head }) => head.cases));
  const cases = filtered
    ? allCases(scenarios).filter(({ id }) => ids.has(id))
    : plan(select(project, scenarios, {}, project.root), scenarios).cases;
  if (hashOfIds(idsOf(cases)) !== selection) {
    const known = new Set(idsOf(cases));
    const gone = [...ids].find((id) => !known.has(id));
    const fault = gone
      ? `there is no case ${gone} here`
      : `none ran ${[...known].find((id) => !ids.has(id))}`;
    throw new InputError(`the shards are stale: ${fault}; merge in the checkout that they ran`);
  }
  return { selected: { project, scenarios, cases, filtered }, variant, shards };
}

/** Makes the shards' results the project's own, and reports them as one run. */
export function merge(
  { selected, variant, shards }: ShardSet,
  options: SessionOptions,
  report: Reporter,
  flags: string[],
): Promise<RunSummary> {
  const { cases } = selected;
  const owners = new Map(shards.flatMap((shard) => shard.head.cases.map((id) => [id, shard])));
  const runFlags = shards[0]?.head.runFlags;
  const request = { selected, cases, options: { ...options, variant }, report, flags, runFlags };
  return inSession(request, async (session) => {
    const judged = new Map<Case, CaseResult[]>();
    for (const testCase of cases) {
      judged.set(testCase, await resultsFrom(owners.get(testCase.id), testCase, session));
    }
    return { judged, ...notesOf(shards.map(({ foot }) => foot)) };
  });
}

async function resultsFrom(
  shard: Shard | undefined,
  testCase: Case,
  session: Session,
): Promise<CaseResult[]> {
  if (session.interrupt.aborted) return giveUp(testCase, "notrun", "the merge was interrupted", session);
  const entry = shard?.entries.get(testCase.id);
  if (shard && entry && (entry.results.length > 0 || shard.foot.unmatched))
    return adopt(testCase, entry, shard.folder, session);
  return giveUp(testCase, "error", `shard ${shard?.head.index} left no result for it`, session);
}

export function notesOf(footers: JournalFoot[]): Omit<Produced, "judged"> {
  const all = (key: "faults" | "warnings" | "unmatched") => [
    ...new Set(footers.flatMap((foot) => foot[key] ?? [])),
  ];
  return { faults: all("faults"), warnings: all("warnings"), unmatched: all("unmatched") };
}

/** An artefact may hold the results folder, or `.basecheck`, or the project around it. */
function readShard({ folder: given, name }: ArtefactFolder): Shard {
  const folder = [".", "results", ".basecheck/results"]
    .map((below) => join(given, below))
    .find((path) => isFile(join(path, JOURNAL)));
  if (!folder) throw new InputError(`it has no ${JOURNAL}, so it is not from "run --shard"`, { file: name });
  const journal = new Journal(folder);
  const entries = new Map(journal.read().map((entry) => [entry.id, entry]));
  const { head, foot } = journal;
  if (!head || !foot) throw new InputError("this shard did not run to its end; run it again", { file: name });
  return { folder, name, head, entries, foot };
}

function checkAlike(first: Shard, shards: Shard[], commitHere?: string): void {
  const commit = commitHere ?? shards.find(({ head }) => head.commit)?.head.commit;
  for (const { name, head } of shards) {
    const firstHead = first.head;
    const fault = [
      head.commit && head.commit !== commit && `it ran commit ${head.commit}, not ${commit}`,
      head.count !== firstHead.count &&
        `it is one of ${head.count} shards, and ${first.name} one of ${firstHead.count}`,
      head.variant !== firstHead.variant && `it ran with another --variant than ${first.name}`,
      (head.selection !== firstHead.selection || head.filtered !== firstHead.filtered) &&
        `it ran another selection than ${first.name}`,
    ].find(Boolean);
    if (fault) throw new InputError(fault, { file: name });
  }
}

function checkComplete({ count, selection }: JournalHead, shards: Shard[]): void {
  const byIndex = groupBy(shards, ({ head }) => head.index);
  for (const [index, [first, second]] of byIndex) {
    if (second)
      throw new InputError(`shard ${index}/${count} is given twice: ${first?.name} and ${second.name}`);
  }
  const missing = Array.from({ length: count }, (_, at) => at + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    const list = missing.map((index) => `${index}/${count}`).join(", ");
    throw new InputError(missing.length > 1 ? `shards ${list} are missing` : `shard ${list} is missing`);
  }
  if (hashOfIds(shards.flatMap(({ head }) => head.cases)) !== selection)
    throw new InputError("the shards overlap or leave cases out; give all of them the same --timings file");
}
