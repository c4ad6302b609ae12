import { expect, test } from "vitest";
import * as engine from "../../dist/engine.js";
import * as basecheck from "../../dist/index.js";
import * as matchers from "../../dist/vitest.js";
import manifest from "../../package.json" with { type: "json" };
import { quickProject } from "./support.ts";

test("the package has its entries and its program", () => {
  expect(manifest).toMatchObject({
    name: "basecheck",
    bin: { basecheck: "dist/cli.js" },
    exports: {
      ".": { default: "./dist/index.js" },
      "./engine": { default: "./dist/engine.js" },
      "./vitest": { default: "./dist/vitest.js" },
      "./schema.json": "./dist/schema.json",
      "./package.json": "./package.json",
    },
  });
});

test.each([
  [
    "basecheck",
    `InputError compare compareNumbers compareSync defineConfig defineMatchers describeComparison fixture run
    scenario suite`,
    basecheck,
  ],
  ["basecheck/engine", "StudyError StudyInputError StudyRunError checkStudy quadratureGrid runStudy", engine],
  ["basecheck/vitest", "registerSuite toBeWithin toMatchBaseline", matchers],
])("%s exports its functions and classes", (_, names, entry) => {
  expect(names.split(/\s+/).filter((name) => typeof entry[name] !== "function")).toEqual([]);
});

test("the comparator takes its arguments in their order", async () => {
  const sides = [{ text: "x 1.0" }, { bytes: Buffer.from("x 1.5") }];
  const comparison = await basecheck.compare(...sides);
  expect(comparison).toMatchObject({ same: false, worst: { baseValue: 1, tstValue: 1.5 } });
  expect(basecheck.describeComparison(comparison).join("\n")).toContain("x 1.5");
  expect(basecheck.compareSync(...sides, { tolerance: { abs: 0.5 } }).same).toBe(true);
  expect(basecheck.compareNumbers(0.3, 0.1 + 0.2, { ulp: 1 })).toMatchObject({ agree: true, ulps: 1 });
});

test("run takes every option, and rejects bad input with an InputError", async () => {
  const { root } = quickProject();
  const types = new Set();
  const summary = await basecheck.run({
    cwd: root,
    config: "basecheck.config.json",
    select: {
      names: ["pass", "diff"],
      suites: ["main"],
      tags: ["fast"],
      sections: [],
      regex: ["."],
      excludeRegex: ["^new"],
      labelRegex: ["fast"],
      labelExclude: ["heat"],
      rerunFailed: false,
    },
    reporters: [({ type }) => void types.add(type)],
    jobs: 1,
    bail: 1,
    retries: 0,
    repeat: 1,
    variant: "macos",
    features: ["a"],
    wrapper: ["env"],
    verbose: true,
    update: false,
    cache: false,
    seed: 2,
    order: "random:1",
    isolate: "process",
    success: true,
    benchmark: false,
    signal: new AbortController().signal,
  });
  expect(summary).toMatchObject({ exitCode: 1, cases: [{ id: "diff", verdict: "diff", seed: 2 }] });
  expect([...types]).toEqual(expect.arrayContaining(["start", "caseStart", "output", "caseEnd", "end"]));
  await expect(basecheck.run({ cwd: root, config: "missing.json" })).rejects.toThrow(basecheck.InputError);
});

test("the engine's errors keep their classes, names and fields", async () => {
  const input = `method list_parameter_study list_of_points 1 variables continuous_design 1
    interface direct analysis_drivers 'f' responses response_functions 1 no_gradients`;
  const functions = { f: () => Promise.reject(new Error("no mesh")) };
  expect(engine.checkStudy(input, { functions })).toEqual([]);

  const failed = await engine.runStudy(input, { functions }).catch((error) => error);
  expect(failed).toBeInstanceOf(engine.StudyRunError);
  expect(failed).toMatchObject({ name: "StudyRunError", kind: "run" });
  const refused = await engine.runStudy("method sqq", { file: "a.in" }).catch((error) => error);
  expect(refused).toBeInstanceOf(engine.StudyInputError);
  expect(refused).toMatchObject({
    name: "StudyInputError",
    kind: "input",
    place: { file: "a.in", line: 1, column: 8 },
  });
  for (const error of [failed, refused]) expect(error).toBeInstanceOf(engine.StudyError);
});

test("a quadrature grid gives its points and weights", () => {
  const grid = engine.quadratureGrid([{ kind: "normal", mean: 5, deviation: 2 }], { order: 2 });
  expect(grid.points()).toMatchObject(
    [3, 7].map((x) => ({ point: [expect.closeTo(x, 12)], weight: expect.closeTo(0.5, 12) })),
  );
});
