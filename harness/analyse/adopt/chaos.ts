// A chaotic run on another machine parts from its reference. So does one with a bug, so the evidence must be plain.

import { type CompareOptions, compareSeries, type Rule, type Source } from "../../compare/index.ts";
import { findChaos, ruleOfChaos } from "../calibrate/chaos.ts";
import { ALARM, anyOf, isRow, type Label, labelOf } from "./labels.ts";

const POLICY = { margin: 10, loosest: 0.005 };
/** Chaos grows from rounding, so its first sign is small. */
const LARGEST_FIRST_ERROR = 1e-5;
/** And it takes a column now above its reference and now below, where a bug tends to one side. */
const FEWEST_CROSSINGS = 3;

/** Rules that compare the late rows by their statistics, and leave out the lines that sum them up. */
export async function chaosRules(base: Source, tst: Source, options: CompareOptions): Promise<Rule[]> {
  let firstError: number | undefined;
  const columns = new Map<string, { side: number; crossings: number }>();
  const laterLabels = new Map<string, Label>();
  await compareSeries(base, tst, options, (values, pair) => {
    const text = pair.base ?? pair.tst ?? "";
    if (!isRow(text)) {
      const differs = pair.kind !== "same" || values.some(({ agree }) => !agree);
      const label = firstError !== undefined && differs && !ALARM.test(pair.tst ?? "") && labelOf(text);
      if (label) laterLabels.set(label.source, label);
      return;
    }
    for (const { relError, baseValue, tstValue, series } of values.filter(({ agree }) => !agree)) {
      firstError ??= relError;
      const side = Math.sign((tstValue ?? 0) - (baseValue ?? 0));
      const column = columns.get(series.key) ?? { side, crossings: 0 };
      columns.set(series.key, { side, crossings: column.crossings + Number(side !== column.side) });
    }
  });
  const crosses = [...columns.values()].some(({ crossings }) => crossings >= FEWEST_CROSSINGS);
  if (firstError === undefined || firstError > LARGEST_FIRST_ERROR || !crosses) return [];

  const samples = [base, tst].map((source) => ({ source, from: "" }));
  const rules = (await findChaos(samples, options, POLICY)).map((chaos) => ruleOfChaos(chaos, POLICY));
  const summaries = laterLabels.size > 0 ? [{ lines: anyOf([...laterLabels.values()]), ignore: true }] : [];
  return rules.length > 0 ? [...rules, ...summaries] : [];
}
