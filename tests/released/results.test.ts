import { expect, test } from "vitest";
import { quickProject, releasedFiles, releasedProject, STORED_VERDICTS } from "./support.ts";

/** `broken` cannot be accepted, and `rejected` was rejected in a review. */
const AFTER_ACCEPT = {
  ...STORED_VERDICTS,
  "code#body/moving": "pass",
  fresh: "pass",
  log: "pass",
  "moved#s1": "pass",
};

test("recheck judges the stored outputs, under today's tolerances and baselines", () => {
  const project = releasedProject("results");
  const { verdicts, byId, code } = project.report({}, "recheck");
  expect([verdicts, code]).toEqual([STORED_VERDICTS, 1]);
  expect(byId.log.outputs[0].comparison.worst).toMatchObject({ base: "1.5", tst: "1.6" });
  expect(byId.broken).toMatchObject({ exitCode: 3, tail: { text: "no mesh" } });

  project.write({
    "scenarios/rejected.in": `#@ rel=0.1\n${project.read("scenarios/rejected.in")}`,
    "scenarios/fresh.in": "echo another input",
    "baselines/same.base": "ran elsewhere\n",
  });
  const changed = { rejected: "pass", fresh: "notrun", same: "diff" };
  expect(project.report({}, "recheck").verdicts).toEqual({ ...STORED_VERDICTS, ...changed });
});

test("accept makes them the baselines, but for the rejected one", () => {
  const project = releasedProject("results");
  expect(project.run("accept").code).toBe(1);
  expect(project.read("scenarios/log.log")).toBe("banner of 1.6\nenergy 1.6\n");
  expect(project.report({ VALUE: "1.6" }, "run").verdicts).toEqual(AFTER_ACCEPT);
});

test("accept --from takes them from an artefact, and --within reads their errors", () => {
  const project = releasedProject("results");
  project.remove(".basecheck");
  project.write(releasedFiles("results/dot-basecheck/results", "artefact"));
  const accept = (within) => project.run("accept", "code", "--from", "artefact", "--within", within).code;
  expect([accept("0.06"), accept("0.07")]).toEqual([1, 0]);
  expect(project.report({ VALUE: "1.6" }, "run", "code").counts.pass).toBe(2);
});

test.each([
  ["scenarios/fresh.in", "echo another input"],
  [".basecheck/results/fresh.tst", "fresh 9.9\n"],
  ["basecheck.config.json", { suites: [{ name: "main", engine: { command: ["bash", "{input}"] } }] }],
])("accept refuses a stored result after a change to %s", (file, content) => {
  const project = quickProject("results");
  project.write({ [file]: content });
  expect(project.run("accept", "fresh").code).toBe(1);
  expect(project.exists("baselines/fresh.base")).toBe(false);
});

test("review shows a stored difference and accepts it, and knows what was rejected", () => {
  const project = quickProject("results");
  // A review asks for a terminal, so its pipes claim to be one.
  project.write({
    "terminal.cjs":
      "process.stdin.isTTY = process.stdout.isTTY = true; process.stdin.setRawMode = () => process.stdin;",
  });
  const env = { NODE_OPTIONS: `--require "${project.path("terminal.cjs")}"`, TERM: "dumb" };
  const review = (...args) => project.runWith({ env, input: "a" }, "review", "rejected", ...args);
  expect(review().code).toBe(1);
  expect(project.read("baselines/rejected.base")).toBe("mass 1.5\n");
  expect(review("--rejected")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/mass 1\.5[^]*mass 1\.6/),
  });
  expect(project.read("baselines/rejected.base")).toBe("mass 1.6\n");
});

test("--rerun-failed runs the cases and sections that failed", () => {
  expect(releasedProject("results").report({ VALUE: "1.5" }, "run", "--rerun-failed").verdicts).toEqual({
    broken: "fail",
    "code#body/moving": "pass",
    fresh: "new",
    log: "pass",
    "moved#s1": "pass",
    rejected: "pass",
  });
});

test("calibrate and audit take them as evidence", () => {
  const project = releasedProject("results");
  const flags = ["--from", ".", "--trust-baseline", "--margin", "1", "--loosest", "0.5", "--json"];
  const [{ advice }] = JSON.parse(project.run("calibrate", "rejected", ...flags).stdout).scenarios;
  expect(advice).toMatchObject([{ setting: { rel: 0.1 } }]);
  // Only a stored result tells that one record has a tolerance of 1%.
  const audit = JSON.parse(project.run("audit", "code", "--by", "0.1%", "--json").stdout);
  expect(audit).toMatchObject({ values: 2, guarded: 1 });
});

test("a run beside the release's cache gives the right verdicts, whether or not it uses it", () => {
  const project = releasedProject("results");
  expect(project.report({ VALUE: "1.6" }, "run", "--cache").verdicts).toEqual(STORED_VERDICTS);
  project.write({ "scenarios/same.in": "echo another input" });
  expect(project.report({ VALUE: "1.5" }, "run", "--cache", "same", "log").verdicts).toEqual({
    log: "pass",
    same: "diff",
  });
});
