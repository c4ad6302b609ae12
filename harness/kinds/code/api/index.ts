export type { Timing } from "../../../store/results/result.ts";
export type { Benchmark, BenchmarkOptions, ScenarioContext, SeededRandom } from "./context.ts";
export type { EngineRun, EngineRunOptions, ScenarioEngine } from "./engine.ts";
export { type Fixture, type FixtureContext, fixture } from "./fixture.ts";
export { type CustomMatchers, defineMatchers } from "./matchers.ts";
export type { ScenarioOptions } from "./registry.ts";
export { scenario, suite } from "./scenario.ts";
