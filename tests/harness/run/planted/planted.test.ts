import { renameSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";
import { PASSAGES } from "./passages.ts";

const SCENARIOS = 40;

/** The engine prints the lines that are addressed to its scenario, from whichever file holds them. */
const ENGINE = `cat "$1" "$2" ./*.data | awk -F '|' -v name="$3" '
  $1 == name { if ($2 == "stdout") print $3; else print $3 > $2 }'`;

const plans = fc.record({
  passages: fc.shuffledSubarray(PASSAGES, { minLength: 1 }),
  rawBaseline: fc.boolean(),
  rel: fc.constantFrom(1e-12, 1e-9, 1e-5),
  // Which result goes wrong, and by what factor. A factor of 1 plants nothing, so the case must pass.
  target: fc.noBias(fc.nat()),
  factor: fc.constantFrom(1, 1, 1.001, 0.9, -1, 1000),
});

/** The lines of one scenario, before or after the change. */
function linesOf({ name, passages, target, factor }, isChanged) {
  const print = (wrong) => {
    let results = 0;
    const values = {
      result: (value) => (results++ === wrong ? value * factor : value).toExponential(7),
      noise: (value) => (isChanged ? value * 3 : value).toFixed(3),
      slightly: (value) => (isChanged ? value * 1.5 : value).toExponential(7),
    };
    const lines = passages.flatMap(({ output = "stdout", ...passage }) =>
      [...passage.print(values), ""].map((line) => `${name}|${output}|${line}\n`),
    );
    return { text: lines.join(""), results };
  };
  return print(isChanged ? target % print().results : undefined).text;
}

function overrideOf({ name, passages, rawBaseline, rel }) {
  return {
    match: name,
    args: [name],
    files: [`${name}.data`],
    rawBaseline,
    tolerance: { rel },
    outputs: [...new Set(passages.map(({ output = "stdout" }) => output))],
    filters: passages.flatMap(({ filters = [] }) => filters),
    rules: passages.flatMap(({ rules = [] }) => rules),
  };
}

test.for([
  { seed: 1, source: "the build" },
  { seed: 2, source: "the input" },
  { seed: 3, source: "a declared file" },
])("a wrong value from $source makes every kind of run red, and excused ones do not", ({ seed, source }) => {
  const scenarios = fc
    .sample(plans, { seed, numRuns: SCENARIOS })
    .map((plan, index) => ({ ...plan, name: `s${index}` }));
  const files = (isChanged) => {
    const held = (place, plan) => (place === source ? linesOf(plan, isChanged) : "\n");
    return Object.fromEntries([
      ["build.txt", scenarios.map((plan) => held("the build", plan)).join("")],
      ...scenarios.map((plan) => [`${plan.name}.in`, held("the input", plan)]),
      ...scenarios.map((plan) => [`scenarios/${plan.name}.data`, held("a declared file", plan)]),
    ]);
  };
  const project = suite(
    { "engine.sh": ENGINE, ...files(false) },
    {
      engine: { command: ["sh", "{project}/engine.sh", "{project}/build.txt", "{input}"], files: [] },
      overrides: scenarios.map(overrideOf),
    },
  );
  expect(project.run("run", "--cache", "--update")).toMatchObject({ code: 0 });
  project.put(files(true));

  const expected = Object.fromEntries(
    scenarios.map(({ name, factor }) => [name, factor === 1 ? "pass" : "diff"]),
  );
  const expectRed = (...args) => {
    const { code, stdout } = project.run(...args, "--reporter", "json", "--reporter", "junit=junit.xml");
    const { cases } = JSON.parse(stdout);
    expect(Object.fromEntries(cases.map(({ id, verdict }) => [id, verdict]))).toEqual(expected);
    expect(project.read("junit.xml").match(/<failure/g)).toHaveLength(
      Object.values(expected).filter((verdict) => verdict === "diff").length,
    );
    expect(code).toBe(1);
    return cases;
  };
  expectRed("run", "--cache");
  expect(expectRed("run", "--cache").every(({ cached }) => cached)).toBe(true);
  expectRed("recheck");
  for (const shard of [1, 2]) {
    project.run("run", "--shard", `${shard}/2`);
    renameSync(project.path(".basecheck/results"), project.path(`shard${shard}`));
  }
  expectRed("merge", "shard1", "shard2");
});
