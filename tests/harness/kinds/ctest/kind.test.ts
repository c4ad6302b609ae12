import { expect, test } from "vitest";
import { buildFolder } from "../../../support/ctest.ts";
import { runIn } from "../../../support/in-process.ts";

function build(...args) {
  const project = buildFolder(...args);
  const run = async (options = {}) => {
    const { cases } = await runIn(project, { jobs: 2, ...options });
    return Object.fromEntries(cases.map((result) => [result.name, result]));
  };
  const verdicts = async (options) =>
    Object.fromEntries(Object.values(await run(options)).map(({ name, verdict }) => [name, verdict]));
  return { ...project, run, verdicts };
}

test("exit codes and expressions give CTest's verdicts", async () => {
  const project = build({
    plain: "true",
    failing: "exit 3",
    "will fail": ["exit 3", { WILL_FAIL: true }],
    "did not fail": ["true", { WILL_FAIL: true }],
    "crashed all the same": ["kill -SEGV $$", { WILL_FAIL: true }],
    "passed by its text": ["echo ok >&2; exit 1", { PASS_REGULAR_EXPRESSION: ["no", "ok"] }],
    "lacks the text": ["echo bad", { PASS_REGULAR_EXPRESSION: ["ok"] }],
    "has both": ["echo ok bad", { PASS_REGULAR_EXPRESSION: ["ok"], FAIL_REGULAR_EXPRESSION: ["bad"] }],
    "skipped by code": ["exit 77", { SKIP_RETURN_CODE: 77 }],
    "skipped by text": ["echo later; exit 1", { SKIP_REGULAR_EXPRESSION: ["later"] }],
    disabled: ["false", { DISABLED: true }],
    "lacks a file": ["true", { REQUIRED_FILES: ["mesh"] }],
    "lacks its folder": ["true", { WORKING_DIRECTORY: "gone" }],
    "not built": [null],
    slow: ["sleep 30", { TIMEOUT: 0.05 }],
  });
  expect(await project.verdicts()).toEqual({
    plain: "pass",
    failing: "fail",
    "will fail": "pass",
    "did not fail": "fail",
    "crashed all the same": "crash",
    "passed by its text": "pass",
    "lacks the text": "fail",
    "has both": "fail",
    "skipped by code": "skip",
    "skipped by text": "skip",
    disabled: "skip",
    "lacks a file": "notrun",
    "lacks its folder": "notrun",
    "not built": "notrun",
    slow: "timeout",
  });
});

test("a failure is at its add_test, with its labels and the end of its output", async () => {
  const { a } = await build({
    a: ["echo one; echo two >&2; false", { LABELS: ["fast", "long run", ".x"] }],
  }).run();
  expect(a).toMatchObject({ id: "ctest#a", file: "CMakeLists.txt", line: 7, message: "exit code 1" });
  expect(a.tags).toEqual(["fast", "long_run", "_x"]);
  expect(a.tail.text).toBe("one\ntwo");
});

const FIXTURE = {
  clean: ["echo clean >> log", { FIXTURES_CLEANUP: ["db"] }],
  use: ["echo use >> log", { FIXTURES_REQUIRED: ["db"], DEPENDS: ["other"] }],
  start: ["echo start >> log; test ! -e broken", { FIXTURES_SETUP: ["db"] }],
  other: "echo other >> log",
};

test("a test brings its fixtures, in order, but not what it only follows", async () => {
  const project = build(FIXTURE);
  await project.run({ select: { names: ["ctest#use"] } });
  expect(project.read("build/log")).toBe("start\nuse\nclean\n");
});

test("a failed set-up stops the tests that need it, and the clean-up still runs", async () => {
  const project = build(FIXTURE, {}, { "build/broken": "" });
  expect(await project.verdicts()).toEqual({ start: "fail", use: "notrun", clean: "pass", other: "pass" });
});

test("a serial test has the machine to itself", async () => {
  const busy = (name) => `touch ${name}.busy; sleep 0.05; rm ${name}.busy`;
  const alone = ["sleep 0.02; ! ls *.busy", { RUN_SERIAL: true }];
  const project = build({ a: busy("a"), alone, b: busy("b") });
  expect(await project.verdicts({ jobs: 3 })).toEqual({ a: "pass", alone: "pass", b: "pass" });
});

test("tests that wait for each other are refused", async () => {
  const project = build({ a: ["true", { DEPENDS: ["b"] }], b: ["true", { DEPENDS: ["a"] }] });
  await expect(project.run()).rejects.toThrow("a cycle: ctest#a -> ctest#b -> ctest#a");
});

test("a property of CTest's that we do not know is refused, and a project's own is not", async () => {
  const { future, own } = await build({
    future: ["true", { FUTURE: true }],
    own: ["true", { OWNER: "me" }],
  }).run();
  expect(future).toMatchObject({ verdict: "error", message: expect.stringContaining("FUTURE") });
  expect(own.verdict).toBe("pass");
});

test.each([
  [{ "build/count": "Total Tests: 3\n" }, "cannot run 2 tests without the right configuration"],
  [
    { "build/CTestCustom.cmake": "set(CTEST_CUSTOM_POST_TEST check)\n" },
    "CTEST_CUSTOM_POST_TEST is not supported",
  ],
  [{ "build/tests.json": "oops" }, "cannot read CTest's list of tests"],
])("a list that cannot be trusted is refused: %j", async (files, fault) => {
  await expect(build({ a: "true" }, {}, files).run()).rejects.toThrow(fault);
});

test("the project's default timeout holds where neither the test nor the suite has one", async () => {
  const files = { "build/DartConfiguration.tcl": "TimeOut: 0.05\n" };
  const tests = { a: "sleep 0.3", b: ["sleep 0.3", { TIMEOUT: 0 }] };
  expect(await build(tests, {}, files).verdicts()).toEqual({ a: "timeout", b: "pass" });
  expect(await build(tests, { timeout: 60 }, files).verdicts()).toEqual({ a: "pass", b: "pass" });
});

test.runIf(process.platform === "linux")("a test is measured, and held to the suite's limits", async () => {
  const busy = "n=0; while [ $n -lt 100000 ]; do n=$((n+1)); done";
  const tests = { idle: "sleep 0.1", busy, inverted: [`${busy}; false`, { WILL_FAIL: true }] };
  const results = await build(tests, { maxCpu: 0.03 }).run();
  expect(results.idle).toMatchObject({ verdict: "pass", cpuMs: expect.any(Number) });
  for (const result of [results.busy, results.inverted])
    expect(result).toMatchObject({ verdict: "fail", message: expect.stringContaining("maxCpu allows") });
  const { idle } = await build({ idle: "sleep 0.3" }, { maxMemory: 0.1 }).run();
  expect(idle).toMatchObject({ verdict: "fail", message: expect.stringContaining("maxMemory allows") });
});

test("a fixture's set-up and clean-up run only once when tests are timed", async () => {
  const { up, use, down } = await build({
    up: ["mkdir data", { FIXTURES_SETUP: ["data"] }],
    use: ["sleep 0.1; test -d data", { FIXTURES_REQUIRED: ["data"] }],
    down: ["rmdir data", { FIXTURES_CLEANUP: ["data"] }],
  }).run({ benchmark: true });
  expect([up, use, down].map(({ verdict, benchmarks }) => [verdict, benchmarks?.[0].samples])).toEqual([
    ["pass", 1],
    ["pass", 5],
    ["pass", 1],
  ]);
});

test("an expression that backtracks costs one test its timeout, and WILL_FAIL does not excuse that", async () => {
  const stuck = { PASS_REGULAR_EXPRESSION: ["^( *[a-z]+)+:"], TIMEOUT: 0.5, WILL_FAIL: true };
  const project = build({
    stuck: ["echo the solver has converged after many iterations of the outer loop today", stuck],
    next: ["echo done", { PASS_REGULAR_EXPRESSION: ["done"] }],
  });
  expect(await project.run()).toMatchObject({
    stuck: { verdict: "timeout", message: expect.stringContaining("a regex may be backtracking") },
    next: { verdict: "pass" },
  });
});

test("recheck keeps a pass only while the test's command and environment stay the same", () => {
  const project = buildFolder({
    same: "true",
    command: "true a",
    variable: ["true", { ENVIRONMENT: ["N=1"] }],
  });
  expect(project.run("run").code).toBe(0);
  const listing = project.read("build/tests.json");
  project.write({ "build/tests.json": listing.replace("true a", "false").replace("N=1", "N=2") });
  const { cases } = JSON.parse(project.run("recheck", "--reporter", "json").stdout);
  expect(cases.map(({ verdict }) => verdict)).toEqual(["pass", "notrun", "notrun"]);
});
