import { expect, test } from "vitest";
import { examine } from "../../../../harness/analyse/calibrate/examine.ts";
import { propose } from "../../../../harness/analyse/calibrate/propose.ts";
import { compareSync } from "../../../../harness/compare/index.ts";
import { suite } from "../../../support/suite.ts";

const policy = { margin: 10, loosest: 0.005 };
const SPELLINGS = {
  text: (rows) => `Step x\n${rows.map((row) => `${row.join(" ")}\n`).join("")}`,
  labelled: (rows) => rows.map(([step, x]) => `step ${step} x ${x}\n`).join(""),
  csv: (rows) => `Step,x\n${rows.map((row) => `${row.join()}\n`).join("")}`,
  jsonl: (rows) => rows.map(([step, x]) => `{"step": ${step}, "x": ${x}}\n`).join(""),
};

/** The logistic map, which at this rate multiplies an error by about 1.6 in each step. */
function orbit(nudge, rate = 3.9, length = 200) {
  let x = 0.3 + nudge * 1e-15;
  return Array.from({ length }, (_, step) => [step, (x = rate * x * (1 - x)).toFixed(10)]);
}

async function adviceOn([baseline, ...samples], format = "text") {
  const sampleOf = (text) => ({ source: { text }, from: "a run" });
  const evidence = {
    output: "out",
    baseline: sampleOf(baseline),
    samples: samples.map(sampleOf),
    steady: false,
  };
  const found = await examine(evidence, { options: { format }, current: { format }, policy });
  return { ...found, advice: propose(found.quantities, found.masks, policy, found.chaos) };
}

test.each(Object.keys(SPELLINGS))(
  "in %s, the proposal passes other noise and fails a change",
  async (name) => {
    const [spell, format] = [SPELLINGS[name], name === "labelled" ? "text" : name];
    const { advice, obstacles } = await adviceOn(
      [0, 0, 1, 2].map((nudge) => spell(orbit(nudge))),
      format,
    );
    expect(obstacles).toEqual([]);
    const rules = advice.filter(({ kind }) => kind !== "tolerance").map(({ setting }) => setting);
    const tolerance = advice.find(({ kind }) => kind === "tolerance")?.setting;
    const passes = (rows) =>
      compareSync({ text: spell(orbit(0)) }, { text: spell(rows) }, { format, rules, tolerance }).same;
    for (const nudge of [3, 5, -4, 20]) expect(passes(orbit(nudge)), `nudge ${nudge}`).toBe(true);
    expect(passes(orbit(0, 3.9 * 1.001))).toBe(false);
    // A fault that shows only late is left to the statistics.
    expect(passes(orbit(0).map(([step, x]) => [step, step > 100 ? (x * 0.3).toFixed(10) : x]))).toBe(false);
  },
);

test("what differs from the start, ends too soon, or settles elsewhere is no chaos", async () => {
  const { text } = SPELLINGS;
  const kinds = async (...runs) => {
    const { chaos, obstacles } = await adviceOn(runs.map(text));
    return [chaos.length, ...obstacles.map(({ kind }) => kind)];
  };
  expect(await kinds(orbit(0), orbit(0), orbit(0, 3.91))).toEqual([0, "noisy"]);
  const jump = (from, length) =>
    orbit(0, 3.9, length).map(([step, x]) => [step, step < from ? x : (50 + 0.1 * x).toFixed(9)]);
  expect(await kinds(orbit(0), orbit(0), jump(3, 200))).toEqual([0, "noisy"]);
  expect(await kinds(orbit(0, 3.9, 5), orbit(0, 3.9, 5), jump(4, 5))).toEqual([0, "noisy"]);
  // Results that agree with each other show a change, however late it begins.
  expect(await kinds(orbit(0), orbit(1))).toEqual([0, "changed"]);
});

test("calibrate writes the rule, and run, audit and accept work under it", () => {
  const build = (name) => `#!/bin/sh\ncat "$(dirname "$0")/${name}.txt"\n`;
  const logs = { "own.txt": SPELLINGS.text(orbit(0)), "other.txt": SPELLINGS.text(orbit(1)) };
  const files = {
    engine: build("own"),
    other: build("other"),
    ...logs,
    "a.in": "map\n",
    "a.base": logs["own.txt"],
  };
  const project = suite(files, { engine: { command: ["./engine"] } });
  expect(project.run("calibrate", "--build", "./other", "--write").stdout).toContain("the runs part after");
  expect(project.read("scenarios/a.in")).toMatch(
    /#@ rule where="Step > \d+" column=x mean=[\d.]+ spread=[\d.]+\n/,
  );
  project.put({ "own.txt": SPELLINGS.text(orbit(7)) });
  expect(project.report()).toMatchObject({ verdicts: { a: "pass" }, warnings: [] });
  expect(project.run("audit").stdout).toMatch(/1\d\d values could change .* under rule where=/);
  project.put({ "own.txt": SPELLINGS.text(orbit(0).map(([step, x]) => [step, step > 100 ? "0.1" : x])) });
  expect(project.verdicts()).toEqual({ a: "diff" });
  project.run("accept", "--within", "1e-3");
  expect(project.read("baselines/a.base")).toBe(logs["own.txt"]);
});
