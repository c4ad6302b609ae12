import {
  type Benchmark, type BenchmarkOptions, defineMatchers, type EngineRun, type EngineRunOptions, type Fixture,
  type FixtureContext, fixture, type ScenarioContext, type ScenarioEngine, type ScenarioOptions, type SeededRandom,
  scenario, suite, type Timing,
} from "basecheck";
import type { BestPoint, StudyResult } from "basecheck/engine";
import { type Has, is } from "./checks.ts";

defineMatchers({ toBeEven: (n: number) => ({ pass: n % 2 === 0, message: () => "odd" }) });
declare module "basecheck" {
  interface CustomMatchers<Result> { toBeEven(): Result }
}

const options: ScenarioOptions = {
  tags: ["a"], hidden: true, skip: "a", xfail: true, mayfail: "a", requires: ["a"], timeout: 1, maxOutput: 1, group: "a",
  dependsOn: ["a"], slots: 1, locks: ["a"], files: ["a"], env: { A: "1" }, args: ["a"], wrapper: ["a"], stdin: true,
  exitCode: "nonzero", tolerance: { rel: 1 }, rules: [{ ignore: true }], whitespace: "exact", allowEmpty: true,
};

const one: Fixture<number> = fixture("one", () => 1);
const text = fixture("text", { scope: "file" }, async (f: FixtureContext) => {
  f.onTeardown(() => 1);
  is<ScenarioEngine>(f.engine);
  return (await f.use(one)).toFixed();
});
is<Fixture<number>[]>([fixture("a", {}, () => 1), fixture("b", { scope: "case" }, () => 1), fixture("c", { scope: "worker" }, () => 1)]);

suite("plain", () => scenario("plain", (t) => is<ScenarioContext>(t)));
suite("with options", options, () => {
  scenario.each([{ k: 1 }])("{k}", (t, { k }) => is<number>(k));
  scenario.each(new Set(["a"]))("{}", options, (t, row) => is<string>(row));
});

scenario("everything", options, async (t: ScenarioContext) => {
  for (const section of [t.section, t.given, t.when, t.then, t.and])
    is<Promise<void>[]>([section("a", () => 1), section("a", { skip: true, xfail: "a", mayfail: true }, async () => {})]);

  t.require(1, "label").toBe(1);
  is<boolean[]>([
    t.check(1).toEqual(1), t.warn(1, "label").not.toBeCloseTo(1, 2), t.check(1).toBeEven(), t.check(1).toBeTypeOf("number"),
    t.check(1).toBeWithin(1), t.check(1).toBeWithin(1n), t.check([1]).toBeWithin([1], { rel: 1 }),
  ]);
  is<Promise<boolean>[]>([t.check(1).resolves.toBe(1), t.check(1).rejects.not.toThrow()]);
  is<unknown[]>([
    t.match.anything(), t.match.any(Number), t.match.toBeWithin(1, { rel: 1 }), t.match.toBeEven(),
    t.match.objectContaining({}), t.match.not.stringContaining("a"),
  ]);
  t.info("a");
  t.info({ a: 1 });
  is<(() => never)[]>([() => t.fail("a"), () => t.skip("a")]);

  t.record("a", {});
  t.record("a", "a", { tolerance: { rel: 1 }, rules: [], whitespace: "exact", format: "csv", separator: ",", decimal: "point", headerLine: 0 });
  is<string>(await t.use(text));
  t.swap(one, 2);
  t.swap(one, one);
  t.onTeardown(async () => {});
  is<{ value: number; stdout: string; stderr: string }>(await t.capture(async () => 1));

  const measuring: BenchmarkOptions = { seconds: 1, samples: 1 };
  const slow: Benchmark = await t.benchmark("a", () => 1);
  is<boolean[]>([t.check(await t.benchmark("b", () => 1, measuring)).toBeFasterThan(slow, 2), t.check(slow).toBeFasterThan(slow)]);

  const running: EngineRunOptions = { name: "a", args: ["a"], env: { A: "1" }, params: { a: 1, b: "b" }, exitCode: 1, functions: { f: () => 1 } };
  is<Promise<EngineRun>[]>([
    t.engine.run("a"), t.engine.run("a", running), t.engine.run("a", { exitCode: "any" }),
    t.engine.runFile("a"), t.engine.runFile("a", { exitCode: "nonzero" }),
  ]);
  is<Record<string, unknown>>(await t.engine.module());
  is<number>((await t.engine.module<{ a: number }>()).a);

  const random: SeededRandom = t.random;
  is<number[]>([random(), random.uniform(0, 1), random.integer(0, 1), random.normal(), random.normal(0, 1), random.pick([1] as const)]);
  is<number[]>(random.shuffle([1] as const));
});

export type Checks = [
  Has<ScenarioContext, { seed: number; id: string; workdir: string; engine: ScenarioEngine }>,
  Has<Fixture<number>, { name: string; scope: string; make: (context: FixtureContext) => number | Promise<number> }>,
  Has<Timing, { medianMs: number; spreadMs: number; samples: number }>,
  Has<Benchmark, { name: string; timing?: Timing }>,
  Has<EngineRun, StudyResult & {
    stdout: string; stderr: string; exitCode: number; read: (name: string) => string; best: BestPoint; history: Record<string, number>[];
  }>,
];
