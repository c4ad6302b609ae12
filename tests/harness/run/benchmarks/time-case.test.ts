import { expect, test } from "vitest";
import { timingOf } from "../../../../harness/run/benchmarks/time-case.ts";
import { suite } from "../../../support/suite.ts";

test("a timing is the median, with the median distance from it", () => {
  expect(timingOf([9, 1, 100, 2, 4])).toEqual({ medianMs: 4, spreadMs: 3, samples: 5 });
  expect(timingOf([1, 3])).toEqual({ medianMs: 2, spreadMs: 1, samples: 2 });
});

test("input files are timed and saved, every run is judged, and a group's files are put back", () => {
  const project = suite(
    {
      "first.in": "#@ group=g\nsleep 0.1; echo 1 >> log; cat log",
      "first.base": "1\n",
      "second.in": "#@ group=g\nsleep 0.1; echo 2 >> log; cat log",
      "second.base": "1\n2\n",
      "fickle.in": '#@ args={project}/runs\necho >> "$1"; test $(wc -l < "$1") = 3 || echo 1',
      "fickle.base": "1\n",
      "timings.json": {
        version: 1,
        timings: [{ id: "old", name: "n", medianMs: 1, spreadMs: 0, samples: 1 }],
      },
    },
    { engine: { command: ["sh", "{input}"], files: [] } },
  );
  const { verdicts, byId, warnings } = project.report("--benchmark-save", "timings.json", "--cache");
  expect(verdicts).toEqual({ fickle: "diff", first: "pass", second: "pass" });
  expect(warnings).toEqual(["--cache has no effect: a case must run to be timed"]);
  const { timings } = JSON.parse(project.read("timings.json"));
  expect(timings.map(({ id }) => id)).toEqual(["first", "old", "second"]);
  expect(timings[0]).toEqual({ id: "first", ...byId.first.benchmarks[0], name: "run", samples: 5 });
  expect(timings[0].medianMs).toBeGreaterThanOrEqual(100);
});

test("a case that is slower than its saved timing fails", () => {
  const saved = (id, medianMs) => ({ id, name: "run", medianMs, spreadMs: 0, samples: 5 });
  const project = suite(
    {
      "slow.in": "sleep 0.3",
      "quick.in": "sleep 0.1",
      "timings.json": { version: 1, timings: [saved("slow", 1), saved("quick", 60_000)] },
    },
    { outputs: [] },
  );
  const { stdout } = project.run(
    "run",
    "--benchmark-against",
    "timings.json",
    "--benchmark-threshold",
    "0.5",
  );
  expect(stdout).toMatch(/^pass +quick/m);
  expect(stdout).toMatch(/^fail +slow .* benchmark "run": .* times the saved 1 ± 0 ms$/m);
  expect(stdout).toContain("run --benchmark-against timings.json --benchmark-threshold 0.5 slow\n");
});
