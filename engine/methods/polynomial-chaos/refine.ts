import type { StudyContext } from "../../context.ts";
import type { Entry } from "../../input/entry.ts";
import type { TensorGrid } from "../../numerics/quadrature/tensor-grid.ts";
import type { PolynomialChaosResult } from "./result.ts";

export interface RefinementSettings {
  maxIterations: number;
  tolerance: number;
  relative: boolean;
}

export function readRefinement(entry: Entry, study: StudyContext): RefinementSettings | undefined {
  const [iterations, tolerance, scale] = [
    "max_refinement_iterations",
    "convergence_tolerance",
    "metric_scale",
  ].map((name) => entry.find(name));
  if (entry.has("p_refinement")) {
    return {
      maxIterations: iterations?.number ?? 100,
      tolerance: tolerance?.number ?? 1e-4,
      relative: !scale?.has("absolute"),
    };
  }
  for (const unused of [iterations, tolerance, scale]) {
    if (unused) study.notice(unused, `"${unused.name}" has no effect without "p_refinement"`);
  }
  return undefined;
}

/** Expands on ever finer grids until the statistics settle. `faultOf` says why a grid cannot be used. */
export async function refine(
  first: TensorGrid,
  { maxIterations, tolerance, relative }: RefinementSettings,
  expand: (grid: TensorGrid) => Promise<PolynomialChaosResult>,
  faultOf: (grid: TensorGrid) => string | undefined,
): Promise<PolynomialChaosResult> {
  const metrics: number[] = [];
  let grid = first;
  let result = await expand(grid);
  let obstacle: string | undefined;
  let metric = Infinity;
  while (metric > tolerance && metrics.length < maxIterations) {
    grid = grid.step(1);
    obstacle = faultOf(grid);
    if (obstacle) break;
    const before = convergenceStatistics(result);
    result = await expand(grid);
    // Equal infinities, as for a level that no sample reaches, are no change.
    const change = norm(
      convergenceStatistics(result).map((value, i) =>
        value === before[i] ? 0 : value - (before[i] as number),
      ),
    );
    metric = relative && change > 0 ? change / norm(before.filter(Number.isFinite)) : change;
    metrics.push(metric);
  }
  return { ...result, refinement: { metrics, converged: metric <= tolerance, obstacle } };
}

/** The statistics whose change decides when to stop. */
function convergenceStatistics({ statistics, covariance }: PolynomialChaosResult): number[] {
  const levels = statistics.flatMap((response) => response.levels.map(({ result }) => result));
  return levels.length > 0 ? levels : (covariance?.flat() ?? statistics.map(({ variance }) => variance));
}

function norm(values: number[]): number {
  return values.reduce((length, value) => Math.hypot(length, value), 0);
}
