import type { CompareSettings } from "../../../compare/index.ts";
import type { Layer } from "../../../project/config/settings.ts";
import type { Timing } from "../../../store/results/result.ts";
import type { ScenarioEngine } from "./engine.ts";
import type { Fixture } from "./fixture.ts";
import type { Assert, AsymmetricMatchers } from "./matchers.ts";

export type Marks = Pick<Layer, "skip" | "xfail" | "mayfail">;

/** Declares a section. It runs when it is awaited, and only in the runs of the body that lead to one of its leaves. */
export interface Section {
  (name: string, body: () => unknown): Promise<void>;
  (name: string, marks: Marks, body: () => unknown): Promise<void>;
}

/** What a scenario's body is given. */
export interface ScenarioContext {
  section: Section;
  /** Sections whose names begin with "given", "when", "then" and "and". */
  given: Section;
  when: Section;
  then: Section;
  and: Section;

  /** A failure ends the case. */
  require: Assert<void>;
  /** A failure fails the case, which goes on. The matcher returns whether it held. */
  check: Assert<boolean>;
  /** A failure is only reported. */
  warn: Assert<boolean>;
  /** Stand-ins for a part of an expected value, such as `t.match.any(Number)`. */
  match: AsymmetricMatchers;
  /** Context for the failures that follow in this section. A value replaces an earlier one of its name. */
  info(context: string | Record<string, unknown>): void;
  /** Fails the case, and ends it. */
  fail(message: string): never;
  /** Ends the case with the verdict `skip`, unless it has failed already. */
  skip(reason: string): never;

  /** Adds text, bytes, a table or any data to the `.tst`, to be held against the baseline. */
  record(name: string, value: unknown, settings?: CompareSettings): void;

  /** The fixture's value, which is made at its first use. */
  use<Value>(fixture: Fixture<Value>): Promise<Value>;
  /** Gives this case, and the fixtures that it uses, a fake or another fixture in place of one. */
  swap<Value>(fixture: Fixture<Value>, fake: NoInfer<Value | Fixture<Value>>): void;
  /** Runs when the case ends, however it ends. The last one registered runs first. */
  onTeardown(action: () => unknown): void;
  /** Runs `action` with its console output silenced, and gives that output. */
  capture<Value>(action: () => Value): Promise<Captured<Awaited<Value>>>;
  /** Times `action` under `--benchmark`. In other runs it is called once. */
  benchmark(name: string, action: () => unknown, options?: BenchmarkOptions): Promise<Benchmark>;

  /** The suite's engine. */
  engine: ScenarioEngine;
  random: SeededRandom;
  /** The run's `--seed`. */
  readonly seed: number;
  /** The id of the innermost section that has been entered, or else the scenario's. */
  readonly id: string;
  /** The case's own folder, which is also the current one. */
  readonly workdir: string;
}

export interface Captured<Value> {
  value: Value;
  stdout: string;
  stderr: string;
}

/** Random numbers that follow from the seed and the case's id alone. */
export interface SeededRandom {
  /** Uniform between 0 and 1. */
  (): number;
  uniform(low: number, high: number): number;
  /** From `low` to `high`, both included. */
  integer(low: number, high: number): number;
  normal(mean?: number, deviation?: number): number;
  pick<Item>(items: readonly Item[]): Item;
  /** A shuffled copy. */
  shuffle<Item>(items: readonly Item[]): Item[];
}

export interface BenchmarkOptions {
  /** Measure for at least this many seconds. The default is 0.5. */
  seconds?: number;
  /** Take at least this many samples. The default is 10. */
  samples?: number;
}

export interface Benchmark {
  name: string;
  /** Only under `--benchmark`. */
  timing?: Timing;
}
