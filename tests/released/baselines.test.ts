// Every output in these baselines holds the variable VALUE, which was 1.5.
import { expect, test } from "vitest";
import { releasedProject } from "./support.ts";

const OUTPUTS = {
  "@odd": ["stdout"],
  binary: ["Field 1.h5", "stdout"],
  "code#Records/kinds": ["bytes", "data", "rows", "text"],
  "code#Records/given a seed/then draws repeat": ["draws"],
  "code#row 4": ["product"],
  "deep/parts#s0": ["stdout", "table.csv"],
  "deep/parts#s1": ["stdout", "table.csv"],
  escapes: ["stderr", "stdout"],
  gold: ["stdout"],
  lookalike: ["stdout"],
  "matrix#n=8,scheme=RK4": ["stdout"],
  "matrix#n=16,scheme=RK4": ["stdout"],
  plain: ["stdout"],
  platform: ["extra.txt", "name.txt", "stdout"],
  zipped: ["stdout"],
};

/** For each case, the names of its outputs that are in this state. */
function outputsIn(state: string, { cases }) {
  const names = (outputs) => outputs.filter((output) => output.state === state).map(({ name }) => name);
  return Object.fromEntries(cases.map(({ id, outputs }) => [id, names(outputs).sort()]));
}

test("every output agrees with its baseline, and prune finds none unused", () => {
  const project = releasedProject("baselines");
  const report = project.report({ VALUE: "1.5" }, "run");
  expect(outputsIn("same", report)).toEqual(OUTPUTS);
  expect(report).toMatchObject({ code: 0, orphans: [] });

  expect(project.run("prune", "--yes").code).toBe(0);
  expect(outputsIn("same", project.report({}, "recheck"))).toEqual(OUTPUTS);
  expect(project.exists("baselines/@macos/platform.base")).toBe(true);
});

test("a changed value fails in every output, and accepting some cases keeps the others' baselines", () => {
  const project = releasedProject("baselines");
  const changed = project.report({ VALUE: "1.6" }, "run");
  expect(outputsIn("diff", changed)).toEqual(OUTPUTS);
  expect(changed.code).toBe(1);

  const accepted = ["binary", "code#row 4", "deep/parts#s1", "zipped"];
  expect(project.run("accept", ...accepted).code).toBe(0);
  const idsWith = (verdict, { cases }) =>
    cases.filter((result) => result.verdict === verdict).map(({ id }) => id);
  expect(idsWith("pass", project.report({}, "recheck")).sort()).toEqual(accepted);
  const before = project.report({ VALUE: "1.5" }, "run");
  expect(idsWith("diff", before).sort()).toEqual(accepted);
  expect(before.counts.pass).toBe(Object.keys(OUTPUTS).length - accepted.length);
});

test("a variant replaces one output, forbids another and shares the third", () => {
  const project = releasedProject("baselines");
  const run = (env) => project.report(env, "run", "platform", "--variant", "macos");
  const onMacos = run({ VALUE: "1.5", PLATFORM: "macos" });
  expect(onMacos.verdicts).toEqual({ platform: "pass" });
  expect(outputsIn("same", onMacos)).toEqual({ platform: ["name.txt", "stdout"] });
  const elsewhere = run({ VALUE: "1.5", PLATFORM: "linux" });
  expect(elsewhere.verdicts).toEqual({ platform: "diff" });
  expect(outputsIn("same", elsewhere)).toEqual({ platform: ["stdout"] });
});

test("a block that calibrate wrote still sets the tolerance, and new evidence replaces it", () => {
  const project = releasedProject("calibrated");
  expect(project.report({ VALUE: "1.50001" }, "run").verdicts).toEqual({ noisy: "pass" });
  expect(project.report({ VALUE: "1.5001" }, "run").verdicts).toEqual({ noisy: "diff" });

  project.runWith({ env: { VALUE: "1.5001" } }, "calibrate", "--runs", "1", "--trust-baseline", "--write");
  expect(project.read("scenarios/noisy.in").match(/^#@ .*/gm)).toEqual(["#@ tags=own", "#@ rel=0.001"]);
});
