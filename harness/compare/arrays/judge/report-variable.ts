// Hands a judged variable to the findings, as its counts and the few pairs that hold its extremes.
import { describeVariable } from "../../report/describe-variable.ts";
import type { Findings } from "../../report/findings.ts";
import { isMeasured } from "../../report/selection.ts";
import { Deviation, severity } from "../../report/tally.ts";
import type { Clause } from "../../rules/rulebook.ts";
import type { ValuePair, VariableComparison } from "../../types.ts";
import { type JudgedVariable, valuePairOf } from "./judge-variable.ts";

export function reportVariable(judged: JudgedVariable, findings: Findings): void {
  const { pair, criterion, scan, norms, allowedOutliers, excusesOutliers, normShare } = judged;
  const { clause } = criterion;
  const beyond = scan.failingSamples.map((sample) => valuePairOf(judged, sample, true));
  const values = [...beyond, ...scan.agreeing.samples.map((sample) => valuePairOf(judged, sample, false))];
  const differing = excusesOutliers ? 0 : scan.differing;

  // The pair that adds most to the norm answers for it.
  const largest = maxBy(values, ({ absError }) => absError);
  if (largest && differing === 0 && normShare > largest.share)
    Object.assign(largest, { share: normShare, agree: normShare <= 1 });
  const worst = maxBy(values, ({ share, relError }) => severity({ share, rel: relError }));
  const samples = values.map((value) => ({ value, deviation: deviationOf(value, clause) }));
  findings.addBulk(samples, pair.size, differing);
  if (!worst) return;

  const variable: VariableComparison = {
    name: pair.name,
    same: differing === 0 && normShare <= 1,
    values: pair.size,
    differing,
    worst,
    ...(norms && { l2: { error: norms.relative, allowed: clause.l2, agree: normShare <= 1 } }),
    ...(clause.outliers !== undefined && { outliers: { count: scan.outliers, allowed: allowedOutliers } }),
  };
  // A NaN or a fill value must be seen, since it is why `outliers` did not help.
  const first = [...scan.first, scan.firstLost].map((sample) => sample && pair.indexOf(sample.position));
  const largestShares = [worst, maxBy(values.filter(isMeasured), ({ share }) => share)];
  const listed = values.filter(
    (value) => !value.agree && (largestShares.includes(value) || first.includes(value.index)),
  );
  findings.addVariable(variable, () => ({
    kind: "changed",
    path: pair.name,
    variable: pair.name,
    note: describeVariable(variable),
    values: listed.sort((a, b) => (a.index ?? 0) - (b.index ?? 0)),
    ...(differing > listed.length && { moreValues: differing - listed.length }),
  }));
}

function maxBy<Item>(items: Item[], figureOf: (item: Item) => number): Item | undefined {
  return items.toSorted((a, b) => figureOf(b) - figureOf(a))[0];
}

function deviationOf(value: ValuePair, clause: Clause): Deviation {
  const signed = (number: number | null) => (clause.magnitude ? Math.abs(number ?? NaN) : (number ?? NaN));
  const deviation = new Deviation(clause);
  deviation.base = signed(value.baseValue);
  deviation.tst = signed(value.tstValue);
  deviation.difference = Math.sign(deviation.tst - deviation.base) * value.absError;
  // Nothing was printed, so no difference is one of the last printed digit.
  deviation.place = Number.NaN;
  deviation.abs = value.absError;
  deviation.rel = value.relError;
  deviation.share = value.share;
  deviation.strict = value.strict !== undefined;
  deviation.agree = value.agree;
  return deviation;
}
