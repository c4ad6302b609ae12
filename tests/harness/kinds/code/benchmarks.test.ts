import { expect, test } from "vitest";
import { toBeFasterThan } from "../../../../harness/kinds/code/worker/benchmark.ts";
import { Timings } from "../../../../harness/run/benchmarks/timings.ts";
import { newProject } from "../../../support/project.ts";
import { code } from "./support.ts";

const timing = (medianMs, spreadMs) => ({ medianMs, spreadMs, samples: 10 });
const saved = (entry) => ({ version: 1, timings: [{ id: "a#s", name: "b", ...entry }] });

test.each([
  [timing(120, 1), true],
  [timing(109, 0.1), false],
  [timing(120, 10), false],
  [timing(50, 1), false],
])("%j against 100 ± 1 is slower: %s", (now, slower) => {
  const file = newProject({ "t.json": saved(timing(100, 1)) }).path("t.json");
  expect(new Timings({ benchmarkAgainst: file }).judge("a#s", "b", now).slower).toBe(slower);
});

test("a ratio is that of the medians", () => {
  const [fast, slow] = [1, 3].map((median) => ({ name: "b", timing: timing(median, 0) }));
  const holds = (ratio) => toBeFasterThan.call({ isNot: false }, fast, slow, ratio).pass;
  expect([holds(3), holds(3.1)]).toEqual([true, false]);
});

test("benchmarks are measured only when asked, one case at a time, and saving keeps other timings", () => {
  const project = code(
    {
      a: `scenario("s", async (t) => { let n = 0; await t.benchmark("b", () => n++, { seconds: 0.02 }); t.warn(n).not.toBe(1); });`,
    },
    {},
    { "old.json": saved({ ...timing(1, 0), id: "other" }) },
  );
  const plain = project.report().cases[0];
  expect([plain.verdict, plain.benchmarks, plain.notes[0]]).toEqual([
    "pass",
    undefined,
    expect.stringContaining("warning"),
  ]);
  const { jobs, cases } = project.report(
    "-j2",
    "--benchmark-save",
    "old.json",
    "--benchmark-against",
    "old.json",
  );
  expect(jobs).toBe(1);
  expect(cases[0].notes).toEqual([
    expect.stringMatching(/^benchmark "b": [\d.]+ ± .* samples; no timing is saved/),
  ]);
  expect(JSON.parse(project.read("old.json")).timings).toMatchObject([
    { id: "a#s", ...cases[0].benchmarks[0] },
    { id: "other" },
  ]);
});
