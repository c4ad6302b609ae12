import { normalCdf, normalQuantile } from "../../numerics/distributions/standard-normal.ts";
import { type Bin, Empirical } from "../../numerics/statistics/empirical.ts";
import type { Method, ResultBase } from "../method.ts";
import { type LevelRequest, needsSamples, type StatisticsRequests } from "./requests.ts";

export interface LevelMapping extends LevelRequest {
  result: number;
}

/** What sampling and polynomial chaos both find out about a response. */
export interface ResponseStatistics {
  label: string;
  mean: number;
  deviation: number;
  variance: number;
  levels: LevelMapping[];
  /** The density between the levels that were found from samples. */
  histogram: Bin[];
}

/** Dakota's reliability for a response that does not vary. Unlike infinity, a mapping can multiply it by 0. */
const RELIABILITY_OF_CONSTANT = 1e50;

/** `samples` gives finite values of the response. It is called only if a level needs them. */
export function mapLevels(
  requests: readonly LevelRequest[],
  complementary: boolean,
  { mean, deviation }: { mean: number; deviation: number },
  samples: () => Float64Array,
): Pick<ResponseStatistics, "levels" | "histogram"> {
  const empirical = new Empirical(requests.some(needsSamples) ? samples() : new Float64Array());
  const sense = complementary ? -1 : 1;
  const probabilityOf = (response: number): number => {
    const below = empirical.countUpTo(response);
    return (complementary ? empirical.size - below : below) / empirical.size;
  };
  const map = ({ from, level, to }: LevelRequest): number => {
    if (from === "probability") return empirical.quantile(complementary ? 1 - level : level);
    if (from === "reliability") return mean - sense * level * deviation;
    if (from === "gen_reliability") return empirical.quantile(normalCdf(-sense * level));
    if (to === "probability") return probabilityOf(level);
    if (to === "gen_reliability") return -normalQuantile(probabilityOf(level));
    if (deviation === 0) return sense * (mean > level ? RELIABILITY_OF_CONSTANT : -RELIABILITY_OF_CONSTANT);
    return sense * ((mean - level) / deviation);
  };
  const levels = requests.map((request) => ({ ...request, result: map(request) }));
  const edges = levels
    .filter(needsSamples)
    .map(({ from, level, result }) => (from === "response" ? level : result));
  return { levels, histogram: empirical.histogram(edges) };
}

/** For each response in turn: its two moments, then the result of each of its levels. */
export function finalStatistics<Result extends ResultBase & { statistics: ResponseStatistics[] }>(
  requests: StatisticsRequests,
  responses: readonly string[],
): Method<Result>["finalResults"] {
  const momentsByKeyword = {
    none: [],
    standard: ["mean", "deviation"],
    central: ["mean", "variance"],
  } as const;
  const moments = momentsByKeyword[requests.moments];
  return {
    labels: responses.flatMap((label, response) => [
      ...moments.map((moment) => `${moment} of ${label}`),
      ...(requests.levels[response] ?? []).map(
        ({ from, level, to }) => `${to} of ${label} at ${from} ${level}`,
      ),
    ]),
    of: ({ statistics }) =>
      statistics.flatMap((response) => [
        ...moments.map((moment) => response[moment]),
        ...response.levels.map(({ result }) => result),
      ]),
  };
}
