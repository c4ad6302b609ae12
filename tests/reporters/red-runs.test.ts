import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { code } from "../harness/kinds/code/support.ts";
import { suite } from "../support/suite.ts";

const FILES = ["junit=r.xml", "tap=r.tap", "json=r.json"].flatMap((spec) => ["--reporter", spec]);

test.each([
  ["every case is skipped", ["run", "skipped"], "nothing ran"],
  ["nothing is selected", ["run", "nosuch"], "nosuch"],
  ["a flag is unknown", ["run", "--nosuch"], "nosuch"],
  ["a merge is refused", ["merge", "nosuch"], "no such folder"],
])("the reports are red when %s", (_, args, cause) => {
  const project = suite({ "skipped.in": "#@ skip\n", "r.xml": "older", "r.tap": "older", "r.json": "older" });
  expect(project.run(...args, ...FILES).code).toBe(2);
  expect(project.read("r.xml")).toMatch(new RegExp(`errors="1".*<error message="[^"]*${cause}`, "s"));
  expect(project.read("r.tap")).toMatch(/^not ok (\d) - .*^1\.\.\1\n$/ms);
  expect(JSON.parse(project.read("r.json")).exitCode).toBe(2);
});

test("a failure replaces an older report when an option comes before the command", () => {
  const project = suite({ "a.in": "", "r.xml": "green" });
  expect(project.run("--config", "missing.json", "run", ...FILES).code).toBe(2);
  expect(project.read("r.xml")).toContain("there is no such config file");
});

test("a reporter that breaks at the end turns the others red, and their results stay", () => {
  const broken = 'export default () => (event) => { if (event.type === "end") throw new Error("broke"); };';
  const project = suite({ "a.in": "", "a.base": "", "broken.mjs": broken });
  const { code: exit, stdout } = project.run(
    "run",
    ...FILES,
    "--reporter",
    "tap",
    "--reporter",
    "./broken.mjs",
  );
  expect([exit, stdout]).toEqual([2, expect.stringMatching(/^Bail out! .*broke/m)]);
  expect(project.read("r.xml")).toContain('tests="2" failures="0" errors="1"');
});

test.each([
  ["a section that is not there", ["a#x/nosuch", "b"], 2],
  ["only skipped cases", ["c"], 2],
])("a merge exits as a local run does, for %s", (_, selection, exit) => {
  const section = (name) => `scenario("x", (t) => t.section("${name}", () => t.check(1).toBe(1)));`;
  const project = code({
    a: section("one"),
    b: section("two"),
    c: 'scenario("x", { skip: true }, () => {});',
  });
  for (const index of [1, 2]) {
    project.run("run", ...selection, "--shard", `${index}/2`);
    cpSync(project.path(".basecheck/results"), project.path(`shard${index}`), { recursive: true });
  }
  const { code: merged, stdout } = project.run("merge", "shard1", "shard2", "--reporter", "json");
  expect([merged, JSON.parse(stdout).faults]).toEqual([exit, []]);
});
