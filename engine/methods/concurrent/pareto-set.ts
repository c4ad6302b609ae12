import type { MethodKind } from "../method.ts";
import { prepareSets, type SetsDefinition, type SetsResult, setsKeywords } from "./sets.ts";

export interface ParetoSetResult extends SetsResult {
  method: "pareto_set";
}

const WEIGHTS: SetsDefinition = {
  listed: {
    name: "weight_sets",
    aliases: ["multi_objective_weight_sets"],
    takes: "reals",
    min: 0,
    doc: "The weights of each set in turn, one for each objective or calibration term.",
  },
  random: {
    name: "random_weight_sets",
    takes: "integer",
    min: 0,
    doc: "This many more sets, uniform among those that add up to 1.",
  },
  itemName: "objective",
  dataset: { path: "weights", scale: "weights" },
  bestSuffix: "",
  labels: ({ responses }) => responses.signs.map((_, i) => `w${i + 1}`),
  draw({ responses }, random) {
    // Exponential variates, divided by their sum, are uniform on the simplex.
    const shares = responses.signs.map(() => -Math.log(random.uniform()));
    const total = shares.reduce((sum, share) => sum + share, 0);
    return shares.map((share) => share / total);
  },
  apply: (problem, weights) => ({ ...problem, responses: { ...problem.responses, weights } }),
};

export const paretoSet: MethodKind<ParetoSetResult> = {
  keyword: {
    name: "pareto_set",
    doc: "Runs a sub-method with several weightings of the objectives.",
    children: setsKeywords(WEIGHTS),
  },
  view: "design",
  prepare(entry, setup) {
    const { primaryCount, weights } = setup.problem.responses;
    if (primaryCount === 0) throw entry.error('"pareto_set" needs objectives to weigh');
    if (weights) setup.study.notice(entry, 'the weight sets replace the "weights" of the responses');
    const sets = prepareSets(entry, setup, WEIGHTS);
    return { ...sets, run: async (run) => ({ method: "pareto_set", ...(await sets.run(run)) }) };
  },
};
