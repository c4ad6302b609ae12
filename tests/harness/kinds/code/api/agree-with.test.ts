import { expect, test } from "vitest";
import { toAgreeWith } from "../../../../../harness/kinds/code/api/agree-with.ts";
import { newProject } from "../../../../support/project.ts";
import { suite } from "../../../../support/suite.ts";

test("it takes text, bytes, files and runs, with the comparator's settings", () => {
  const path = newProject({ "a.json": '{"x": 1.0, "y": 2.0}' }).path("a.json");
  expect(toAgreeWith({ stdout: "x 1.0000000000001" }, Buffer.from("x 1.0")).pass).toBe(true);
  expect(toAgreeWith('{"y": 2.0, "x": 1.0}', { path }).pass).toBe(true);
  expect(toAgreeWith("x 1.001", "x 1.0").pass).toBe(false);
  expect(toAgreeWith("x 1.001", "x 1.0", { tolerance: { rel: 0.01 } }).pass).toBe(true);
});

test.each([
  [undefined, undefined, "not undefined"],
  ["", "\n", "two empty outputs"],
  [{ path: "/no/such/file" }, "1", "no/such/file"],
])("%j and %j cannot be compared", (actual, expected, message) => {
  expect(() => toAgreeWith(actual, expected)).toThrow(message);
});

test("a misplaced setting is refused, as the default might be looser", () => {
  expect(() => toAgreeWith("1.0000000001", "1.0", { rel: 1e-15 })).toThrow(/toAgreeWith's settings.*rel/);
});

test("a scenario fails with the comparator's report", () => {
  const project = suite({
    "scenarios/a.scenario.ts": `import { scenario } from "basecheck";
      scenario("ranks", async (t) => {
        t.check(await t.engine.run("echo total 1.5001")).toAgreeWith(await t.engine.run("echo total 1.5"));
      });`,
  });
  const { code, stdout } = project.run("run");
  expect(code).toBe(1);
  expect(stdout).toMatch(/the outputs disagree: .*1 of 1[^]*total 1\.5\n[^]*total 1\.5001/);
});
