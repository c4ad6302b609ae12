import type { Entry } from "../../input/entry.ts";
import { type Keyword, oneOf, unsupported } from "../../input/keyword.ts";

/** Four ways to name a place in a response's distribution. */
export type Quantity = "response" | "probability" | "reliability" | "gen_reliability";

export interface LevelRequest {
  from: Quantity;
  level: number;
  /** `response`, unless that is what was given. */
  to: Quantity;
}

/** The statistics that an input asks for. */
export interface StatisticsRequests {
  /** Whether probabilities are those of exceeding a level. */
  complementary: boolean;
  moments: "none" | "standard" | "central";
  /** For each response, in the order of its final statistics. */
  levels: LevelRequest[][];
}

function levelList(quantity: Quantity, doc: string, extra: Partial<Keyword> = {}): Keyword {
  const counts: Keyword = {
    name: `num_${quantity}_levels`,
    takes: "integers",
    min: 0,
    doc: "How many of the levels belong to each response. Default: equal shares.",
  };
  return {
    name: `${quantity}_levels`,
    takes: "reals",
    doc,
    ...extra,
    children: [counts, ...(extra.children ?? [])],
  };
}

const COMPUTE: Keyword = {
  name: "compute",
  doc: "What is found for each response level.",
  children: [
    oneOf(
      { name: "probabilities", doc: "Its probability (default)." },
      { name: "reliabilities", doc: "Its distance from the mean, in standard deviations." },
      {
        name: "gen_reliabilities",
        doc: "The reliability that a normal response with its probability would have.",
      },
    ),
    ...unsupported("system series parallel", "each response has its own statistics"),
  ],
};

export const REQUEST_KEYWORDS: Keyword[] = [
  levelList("response", "Values of the responses whose probabilities are wanted.", { children: [COMPUTE] }),
  levelList("probability", "Probabilities whose response values are wanted.", { min: 0, max: 1 }),
  levelList("reliability", "Reliability indices whose response values are wanted."),
  levelList("gen_reliability", "Generalised reliability indices whose response values are wanted."),
  {
    name: "distribution",
    doc: "What the probability of a level means.",
    children: [
      oneOf(
        { name: "cumulative", doc: "That the response is at most the level (default)." },
        { name: "complementary", doc: "That the response exceeds the level." },
      ),
    ],
  },
  {
    name: "final_moments",
    doc: "The moments that are printed, and that lead each response's final statistics.",
    children: [
      oneOf(
        { name: "standard", doc: "Mean and standard deviation (default)." },
        { name: "central", doc: "Mean and variance." },
        { name: "none", doc: "No moments among the final statistics." },
      ),
    ],
  },
];

export function readRequests(entry: Entry, responseCount: number): StatisticsRequests {
  const complementary = entry.find("distribution")?.has("complementary") ?? false;
  const compute = entry.find("response_levels")?.find("compute")?.which("reliabilities", "gen_reliabilities");
  const target = compute
    ? ({ reliabilities: "reliability", gen_reliabilities: "gen_reliability" } as const)[compute]
    : "probability";
  // Like Dakota, sort each list so that its response values rise. Response mappings count on that order.
  const sense = complementary ? -1 : 1;
  const directions = [
    ["response", 1],
    ["probability", sense],
    ["reliability", -sense],
    ["gen_reliability", -sense],
  ] as const;
  const lists = directions.map(([from, direction]) =>
    levelsByResponse(entry.find(`${from}_levels`), responseCount).map((levels) =>
      levels
        .sort((a, b) => direction * (a - b))
        .map((level): LevelRequest => ({ from, level, to: from === "response" ? target : "response" })),
    ),
  );
  return {
    complementary,
    moments: entry.find("final_moments")?.which("none", "central") ?? "standard",
    levels: Array.from({ length: responseCount }, (_, response) =>
      lists.flatMap((list) => list[response] ?? []),
    ),
  };
}

/** The levels of one list that belong to each response. */
function levelsByResponse(list: Entry | undefined, responseCount: number): number[][] {
  if (!list) return [];
  const levels = list.numbers;
  const counts = list.find(`num_${list.name}`)?.requireCount(responseCount, "response");
  if (!counts) {
    if (levels.length % responseCount === 0) return list.rows(levels.length / responseCount, "response");
    throw list.error(
      `${levels.length} levels cannot be shared equally by ${responseCount} responses; add "num_${list.name}"`,
    );
  }
  const total = counts.numbers.reduce((sum, count) => sum + count);
  if (total !== levels.length) {
    throw counts.error(`"${counts.name}" adds up to ${total}, but "${list.name}" has ${levels.length}`);
  }
  return counts.numbers.map((count) => levels.splice(0, count));
}

/** Reliability indices need only the moments. */
export function needsSamples({ from, to }: LevelRequest): boolean {
  return from !== "reliability" && to !== "reliability";
}
