import { cpSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { affected, takeSnapshot } from "../../../../harness/app/watch/snapshot.ts";
import { selectAll } from "../../../support/in-process.ts";
import { cluster } from "../../run/slurm/fake-slurm.ts";
import { catch2Program, unitProject, unitSuite, verdictsOf } from "./stand-in.ts";

const TESTS = { "a [fast]": "", b: "section x check 0; section y check 1", "c [.][slow]": "", d: "" };
const VERDICTS = { a: "pass", "b/x": "pass", "b/y": "fail", d: "pass" };

test("tags, hidden cases, sections and the C++ file select", async () => {
  const project = unitProject(TESTS);
  const selected = (select) => project.verdicts({ select });
  expect(await selected({})).toEqual(VERDICTS);
  expect(await selected({ rerunFailed: true })).toEqual({ "b/y": "fail" });
  expect(await selected({ tags: ["fast"] })).toEqual({ a: "pass" });
  expect(await selected({ names: ["[slow]"] })).toEqual({ c: "pass" });
  expect(await selected({ names: ["a_test#b/x"] })).toEqual({ "b/x": "pass" });
  expect(await selected({ sections: ["y"] })).toEqual({ "b/y": "fail" });
  expect(await selected({ names: ["unit.cpp"] })).toEqual(VERDICTS);
  for (const select of [{ names: ["a_test#b/z"] }, { sections: ["z"] }])
    expect(await project.run({ select })).toMatchObject({ exitCode: 2, cases: [] });
});

test("every report shows the assertion, its values and its context, at the C++ line", () => {
  const project = unitProject({ b: "section y check 1" });
  const reporters = ["console", "github", "junit=junit.xml", "html=report.html"];
  const { code, stdout } = project.cli("run", ...reporters.flatMap((name) => ["--reporter", name]));
  expect(code).toBe(1);
  expect(stdout).toContain(`FAIL a_test#b/y  unit.cpp:70
  unit.cpp:70: CHECK( a < b ) failed
    values: 2 < 1
    with: cells := 40
  reproduce:`);
  expect(stdout).toContain(
    `run a_test#b/y\n         or:  build/a_test '"b"' -c y --rng-seed 1 --order decl\n`,
  );
  expect(stdout).toMatch(/^::error file=unit.cpp,line=70,.*a < b.*2 < 1.*cells := 40/m);
  expect(project.read("junit.xml")).toMatch(/file="unit.cpp" line="70".*a &lt; b.*2 &lt; 1.*cells := 40/s);
  expect(project.read("report.html")).toMatch(/unit.cpp:70.*values: 2 .* 1.*cells := 40.*build\/a_test/s);
});

test("a suite's setup builds the programs before they are asked", async () => {
  const project = unitProject(TESTS, {
    include: "late_test",
    setup: [["cp", "build/a_test", "build/late_test"]],
  });
  expect(await project.verdicts()).toEqual(VERDICTS);
});

test("an interrupt ends the setup, and the teardown still runs", async () => {
  const project = unitProject(TESTS, {
    setup: [["sh", "-c", "echo up > log; exec sleep 600"]],
    teardown: [["sh", "-c", "echo down >> log"]],
  });
  const isBuilding = () => vi.waitUntil(() => project.read("log") === "up\n", { timeout: 60_000 });
  project.write({ log: "" });
  const { child, ended } = project.start("run");
  await isBuilding();
  child.kill("SIGINT");
  expect([(await ended).code, project.read("log")]).toEqual([130, "up\ndown\n"]);

  const controller = new AbortController();
  const run = project.run({ signal: controller.signal });
  await isBuilding();
  controller.abort();
  await expect(run).rejects.toThrow("interrupted");
  expect(project.read("log")).toBe("up\ndown\n");
});

test.each([
  [{ include: "none_test" }, "finds no program"],
  [{ include: undefined }, '"include" must name the test programs'],
  [{ engine: { command: ["cat"] } }, 'takes no "engine"'],
  [{ kind: "gtest" }, "did not list its tests as a GoogleTest program does"],
  [{ args: ["--order", "rand"] }, '"args" must not have --order'],
])("%j is refused", async (settings, message) => {
  await expect(unitProject(TESTS, settings).run()).rejects.toThrow(message);
});

test("shards share the cases of a program, and merge", () => {
  const project = unitProject(TESTS);
  for (const shard of ["1", "2"]) {
    project.cli("run", "--shard", `${shard}/2`);
    cpSync(project.path(".basecheck/results"), project.path(`shard${shard}`), { recursive: true });
    project.remove(".basecheck");
  }
  expect(project.processes().join(" ").split(" ").sort()).toEqual(["a", "b", "d"]);
  expect(project.processes().length).toBeGreaterThan(1);
  const { stdout } = project.cli("merge", "shard1", "shard2", "--reporter", "json");
  expect(verdictsOf(JSON.parse(stdout))).toEqual(VERDICTS);
});

test("a job array runs them, and the setup builds once", () => {
  const project = cluster({});
  const suites = [unitSuite({ setup: [["sh", "-c", "echo built >> builds"]] })];
  project.write({
    "basecheck.config.json": { suites, slurm: { pollSeconds: 0.1, lagSeconds: 0, shards: 2 } },
    "build/a_test": catch2Program(TESTS),
  });
  const { stdout } = project.runWith(
    { env: project.env },
    "run",
    "--executor",
    "slurm",
    "--reporter",
    "json",
  );
  expect(verdictsOf(JSON.parse(stdout))).toEqual(VERDICTS);
  expect(project.read("builds")).toBe("built\n");
});

test("--watch follows a program and its C++ files", async () => {
  const project = unitProject({ a: "" });
  project.write({ "build/b_test": catch2Program({ b: "" }) });
  let before = {};
  const after = async (files) => {
    project.write(files);
    const selected = await selectAll(project);
    const { caseHashes } = await takeSnapshot(selected, project.path("basecheck.config.json"));
    const ids = affected(selected, caseHashes, before).map(({ name }) => name);
    before = caseHashes;
    return ids.join(" ");
  };
  expect(await after({})).toBe("a b");
  expect(await after({ "notes.md": "" })).toBe("");
  expect(await after({ "build/b_test": catch2Program({ b: ":", c: "" }) })).toBe("b c");
  expect(await after({ "unit.cpp": "// edited" })).toBe("a b c");
});

test("a section fails by an assertion within a benchmark, and by its count alone", async () => {
  const project = unitProject({
    a: `timed() { say '<BenchmarkResults>'; check 1; say '</BenchmarkResults>'; }; section timed timed; section counted say '<OverallResults successes="0" failures="1" expectedFailures="0"/>'; section plain check 0`,
  });
  expect(await project.verdicts()).toEqual({ "a/timed": "fail", "a/counted": "fail", "a/plain": "pass" });
});

test("--engine says that it has no effect", () => {
  const { code, stdout } = unitProject({ a: "" }).cli("run", "--engine", "/bin/sh");
  expect([code, stdout]).toEqual([0, expect.stringContaining("--engine has no effect")]);
});

test("a retry answers for a failure that was reported for the whole test, or for a section of it", async () => {
  const firstThen = (name, first, then) =>
    `if [ -e "$home/${name}" ]; then ${then}; else touch "$home/${name}"; ${first}; fi`;
  const project = unitProject({
    a: firstThen("a", "check 1", "section x check 0"),
    b: firstThen("b", "section x check 1", "say '<Skip>no licence</Skip>'"),
  });
  expect(await project.verdicts({ retries: 1 })).toEqual({ "a/x": "flaky", b: "fail" });
});
