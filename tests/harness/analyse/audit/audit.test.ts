import fc from "fast-check";
import { expect, test } from "vitest";
import { guardOf } from "../../../../harness/analyse/audit/guard.ts";
import { compareSync } from "../../../../harness/compare/index.ts";
import { suite } from "../../../support/suite.ts";

const missedIn = async (text, options, by = 0.01) =>
  (await guardOf({ text }, options, by)).unguarded.map(({ blame, missed }) => [
    blame,
    ...Object.values(missed),
  ]);

test.each([
  ["1.5 -2e-300 7 1e999", {}, []],
  ["1.5 2.5", { tolerance: { rel: 0.02 } }, [["tolerance rel=0.02", 2, 0, 0]]],
  ["1.5 1e-9 8e-9", { tolerance: { abs: 1e-8 } }, [["tolerance abs=1e-8", 2, 1, 2]]],
  ["1.5", { tolerance: { magnitude: true } }, [["tolerance rel=1e-9 magnitude", 0, 1, 0]]],
  ["100 3", { tolerance: { rel: 0.05 } }, []],
  ["100 3", { tolerance: { rel: 0.05, integers: true } }, [["tolerance rel=0.05 integers", 1, 0, 0]]],
  ["1.5 1.500", { tolerance: { digits: 1 } }, [["tolerance digits=1", 1, 0, 0]]],
  ["1000.0 0.5\n0.5 0.5", { tolerance: { absOfMax: 1e-4 } }, [["tolerance absOfMax=1e-4", 1, 0, 0]]],
  ["a 1.5\nb 1.5 0", { rules: [{ lines: "b", ignore: true }] }, [["rule lines=b ignore", 2, 2, 2]]],
  ["a;b\n1,5;0,001\n", { format: "csv", tolerance: { abs: 1e-4 } }, [["tolerance abs=1e-4", 1, 0, 0]]],
  [
    '{"a": 1.5, "b": [1.5]}',
    { format: "json", rules: [{ path: "b", ignore: true }] },
    [["rule path=b ignore", 1, 1, 1]],
  ],
])("%j under %j", async (text, options, expected) => {
  expect(await missedIn(text, options)).toEqual(expected);
});

test("a value is called guarded exactly when the comparator fails each changed text", async () => {
  const power = (min, max) => fc.integer({ min, max }).map((exponent) => 3 * 10 ** exponent);
  const tolerances = fc.record(
    { rel: power(-4, 0), abs: power(-8, 1), magnitude: fc.boolean() },
    { requiredKeys: ["rel"] },
  );
  const property = fc.asyncProperty(power(-6, 2), tolerances, async (size, tolerance) => {
    const text = (factor) => (-1.234 * size * factor).toExponential(12);
    const passes = (factor) => compareSync({ text: text(1) }, { text: text(factor) }, { tolerance }).same;
    const [[, ...missed] = ["", 0, 0, 0]] = await missedIn(text(1), { tolerance });
    expect(missed).toEqual([passes(1.01) || passes(0.99), passes(-1), passes(0)].map(Number));
  });
  await fc.assert(property, { seed: 9, numRuns: 200 });
});

test("audit finds each weakness without running the engine, and --min is a gate", () => {
  const project = suite(
    {
      "good.in": "",
      "good.base": "1.5 2.5 3.5 4.5 0.0\n",
      "loose.in": "#@ rule lines=^b abs=1\n",
      "loose.base": "a 1.5\nb 0.25\n",
      "allowed.in": "#@ mayfail\n",
      "allowed.base": "1.5\n",
      "empty.in": "",
      "empty.base": "\n",
      "nan.in": "",
      "nan.base": "1.5\nNaN -inf\n",
      "starved.in": "#@ filter keep=energy\n",
      "starved.base": "words\n",
      "idle.in": "#@ filter keep=words\n#@ filter keep=enrgy\n",
      "idle.base": "words\n",
      "new.in": "",
    },
    { engine: { command: ["./not-built"] } },
  );
  const { code, stdout } = project.run("audit", "--json", "--min", "75%");
  const report = JSON.parse(stdout);
  expect([code, report]).toMatchObject([0, { values: 8, guarded: 6, share: 0.75, zeros: 1, passed: true }]);
  expect(report.findings.map(({ kind, file, line, message }) => [kind, file, line, message])).toEqual([
    ["unguarded", "baselines/allowed.base", 1, "1 value unguarded by mayfail"],
    ["empty", "baselines/empty.base", 1, "stdout is empty"],
    ["unguarded", "baselines/loose.base", 2, '1 value unguarded by rule lines="^b" abs=1'],
    ["nonfinite", "baselines/nan.base", 2, "column 1 is NaN, the first of 2"],
    ["missing", "scenarios/new.in", undefined, "it has no baseline"],
    ["filter", "scenarios/starved.in", undefined, "the filters keep nothing of the baseline of stdout"],
    ["filter", "scenarios/idle.in", undefined, 'filter keep="enrgy" keeps no line'],
  ]);
  const gate = project.run("audit", "--min", "0.76");
  expect([gate.code, gate.stdout]).toEqual([1, expect.stringContaining("75% guarded: 6 of 8 values")]);
  expect(project.run("audit", "--min", "101%").code).toBe(2);
  expect(project.exists(".basecheck")).toBe(false);
});

test("a tolerance is far too loose by the noisiest case that shares it", () => {
  const project = suite(
    {
      "own.in": "#@ rel=1e-3\necho 1.00000001",
      "quiet.in": "echo 1.00000000001",
      "noisy.in": "echo 1.00001",
      "same.in": "#@ rel=2e-3\necho 1.0",
      ...Object.fromEntries(["own", "quiet", "noisy", "same"].map((name) => [`${name}.base`, "1.0\n"])),
    },
    { tolerance: { rel: 1e-4 } },
  );
  const messages = () =>
    JSON.parse(project.run("audit", "--json").stdout).findings.map(({ message }) => message);
  project.run("run");
  expect(messages()).toEqual(["tolerance rel=0.001 is 1e+5 times the noise seen"]);
  project.run("calibrate", "--runs", "1", "same");
  expect(messages()).toContain("tolerance rel=0.002 covers no noise seen in 2 runs");
});
