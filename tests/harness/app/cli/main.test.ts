import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

test("a misspelt command exits 2 with a suggestion", () => {
  const { code, stderr } = newProject().run("dif");
  expect(stderr).toContain("Did you mean diff?");
  expect(code).toBe(2);
});

test.each([
  [["diff", "a", "b", "--rel", "much"], /^--rel needs a number/],
  [["run", "-j", "0"], /^--jobs needs a whole number of at least 1/],
  [["run", "--wrapper", "'open"], /^a quote is not closed/],
  [["run", "--bail"], /^Not enough arguments following: bail/],
  [["run", "--updat"], /^Unknown argument: updat/],
])("%j is one message and exit 2", (args, message) => {
  const { code, stderr } = newProject().run(...args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(code).toBe(2);
});

test
  .runIf(existsSync("/dev/full"))
  .each(["run", "run --reporter json", "list", "diff scenarios/a.in scenarios/a.in --json", "--help"])(
  "%s with stdout on a full disk is one line and exit 2",
  (args) => {
    const project = suite({ "a.in": "echo 1", "a.base": "1\n" });
    const line = `"$0" "$1" ${args} > /dev/full`;
    const { status, stderr } = spawnSync("sh", ["-c", line, process.execPath, CLI], { cwd: project.root });
    expect(String(stderr)).toBe("stdout: cannot write it: no space left on device\n");
    expect(status).toBe(2);
    expect(project.exists(".basecheck/results/a.json")).toBe(args.startsWith("run"));
  },
);
