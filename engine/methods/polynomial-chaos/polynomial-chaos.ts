import type { Entry } from "../../input/entry.ts";
import { createAxis } from "../../numerics/quadrature/axis.ts";
import { preferredOrders, TensorGrid } from "../../numerics/quadrature/tensor-grid.ts";
import { checkSize } from "../../problem/evaluate.ts";
import { activeVariables, type Problem } from "../../problem/problem.ts";
import type { MethodKind, MethodSetup } from "../method.ts";
import { activeDistributions, readSeed, SAMPLE_DESIGNS } from "../uncertainty/draws.ts";
import { finalStatistics } from "../uncertainty/levels.ts";
import { needsSamples, readRequests, type StatisticsRequests } from "../uncertainty/requests.ts";
import { chaosDatasets } from "./datasets.ts";
import { type ChaosSettings, computeExpansion } from "./expand.ts";
import { POLYNOMIAL_CHAOS } from "./keywords.ts";
import { readRefinement, refine } from "./refine.ts";
import type { PolynomialChaosResult } from "./result.ts";
import { describeChaos } from "./summary.ts";

/** Each sample of the expansion costs about one multiplication for each point of the grid. */
const MAX_EMULATOR_WORK = 1e11;

export const polynomialChaos: MethodKind<PolynomialChaosResult> = {
  keyword: POLYNOMIAL_CHAOS,
  view: "uncertain",
  prepare(entry, setup) {
    const { study, problem } = setup;
    const inputs = activeVariables(problem).map(({ label }) => label);
    const settings = readSettings(entry, setup);
    const faultOf = (grid: TensorGrid) =>
      grid.sizeFault() ??
      grid.orderFault(inputs.map((label) => `"${label}"`)) ??
      emulatorFault(grid, settings);
    const firstGrid = (of: Problem): TensorGrid => {
      const grid = readGrid(entry, of);
      const fault = faultOf(grid);
      if (fault) throw entry.get("quadrature_order").error(fault);
      return grid;
    };
    checkSize(entry.get("quadrature_order"), "the grid", firstGrid(problem).size, problem);
    const refinement = readRefinement(entry, study);
    return {
      run(run) {
        const { emulator } = settings;
        if (emulator) run.scope.write(`Samples on the expansion = ${emulator.count} ${emulator.seed.text}\n`);
        const expandOn = (grid: TensorGrid) => {
          run.scope.write(`Number of Gauss points per variable: { ${grid.shape.join(" ")} }\n`);
          return computeExpansion(run, grid, settings);
        };
        const grid = firstGrid(run.problem);
        return refinement ? refine(grid, refinement, expandOn, faultOf) : expandOn(grid);
      },
      summary: (result) => describeChaos(result, settings, setup),
      finalResults: finalStatistics(settings.requests, problem.responses.labels),
      datasets: (result) => chaosDatasets(result, inputs),
    };
  },
};

function readGrid(entry: Entry, problem: Problem): TensorGrid {
  const basis = entry.which("askey", "wiener") ?? "extended";
  const variables = activeVariables(problem);
  const axes = activeDistributions(entry, problem).map(({ spec }, dimension) =>
    createAxis(spec, variables[dimension]?.distribution ? basis : "extended"),
  );
  const order = entry.get("quadrature_order");
  const preference = order.find("dimension_preference")?.requireCount(axes.length, "active variable").numbers;
  const nested = order.has("nested") || (entry.has("p_refinement") && !order.has("non_nested"));
  return new TensorGrid(axes, preferredOrders(order.number, preference ?? axes.map(() => 1)), nested);
}

function readSettings(entry: Entry, setup: MethodSetup): ChaosSettings {
  const responseCount = setup.problem.responses.labels.length;
  const requests = readRequests(entry, responseCount);
  const sobol = entry.find("variance_based_decomp");
  return {
    requests,
    fullCovariance:
      !entry.has("diagonal_covariance") &&
      (entry.has("full_covariance") || entry.has("p_refinement") || responseCount <= 10),
    normalized: entry.has("normalized"),
    sobol: sobol && {
      maxSetSize: sobol.find("interaction_order")?.number ?? Infinity,
      dropTolerance: sobol.find("drop_tolerance")?.number ?? -1,
    },
    emulator: readEmulator(entry, requests, setup),
  };
}

function readEmulator(
  entry: Entry,
  requests: StatisticsRequests,
  { problem, study }: MethodSetup,
): ChaosSettings["emulator"] {
  const request = requests.levels.flat().find(needsSamples);
  if (!request) return undefined;
  const samples = entry.find("samples_on_emulator");
  if (!samples?.number) {
    const list = entry.get(`${request.from}_levels`);
    throw list.error(`"${list.name}" are found by sampling the expansion; add "samples_on_emulator = 10000"`);
  }
  checkSize(samples, "the sample", samples.number, problem);
  const design = SAMPLE_DESIGNS[entry.find("sample_type")?.which("random") ?? "lhs"];
  return { count: samples.number, design, seed: readSeed(entry, problem, study) };
}

function emulatorFault({ size }: TensorGrid, { emulator }: ChaosSettings): string | undefined {
  const limit = Math.floor(MAX_EMULATOR_WORK / size);
  if (!emulator || emulator.count <= limit) return undefined;
  const [points, most, count] = [size, limit, emulator.count].map((value) => value.toLocaleString("en-US"));
  return `a grid of ${points} points allows ${most} samples on its expansion, not ${count}`;
}
