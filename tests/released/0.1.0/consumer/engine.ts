import {
  type BestPoint, checkStudy, type DirectCall, type DirectFunction, type DirectOutput, type DistributionSpec,
  type GridOptions, type GridPoint, type MethodResult, type MultiStartResult, type OptimizationResult,
  type ParameterStudyResult, type ParetoSetResult, type PolynomialChaosResult, type QuadratureGrid, quadratureGrid,
  runStudy, type SamplingResult, StudyError, StudyInputError, type StudyOptions, type StudyResult, StudyRunError,
} from "basecheck/engine";
import { type Has, type Includes, is } from "./checks.ts";

const output: DirectOutput = { values: [1] as const, gradients: [[1]] as const };
const functions: Readonly<Record<string, DirectFunction>> = {
  a: (point: readonly number[], call: DirectCall) => 1, b: () => [1] as const, c: async () => output, d: () => ({ values: [1] }),
};
const options: StudyOptions = {
  file: "a", cwd: "a", write: (text: string) => {}, signal: new AbortController().signal, functions,
  onProgress: (done: number, expected: number) => {},
  onEvaluation: (variables: readonly number[], responses: readonly number[]) => {},
  readRestart: "a", stopRestart: 1, writeRestart: "a",
};
is<Promise<StudyResult>[]>([runStudy("a"), runStudy("a", {}), runStudy("a", options)]);
is<string[][]>([checkStudy("a"), checkStudy("a", options)]);
is<StudyError[]>([new StudyInputError("a"), new StudyRunError("a", { file: "a", line: 1, column: 1 }, { cause: 1 })]);
is<(error: unknown) => unknown>((error) => error instanceof StudyError && error.kind);

const variables: readonly DistributionSpec[] = [
  { kind: "normal", mean: 0, deviation: 1 },
  { kind: "normal", mean: 0, deviation: 1, lower: 0, upper: 1 },
  { kind: "lognormal", lambda: 0, zeta: 1 },
  { kind: "lognormal", lambda: 0, zeta: 1, lower: 0, upper: 1 },
  { kind: "uniform", lower: 0, upper: 1 },
  { kind: "exponential", beta: 1 },
  { kind: "beta", alpha: 1, beta: 1, lower: 0, upper: 1 },
  { kind: "gamma", alpha: 1, beta: 1 },
];
const gridOptions: GridOptions = { order: 1, preference: [1] as const, nested: true, basis: "askey" };
const grid: QuadratureGrid = quadratureGrid(variables, gridOptions);
is<QuadratureGrid[]>([quadratureGrid(variables, { order: 1 }), grid.increment(), grid.decrement()]);
is<GridPoint[][]>([grid.points(), grid.filter(1), grid.sample(1, 1)]);

type Stop = "converged" | "stalled" | "max_iterations" | "max_function_evaluations" | "not_finite";
type Quantity = "response" | "probability" | "reliability" | "gen_reliability";
type Points = { count: number; points: Float64Array; values: Float64Array };
type Moments = { mean: number; deviation: number; skewness: number; kurtosis: number; variance: number; thirdCentral: number; fourthCentral: number };
type Statistics = {
  label: string; mean: number; deviation: number; variance: number;
  levels: { from: string; level: number; to: string; result: number }[]; histogram: { lower: number; upper: number; density: number }[];
};
type Correlations = { simple: number[][]; partial: number[][] };
type OneSet = { given: number[]; best: BestPoint; stop?: string };
type Sampled = SamplingResult["statistics"][number];

export type Checks = [
  Has<StudyError, { message: string; kind: string; place: { file: string; line: number; column: number } | undefined }>,
  Includes<StudyError["kind"], "input" | "run">,
  Has<StudyInputError, { kind: "input" }>,
  Has<StudyRunError, { kind: "run" }>,
  Has<DirectCall, { variables: readonly string[]; responses: readonly string[]; components: readonly string[]; gradients: boolean }>,
  Includes<GridOptions["basis"], "extended" | "askey" | "wiener">,
  Has<QuadratureGrid, { shape: readonly number[]; size: number }>,
  Has<GridPoint, { point: number[]; weight: number }>,
  Has<StudyResult, {
    variables: string[]; activeVariables: string[]; responses: string[]; notices: string[]; result: MethodResult;
    evaluations: { interface: string | undefined; total: number; duplicates: number }[];
  }>,
  Includes<MethodResult, ParameterStudyResult | SamplingResult | PolynomialChaosResult | OptimizationResult | MultiStartResult | ParetoSetResult>,
  Has<BestPoint, { variables: number[]; responses: number[]; objective: number; feasible: boolean; evaluation: number }>,
  Has<ParameterStudyResult, Points & { method: "parameter_study"; gradients: Float64Array; best?: BestPoint }>,
  Has<OptimizationResult, { method: "optimization"; algorithm: string; best: BestPoint; stop: string; iterations: number }>,
  Includes<OptimizationResult["algorithm"], "sqp" | "mads">,
  Includes<OptimizationResult["stop"], Stop>,
  Has<MultiStartResult, { method: "multi_start"; sets: object[]; seed?: number; best: BestPoint }>,
  Has<MultiStartResult["sets"][number], OneSet>,
  Includes<MultiStartResult["sets"][number]["stop"], Stop>,
  Has<ParetoSetResult, { method: "pareto_set"; sets: object[]; seed?: number }>,
  Has<ParetoSetResult["sets"][number], OneSet>,
  Has<SamplingResult, Points & {
    method: "sampling"; sampleType: string; seed?: number; statistics: object[]; correlations?: { linear: Correlations; rank: Correlations };
  }>,
  Includes<SamplingResult["sampleType"], "lhs" | "random" | "low_discrepancy">,
  Has<Sampled, Statistics & Moments & { count: number; confidence: { mean: [number, number]; deviation: [number, number] } }>,
  Includes<Sampled["levels"][number]["from"], Quantity>,
  Includes<Sampled["levels"][number]["to"], Quantity>,
  Has<PolynomialChaosResult, Points & {
    method: "polynomial_chaos"; dimensions: { polynomial: string; degree: number; points: number }[]; weights: Float64Array;
    statistics: object[]; covariance?: number[][]; emulator?: { count: number; seed: number }; refinement?: object;
  }>,
  Has<NonNullable<PolynomialChaosResult["refinement"]>, { metrics: number[]; converged: boolean; obstacle?: string }>,
  Has<PolynomialChaosResult["statistics"][number], Statistics & {
    coefficients: Float64Array; normalizedCoefficients: Float64Array; integration?: Moments; sensitivities: number[];
    sobol?: { main: number[]; total: number[]; interactions: { variables: number[]; share: number }[] };
  }>,
];
