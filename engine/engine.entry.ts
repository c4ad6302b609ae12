// `basecheck/engine`: what users may import, and what every later release keeps.
export { StudyError, StudyInputError, StudyRunError } from "./errors.ts";
export type { DirectCall, DirectFunction, DirectOutput } from "./interfaces/direct/types.ts";
export type { BestPoint } from "./methods/best.ts";
export type { MultiStartResult } from "./methods/concurrent/multi-start.ts";
export type { ParetoSetResult } from "./methods/concurrent/pareto-set.ts";
export type { MethodResult } from "./methods/index.ts";
export type { OptimizationResult } from "./methods/optimizers/optimizer.ts";
export type { ParameterStudyResult } from "./methods/parameter-studies/study.ts";
export type { PolynomialChaosResult } from "./methods/polynomial-chaos/result.ts";
export type { SamplingResult } from "./methods/sampling/result.ts";
export type { DistributionSpec } from "./numerics/distributions/index.ts";
export {
  type GridOptions,
  type GridPoint,
  type QuadratureGrid,
  quadratureGrid,
} from "./numerics/quadrature/grid.ts";
export { checkStudy, runStudy, type StudyOptions, type StudyResult } from "./study.ts";
