import { formatSubtests, numberOf } from "../../kinds/dakota/baseline-format.ts";
import type { Scenario } from "../../project/case.ts";
import { baselineFileOf } from "../../store/baselines/file.ts";
import { readParts } from "../../store/baselines/read.ts";
import { changeParts, type NewPart } from "../../store/baselines/write.ts";
import type { SubtestRecord } from "./record.ts";

export const isUsable = ({ code, lines }: SubtestRecord): boolean => code === 0 && lines.length > 0;

const partOf = ({ testCase, text }: SubtestRecord): NewPart => ({
  case: testCase.name,
  output: "",
  stored: text,
});

/** Only a subtest that ran well replaces what its file holds for it. */
export async function overwriteBaseline(scenario: Scenario, records: SubtestRecord[]): Promise<void> {
  await changeParts(baselineFileOf(scenario), async (before) => {
    const had = new Set(before.map((part) => part.case));
    const fresh = records.filter((record) => isUsable(record) || !had.has(record.testCase.name));
    return fresh.length > 0 ? [...before, ...fresh.map(partOf)] : undefined;
  });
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
