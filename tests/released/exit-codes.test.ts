// The tests of the stored data and of the printed JSON hold the other codes.
import { expect, test, vi } from "vitest";
import { quickProject, releasedProject } from "./support.ts";

const FILES = {
  "typo.study": "method sqq",
  "failing.study": `method list_parameter_study list_of_points 1 variables continuous_design 1
    interface fork analysis_drivers 'true' responses response_functions 1 no_gradients`,
};

test.each([
  ["--version", 0],
  ["run pass nan", 0],
  ["run nothing-has-this-name", 2],
  ["run --suite idle", 2],
  ["run --unheard", 2],
  ["run --config missing.json", 2],
  ["accept", 2],
  ["prune", 0],
  ["audit", 0],
  ["diff old/log.txt new/log.txt --rel 0.5", 0],
  ["diff old/log.txt missing.txt", 2],
  ["study studies/sqp.study --check", 0],
  ["study failing.study", 1],
  ["study typo.study", 2],
])("%s exits with %i", (command, code) => {
  const project = quickProject();
  project.write(FILES);
  expect(project.run(...command.split(" ")).code).toBe(code);
});

test.each([
  ["--unheard", 1],
  ["dakota_missing.in", 2],
  ["dakota_new.in", 93],
  ["dakota_silent.in", 105],
  ["--base --extract", 255],
])("dakota %s exits with %i", (command, code) => {
  const project = releasedProject("dakota");
  project.write({ "dakota_new.in": "best 1.0000000000e+00\n", "dakota_silent.in": "true\n" });
  expect(project.run("dakota", "--bin-dir", "bin", ...command.split(" ")).code).toBe(code);
});

test("an interrupted run exits with 130", async () => {
  const project = quickProject();
  project.write({ "scenarios/long.in": "echo under way; sleep 100" });
  const { child, seen, ended } = project.start("run", "long", "--verbose");
  await vi.waitUntil(() => seen.stdout.includes("under way"), { timeout: 60_000 });
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ code: 130 });
});
