import { lostNumberIn } from "../../judge/accept/lost-numbers.ts";
import { sidesOf } from "../../judge/sides.ts";
import { formatSubtests, numberOf } from "../../kinds/dakota/baseline-format.ts";
import type { Scenario } from "../../project/case.ts";
import { Baselines } from "../../store/baselines/baselines.ts";
import { baselineFileOf } from "../../store/baselines/file.ts";
import { readParts } from "../../store/baselines/read.ts";
import { changeParts, type NewPart } from "../../store/baselines/write.ts";
import type { ResultStore } from "../../store/results/store.ts";
import { describeIgnored, gitIgnoreRules } from "../../support/git-ignored.ts";
import type { SubtestRecord } from "./record.ts";

export const isUsable = ({ code, lines }: SubtestRecord): boolean => code === 0 && lines.length > 0;

const partOf = ({ testCase, text }: SubtestRecord): NewPart => ({
  case: testCase.name,
  output: "",
  stored: text,
});

/**
 * Only a subtest that ran well replaces what its file holds for it. Dakota's script refuses nothing, so what `accept`
 * would doubt is returned as warnings.
 */
export async function overwriteBaseline(
  scenario: Scenario,
  records: SubtestRecord[],
  store: ResultStore,
): Promise<string[]> {
  const warnings: string[] = [];
  const baselines = new Baselines();
  for (const { testCase, result } of records.filter(isUsable)) {
    for (const sides of await sidesOf(testCase, result, baselines, store)) {
      const lost = await lostNumberIn(sides);
      if (lost) warnings.push(`${result.id}: the result that is now its baseline has ${lost}`);
    }
  }
  const baselineFile = baselineFileOf(scenario);
  await changeParts(baselineFile, async (before) => {
    const had = new Set(before.map((part) => part.case));
    const fresh = records.filter((record) => isUsable(record) || !had.has(record.testCase.name));
    return fresh.length > 0 ? [...before, ...fresh.map(partOf)] : undefined;
  });
  const rule = gitIgnoreRules([baselineFile.path]).get(baselineFile.path);
  return rule ? [...warnings, describeIgnored(baselineFile.file, rule)] : warnings;
}

/** The text of NAME.base.new: what this run gave, and the old baselines of subtests that were not selected. */
export async function proposedBaseline(
  scenario: Scenario,
  records: SubtestRecord[],
  subtestCount: number,
): Promise<Buffer> {
  const old = records.length < subtestCount ? await readParts(baselineFileOf(scenario)) : [];
  return formatSubtests([
    ...old.filter((part) => numberOf(part.case) < subtestCount),
    ...records.map(partOf),
  ]);
}
