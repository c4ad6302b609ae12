import type { Case } from "../../project/case.ts";
import { allCases } from "../../project/case.ts";
import { discover } from "../../project/discover.ts";
import { specOf } from "../../project/outputs.ts";
import { goldFileOf } from "../../store/baselines/gold.ts";
import type { CaseResult } from "../../store/results/result.ts";
import type { ResultStore } from "../../store/results/store.ts";
import { isFile } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { compareOutput } from "../compare-output.ts";
import type { Change } from "./changes.ts";
import type { Proposal, Stores } from "./objections.ts";

/** An output that a baseline file judges. */
interface Reader {
  testCase: Case;
  result: CaseResult;
  name: string;
}

/**
 * Cases may share a baseline file. A new text for it must suit the last output of every one of them, selected or
 * not, or accepting one would break another.
 */
export async function findConflicts(
  changes: Change[],
  { project, baselines, store }: Stores,
): Promise<Map<Proposal, string>> {
  const conflicts = new Map<Proposal, string>();
  const byFile = groupBy(
    changes.filter(({ baselineFile }) => baselineFile.gold),
    ({ baselineFile }) => baselineFile.path,
  );
  if (byFile.size === 0) return conflicts;
  const { variant } = baselines;
  const everyReader = allCases(await discover(project))
    .flatMap((testCase) => store.read(testCase).map((result) => ({ testCase, result })))
    .filter(({ result }) => result.verdict !== "xfail" && result.basis?.variant === variant)
    .flatMap(({ testCase, result }) =>
      result.outputs.filter(({ tst }) => tst).map(({ name }) => ({ testCase, result, name })),
    );
  const readers = groupBy(everyReader, ({ testCase, name }) => goldFileOf(testCase, name, variant)?.path);

  for (const [path, [first, ...rest]] of byFile) {
    if (!first) continue;
    for (const reader of readers.get(path) ?? []) {
      if (await suits(first, reader, store)) continue;
      const both = `${first.proposal.result.id} and ${reader.result.id}`;
      const note = `${both} share ${first.baselineFile.file}, and their last outputs disagree; run both, or give each its own`;
      for (const { proposal } of [first, ...rest]) conflicts.set(proposal, note);
    }
  }
  return conflicts;
}

async function suits({ proposal, output, revision }: Change, reader: Reader, store: ResultStore) {
  const { testCase, result, name } = reader;
  const tst = { path: store.tstIn(result, name) };
  if ((result.id === proposal.result.id && name === output.name) || !isFile(tst.path)) return true;
  if (!output.tst) return false;
  const base = revision ? { bytes: revision } : { path: store.tstIn(proposal.result, output.name) };
  return (await compareOutput(specOf(testCase, name), base, tst)).same;
}
