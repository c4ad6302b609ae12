import fc from "fast-check";
import { expect, test } from "vitest";
import { viewOutputs } from "../../harness/analyse/view/view.ts";
import { shareText } from "../../harness/compare/index.ts";
import { verdictOfOutputs } from "../../harness/judge/outputs.ts";
import { runFlagsOf } from "../../harness/run/run-flags.ts";
import { joinCommand, splitCommand } from "../../harness/support/shell-words.ts";
import { describeResult } from "../../reporters/describe.ts";
import { suiteInProcess } from "../support/in-process.ts";
import { judged } from "../support/review.ts";

test("the output that is furthest from its tolerance comes first, in every report", async () => {
  const outputs = [];
  for (const [name, tst] of Object.entries({ a: "1.003", b: "1.5", c: "3.99" })) {
    const { result } = await judged("1.0", tst, { tolerance: { abs: 1e-3 } });
    outputs.push({ ...result.outputs[0], name });
  }
  const result = { id: "x", verdict: "diff", outputs };
  const views = await viewOutputs(result, async () => [], { differences: 5, context: 0, plots: false });
  expect(views.map(({ name }) => name)).toEqual(["c", "b", "a"]);
  expect(describeResult(result, { flags: [] }).filter((line) => /^\w:$/.test(line))).toEqual([
    "c:",
    "b:",
    "a:",
  ]);
  expect(verdictOfOutputs(outputs).message).toMatch(/^c: /);
});

test.each([
  [0, "0%"],
  [1.234e-9, "1.2e-7%"],
  [0.4997, "50%"],
  [0.99961, "99.96%"],
  [1, "100%"],
  [1.00042, "1.0004×"],
  [2990.4, "2990×"],
  [51_049, "51000×"],
  [6.25e7, "6.25e7×"],
])("a share of %d is written as %s", (share, text) => expect(shareText(share)).toBe(text));

test("a failure under --wrapper is reproduced with it, and shows the end of both streams", async () => {
  const project = suiteInProcess({ "a.in": "echo step 7\n" });
  await project.update();
  const wrapper = ["sh", "-c", '"$@"; echo leak >&2; exit 9', "sh"];
  const { cases, run } = await project.run([], { wrapper });
  const text = describeResult(cases[0], run).join("\n");
  expect(text).toMatch(/end of stdout .*\n {2}\| step 7\nthe end of stderr .*\n {2}\| leak\n/);
  const words = /reproduce: .*basecheck run (.*)/.exec(text)[1];
  const again = project.run([], { wrapper: splitCommand(run.runFlags[1]) });
  expect([words.includes("--wrapper '"), (await again).cases[0].verdict]).toEqual([true, "fail"]);
});

test("a wrapper's words survive the way through one flag", () => {
  const word = fc.array(fc.constantFrom("a", " ", '"', "'", "\\", "$")).map((parts) => parts.join(""));
  const property = fc.property(fc.array(word), (words) => {
    expect(splitCommand(joinCommand(words))).toEqual(words);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [{ wrapper: [] }, ["--wrapper", ""]],
  [{ features: ["mpi", "gpu"] }, ["--feature", "mpi", "--feature", "gpu"]],
  [{ repeat: 50, isolate: "none" }, ["--repeat", "50", "--isolate", "none"]],
  [{ executor: "slurm" }, ["--executor", "slurm"]],
  [{ coverage: true, benchmarkSave: "t.json" }, ["--coverage", "--benchmark"]],
  [{ executor: "local", retries: 2, cache: true, jobs: 3, update: true }, []],
])("a failure under %j is reproduced with %j", (options, flags) =>
  expect(runFlagsOf(options)).toEqual(flags),
);
