import { norm } from "../../numerics/optimization/dense.ts";
import { bestOf, excesses } from "../../numerics/optimization/program.ts";
import { activeVariables, fullPoint } from "../../problem/problem.ts";
import type { BestPoint } from "../best.ts";
import type { MethodKind } from "../method.ts";
import { prepareSets, type SetsDefinition, type SetsResult, setsKeywords } from "./sets.ts";

export interface MultiStartResult extends SetsResult {
  method: "multi_start";
  /** The best over all starts. */
  best: BestPoint;
}

const STARTS: SetsDefinition = {
  listed: { name: "starting_points", takes: "reals", doc: "The active variables of each start in turn." },
  random: {
    name: "random_starts",
    takes: "integer",
    min: 0,
    doc: "This many more starts, uniform within the bounds.",
  },
  itemName: "active variable",
  dataset: { path: "starting_points/continuous", scale: "variables" },
  bestSuffix: "*",
  labels: (problem) => activeVariables(problem).map(({ label }) => label),
  draw: (problem, random) =>
    activeVariables(problem).map(({ lower, upper }) => lower + (upper - lower) * random.uniform()),
  apply(problem, start) {
    const point = fullPoint(problem, start);
    return {
      ...problem,
      variables: problem.variables.map((variable, i) => ({ ...variable, initial: point[i] as number })),
    };
  },
};

export const multiStart: MethodKind<MultiStartResult> = {
  keyword: {
    name: "multi_start",
    doc: "Runs a sub-method from several starting points.",
    children: setsKeywords(STARTS),
  },
  view: "design",
  prepare(entry, setup) {
    const sets = prepareSets(entry, setup, STARTS);
    const variables = activeVariables(setup.problem);
    const unbounded = variables.find(({ lower, upper }) => !Number.isFinite(upper - lower));
    const [random, listed] = [entry.find("random_starts"), entry.find("starting_points")];
    if (unbounded && random?.number)
      throw random.error(`random starts need "lower_bounds" and "upper_bounds" for "${unbounded.label}"`);
    listed?.numbers.forEach((value, i) => {
      const { label, lower, upper } = variables[i % variables.length] as (typeof variables)[number];
      if (value < lower || value > upper)
        throw listed.error(`the start ${value} is outside the bounds of "${label}", ${lower} to ${upper}`, i);
    });
    const { labels, primaryCount, constraints } = setup.problem.responses;
    const rank = ({ objective, feasible, responses }: BestPoint) => ({
      objective,
      // The 1 puts a point that breaks only linear constraints behind the feasible ones.
      violation: feasible ? 0 : 1 + norm(excesses(responses.slice(primaryCount), constraints)),
    });
    return {
      ...sets,
      async run(run) {
        const result = await sets.run(run);
        return {
          method: "multi_start",
          ...result,
          best: bestOf(
            result.sets.map(({ best }) => best),
            rank,
          ),
        };
      },
      best: ({ best }) => best,
      finalResults: { labels, of: ({ best }) => best.responses },
    };
  },
};
