export type { ReporterFactory } from "../reporters/module.ts";
export { type RunOptions, run } from "./app/library/index.ts";
export type {
  CompareOptions,
  Comparison,
  Difference,
  LinePair,
  NumberComparison,
  Pattern,
  Rule,
  Source,
  Tolerance,
  ValuePair,
} from "./compare/index.ts";
export { compare, compareNumbers, compareSync, describeComparison } from "./compare/index.ts";
export type { Engine, EngineResult, Job } from "./exec/adapters/engine.ts";
export * from "./kinds/code/api/index.ts";
export { type Config, defineConfig } from "./project/config/schema.ts";
export type { Reporter, RunEvent, RunInfo, RunSummary } from "./run/events.ts";
export type { CaseResult, OutputResult } from "./store/results/result.ts";
export type { Verdict } from "./store/results/verdicts.ts";
export { InputError } from "./support/errors.ts";
