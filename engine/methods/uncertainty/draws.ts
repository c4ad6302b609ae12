import type { StudyContext } from "../../context.ts";
import type { Entry } from "../../input/entry.ts";
import { type Keyword, oneOf } from "../../input/keyword.ts";
import { restartOf } from "../../interfaces/history/restart.ts";
import { createDistribution, type Distribution } from "../../numerics/distributions/index.ts";
import { Random } from "../../numerics/random.ts";
import { activeVariables, type Problem } from "../../problem/problem.ts";

export const SEED_KEYWORDS: Keyword[] = [
  {
    name: "seed",
    takes: "integer",
    min: 1,
    max: Number.MAX_SAFE_INTEGER,
    doc: "Makes the samples repeatable. Default: a new seed for each study, which is printed.",
  },
  {
    name: "fixed_seed",
    doc: "Under a nested model, uses the same draws at every outer point, so that the statistics vary smoothly.",
  },
  {
    name: "rng",
    doc: "",
    notice: "random numbers always come from xoshiro128**",
    children: [oneOf({ name: "mt19937", doc: "" }, { name: "rnum2", doc: "" })],
  },
];

export const LHS: Keyword = {
  name: "lhs",
  doc: "A Latin hypercube: each variable has one sample in each of equally likely strata (default).",
};
export const RANDOM: Keyword = { name: "random", doc: "Independent samples." };

export interface Seed {
  readonly value: number;
  /** Such as `Seed (user-specified) = 17`. */
  readonly text: string;
  /** A new generator for one run of the method. */
  generator(problem: Problem): Random;
}

export function readSeed(entry: Entry, declared: Problem, study: StudyContext): Seed {
  const value = entry.find("seed")?.number ?? restartOf(study).drawSeed();
  return {
    value,
    text: `Seed (${entry.has("seed") ? "user-specified" : "system-generated"}) = ${value}`,
    generator(problem) {
      if (problem === declared || entry.has("fixed_seed")) return new Random(value);
      // The outer point picks the stream. A count of runs would depend on the order in which parallel ones start.
      const numbers = problem.variables.flatMap(({ initial, parameters }) => [
        initial,
        ...Object.values(parameters),
      ]);
      let random = new Random(value);
      for (const character of numbers.join())
        random = new Random(random.below(2 ** 52) + character.charCodeAt(0));
      return random;
    },
  };
}

/** The distribution of each active variable. A design or state variable counts as uniform between its bounds. */
export function activeDistributions(entry: Entry, problem: Problem): Distribution[] {
  return activeVariables(problem).map(({ label, distribution, lower, upper }) => {
    if (Number.isNaN(distribution?.mean))
      throw entry.error(`the bounds of "${label}" leave it no probability`);
    if (distribution) return distribution;
    if (Number.isFinite(upper - lower) && lower < upper)
      return createDistribution({ kind: "uniform", lower, upper });
    throw entry.error(
      `"${entry.name}" varies "${label}" between its bounds, so it needs two that are finite and differ`,
    );
  });
}

/** Draws one variable's samples as probabilities. It is called for each dimension in turn. */
export type SampleDesign = (count: number, dimension: number, random: Random) => Float64Array;

export const SAMPLE_DESIGNS = {
  random(count, _, random) {
    const probabilities = new Float64Array(count);
    for (let i = 0; i < count; i++) probabilities[i] = random.uniform();
    return probabilities;
  },
  lhs(count, _, random) {
    const strata = random.permutation(count);
    const probabilities = new Float64Array(count);
    // Rounding could make a sample of the last stratum exactly 1, where a quantile may be infinite.
    const highest = 1 - Number.EPSILON / 2;
    for (let i = 0; i < count; i++)
      probabilities[i] = Math.min(((strata[i] as number) + random.uniform()) / count, highest);
    return probabilities;
  },
} satisfies Record<string, SampleDesign>;

/** The samples, row by row. */
export function drawPoints(
  distributions: readonly Distribution[],
  count: number,
  design: SampleDesign,
  random: Random,
): Float64Array {
  const points = new Float64Array(count * distributions.length);
  for (const [dimension, distribution] of distributions.entries()) {
    const probabilities = design(count, dimension, random);
    for (let i = 0; i < count; i++) {
      points[i * distributions.length + dimension] = distribution.quantile(probabilities[i] as number);
    }
  }
  return points;
}

/** The columns of a table that is stored row by row. */
export function columnsOf(rows: Float64Array, count: number): Float64Array[] {
  const width = rows.length / count;
  return Array.from({ length: width }, (_, offset) => {
    const column = new Float64Array(count);
    for (let i = 0; i < count; i++) column[i] = rows[i * width + offset] as number;
    return column;
  });
}
