import { type Correlations, correlations } from "../../numerics/statistics/correlations.ts";
import {
  average,
  confidenceIntervals,
  type Interval,
  type Moments,
  sampleMoments,
} from "../../numerics/statistics/moments.ts";
import { ranks } from "../../numerics/statistics/ranks.ts";
import { mapLevels, type ResponseStatistics } from "../uncertainty/levels.ts";
import type { StatisticsRequests } from "../uncertainty/requests.ts";

export interface SampleStatistics extends ResponseStatistics, Moments {
  /** The samples at which the response was finite. The others are left out. */
  count: number;
  /** At 95%. */
  confidence: { mean: Interval; deviation: Interval };
}

export interface SamplingResult {
  method: "sampling";
  sampleType: "lhs" | "random" | "low_discrepancy";
  /** Unset for a net that is neither shifted nor scrambled. */
  seed?: number;
  count: number;
  /** The active variables of each sample, row by row. */
  points: Float64Array;
  /** The responses at each sample, row by row. */
  values: Float64Array;
  /** One for each response. */
  statistics: SampleStatistics[];
  /** Unset when there are too many variables and responses. */
  correlations?: { linear: Correlations; rank: Correlations };
}

export function sampleStatistics(
  outputs: readonly Float64Array[],
  labels: readonly string[],
  requests: StatisticsRequests,
): SampleStatistics[] {
  return outputs.map((output, response) => {
    const [values] = finiteRows([output]) as [Float64Array];
    const moments = sampleMoments(values);
    return {
      label: labels[response] as string,
      count: values.length,
      ...moments,
      confidence: confidenceIntervals(moments, values.length),
      ...mapLevels(requests.levels[response] ?? [], requests.complementary, moments, () => values),
    };
  });
}

export function sampleCorrelations(
  inputs: Float64Array[],
  outputs: Float64Array[],
): SamplingResult["correlations"] {
  const columns = finiteRows([...inputs, ...outputs]);
  return {
    linear: correlations(columns, inputs.length),
    rank: correlations(columns.map(ranks), inputs.length),
  };
}

function finiteRows(columns: Float64Array[]): Float64Array[] {
  const nonFinite = columns.filter((column) => !Number.isFinite(average(column)));
  if (nonFinite.length === 0) return columns;
  return columns.map((column) =>
    column.filter((_, row) => nonFinite.every((other) => Number.isFinite(other[row]))),
  );
}
