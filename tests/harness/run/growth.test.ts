import { describe, expect, test } from "vitest";
import { describeGrowth, growthOf } from "../../../harness/run/growth.ts";
import { suiteInProcess } from "../../support/in-process.ts";
import { suite } from "../../support/suite.ts";

test.each([
  [
    { cpuMs: 100 },
    { cpuMs: 4000 },
    "last run",
    "slower than the last run: 4 s of CPU time, up from 100 ms (40 times)",
  ],
  [
    { cpuMs: 1000 },
    { cpuMs: 1600 },
    "other build",
    "slower than the other build: 1.6 s of CPU time, up from 1 s (1.6 times)",
  ],
  [{ cpuMs: 1000 }, { cpuMs: 1600 }, "last run", ""],
  [{ cpuMs: 2 }, { cpuMs: 90 }, "other build", ""],
  [{}, { cpuMs: 9000, peakMemoryMb: 900 }, "other build", ""],
  [
    { durationMs: 10 },
    { durationMs: 2000 },
    "other build",
    "slower than the other build: 2 s, up from 10 ms (200 times)",
  ],
  [{ durationMs: 10 }, { durationMs: 2000 }, "last run", ""],
  [
    { memoryRangeMb: [0, 60] },
    { peakMemoryMb: 500 },
    "last run",
    "more memory than the last run: 500 MB, up from at most 60 MB",
  ],
  [{ peakMemoryMb: 3 }, { memoryRangeMb: [0, 500] }, "last run", ""],
])("from %j to %j since the %s", (before, now, since, text) => {
  expect(growthOf(before, now, since).map(describeGrowth).join()).toBe(text);
});

describe.runIf(process.platform === "linux")("with a real engine", () => {
  const engineOf = (megabytes) =>
    `#!/bin/sh\ndd if=/dev/zero of=/dev/null bs=${megabytes}M count=1 2>&-; echo 1`;
  const files = { "a.in": "", "a.base": "1\n", solver: engineOf(1), other: engineOf(1) };
  const engine = { command: ["./solver"], files: [] };

  test("growth shows in each report and fails nothing, and the other build is not held to the limits", () => {
    const project = suite(files, { engine });
    project.run("run");
    project.write({ solver: engineOf(250) });
    expect(project.report().byId.a.growth.at(-1)).toMatchObject({ of: "peakMemoryMb", since: "last run" });
    const formats = ["junit", "json", "tap", "github", "html"];
    const reporters = ["console", ...formats.map((name) => `${name}=a.${name}`)].flatMap((name) => [
      "--reporter",
      name,
    ]);
    const { code, stdout } = project.run("run", "--against", "./other", ...reporters);
    expect(code).toBe(0);
    for (const text of [stdout, ...formats.map((name) => project.read(`a.${name}`))])
      expect(text).toMatch(/more memory than the other build: 25\d/);

    project.write({ solver: engineOf(1), other: engineOf(250) });
    project.configure({ engine, maxMemory: 200 });
    expect(project.verdicts("--against", "./other")).toEqual({ a: "pass" });
  });

  test("a recheck holds the stored figures to today's limits, and the cache never supplies a failure", async () => {
    const project = suiteInProcess(files, { engine, maxCpu: 60 });
    const run = async () => (await project.run([], { cache: true })).cases[0];
    const first = await run();
    expect(await run()).toMatchObject({ cached: true, cpuMs: first.cpuMs });
    project.configure({ engine, maxCpu: 1e-6 });
    expect(project.runWith({}, "recheck").stdout).toContain("of CPU time, and maxCpu allows");
    expect(await run()).toMatchObject({ verdict: "fail", cached: undefined });
  });
});
