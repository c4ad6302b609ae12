import { ChaosBasis, covariance } from "../../numerics/quadrature/expansion.ts";
import { sobolIndices } from "../../numerics/quadrature/sobol-indices.ts";
import type { TensorGrid } from "../../numerics/quadrature/tensor-grid.ts";
import { weightedMoments } from "../../numerics/statistics/moments.ts";
import { evaluate } from "../../problem/evaluate.ts";
import { activeVariables } from "../../problem/problem.ts";
import type { Run } from "../method.ts";
import { columnsOf, drawPoints, type SampleDesign, type Seed } from "../uncertainty/draws.ts";
import { mapLevels } from "../uncertainty/levels.ts";
import type { StatisticsRequests } from "../uncertainty/requests.ts";
import type { ChaosStatistics, PolynomialChaosResult } from "./result.ts";

export interface ChaosSettings {
  requests: StatisticsRequests;
  fullCovariance: boolean;
  normalized: boolean;
  /** Unset without `variance_based_decomp`. */
  sobol?: { maxSetSize: number; dropTolerance: number };
  /** Unset if no level needs samples. */
  emulator?: { count: number; design: SampleDesign; seed: Seed };
}

/** Evaluates the model on a grid, and derives every statistic from the expansion. */
export async function computeExpansion(
  run: Run,
  grid: TensorGrid,
  settings: ChaosSettings,
): Promise<PolynomialChaosResult> {
  const { requests, sobol, emulator } = settings;
  const { points, weights } = grid.tabulate(grid, grid.size);
  const { values } = await evaluate(run, points);
  const basis = new ChaosBasis(grid);
  const norms = basis.norms();
  // Design and state variables are expanded over their bounds, but the statistics hold them at their values.
  const fixedValues = activeVariables(run.problem).map(({ distribution, initial, lower, upper }) =>
    distribution ? undefined : (2 * initial - lower - upper) / (upper - lower),
  );
  const centre = grid.axes.map(({ standard }, dimension) => fixedValues[dimension] ?? standard.mean);
  const standards = grid.axes.map(({ standard }) => standard);
  const draws =
    emulator && drawPoints(standards, emulator.count, emulator.design, emulator.seed.generator(run.problem));
  const sample = (coefficients: Float64Array): Float64Array =>
    Float64Array.from({ length: emulator?.count ?? 0 }, (_, row) => {
      const point = fixedValues.map(
        (u, dimension) => u ?? (draws?.[row * fixedValues.length + dimension] as number),
      );
      return basis.value(coefficients, point);
    }).filter(Number.isFinite);

  const responses = columnsOf(values, grid.size).map((output) => {
    const coefficients = basis.project(output);
    return { output, coefficients, uncertain: basis.restrict(coefficients, fixedValues) };
  });
  const statistics = responses.map(({ output, coefficients, uncertain }, response): ChaosStatistics => {
    const variance = covariance(uncertain, uncertain);
    const moments = { mean: uncertain[0] as number, deviation: Math.sqrt(variance), variance };
    return {
      label: run.problem.responses.labels[response] as string,
      ...moments,
      coefficients: coefficients.map((value, term) => value / (norms[term] as number)),
      normalizedCoefficients: coefficients.map((value, term) =>
        (norms[term] as number) < 0 ? -value : value,
      ),
      integration: fixedValues.every((u) => u === undefined)
        ? weightedMoments(output, weights, moments.mean)
        : undefined,
      sensitivities: basis.gradient(coefficients, centre),
      sobol: sobol && sobolIndices(basis, coefficients, sobol.maxSetSize),
      ...mapLevels(requests.levels[response] ?? [], requests.complementary, moments, () =>
        sample(coefficients),
      ),
    };
  });
  return {
    method: "polynomial_chaos",
    dimensions: grid.axes.map(({ family }, dimension) => ({
      polynomial: family.symbol,
      degree: (basis.shape[dimension] as number) - 1,
      points: grid.shape[dimension] as number,
    })),
    count: grid.size,
    points,
    weights,
    values,
    statistics,
    covariance: settings.fullCovariance
      ? responses.map((a) => responses.map((b) => covariance(a.uncertain, b.uncertain)))
      : undefined,
    emulator: emulator && { count: emulator.count, seed: emulator.seed.value },
  };
}
