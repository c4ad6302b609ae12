import { type Keyword, oneOf, unsupported } from "../../input/keyword.ts";
import { checkSize, evaluate } from "../../problem/evaluate.ts";
import { activeVariables } from "../../problem/problem.ts";
import type { MethodKind } from "../method.ts";
import {
  activeDistributions,
  columnsOf,
  drawPoints,
  LHS,
  RANDOM,
  readSeed,
  SAMPLE_DESIGNS,
  SEED_KEYWORDS,
} from "../uncertainty/draws.ts";
import { finalStatistics } from "../uncertainty/levels.ts";
import { REQUEST_KEYWORDS, readRequests } from "../uncertainty/requests.ts";
import { readNet } from "./net.ts";
import { LOW_DISCREPANCY } from "./net-keywords.ts";
import { type SamplingResult, sampleCorrelations, sampleStatistics } from "./result.ts";
import { describeSampling, samplingDatasets } from "./summary.ts";

/** The work for correlations, and their tables, grow with the square of the variables and responses. */
const MAX_CORRELATED = 200;

const KEYWORD: Keyword = {
  name: "sampling",
  aliases: ["nond_sampling"],
  doc: "Estimates the statistics of the responses from samples of the variables.",
  children: [
    {
      name: "samples",
      aliases: ["initial_samples"],
      takes: "integer",
      min: 1,
      required: true,
      doc: "How many.",
    },
    {
      name: "sample_type",
      doc: "How they are placed.",
      children: [oneOf(LHS, RANDOM, LOW_DISCREPANCY, ...unsupported("incremental_lhs incremental_random"))],
    },
    ...SEED_KEYWORDS,
    ...REQUEST_KEYWORDS,
    ...unsupported("variance_based_decomp", '"polynomial_chaos" gives Sobol indices'),
    ...unsupported(
      "refinement_samples d_optimal backfill principal_components wilks tolerance_intervals std_regression_coeffs",
    ),
  ],
};

export const sampling: MethodKind<SamplingResult> = {
  keyword: KEYWORD,
  view: "uncertain",
  prepare(entry, setup) {
    const { study, problem } = setup;
    const samples = entry.get("samples");
    const count = samples.number;
    checkSize(samples, "the sample", count, problem);
    activeDistributions(entry, problem);
    const sampleType = entry.find("sample_type")?.which("random", "low_discrepancy") ?? "lhs";
    const { design, isRandom } =
      sampleType === "low_discrepancy"
        ? readNet(entry.get("sample_type").get(sampleType), samples, setup)
        : { design: SAMPLE_DESIGNS[sampleType], isRandom: true };
    const seed = readSeed(entry, problem, study);
    const { labels } = problem.responses;
    const inputs = activeVariables(problem).map(({ label }) => label);
    const requests = readRequests(entry, labels.length);
    const correlated = inputs.length + labels.length <= MAX_CORRELATED;
    if (!correlated)
      study.notice(entry, `correlations are left out beyond ${MAX_CORRELATED} variables and responses`);
    return {
      async run(run) {
        run.scope.write(`NonD ${sampleType} Samples = ${count}${isRandom ? ` ${seed.text}` : ""}\n`);
        const points = drawPoints(
          activeDistributions(entry, run.problem),
          count,
          design,
          seed.generator(run.problem),
        );
        const { values } = await evaluate(run, points);
        const outputs = columnsOf(values, count);
        return {
          method: "sampling",
          sampleType,
          seed: isRandom ? seed.value : undefined,
          count,
          points,
          values,
          statistics: sampleStatistics(outputs, labels, requests),
          correlations: correlated ? sampleCorrelations(columnsOf(points, count), outputs) : undefined,
        };
      },
      summary: (result) => describeSampling(result, inputs, requests, study.format),
      finalResults: finalStatistics(requests, labels),
      datasets: (result) => samplingDatasets(result, inputs, requests),
    };
  },
};
