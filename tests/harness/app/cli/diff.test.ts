import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { newProject } from "../../../support/project.ts";

const PAIR = { a: "x 1.0\ntime 3\n", b: "x 1.001\ntime 3\n" };

test("the exit code is the verdict, under the tolerance of the flags", () => {
  const { run } = newProject(PAIR);
  expect(run("diff", "a", "b")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("1.0 became 1.001"),
  });
  expect(run("diff", "a", "b", "--rel", "1e-3").code).toBe(0);
  expect(run("diff", "a", "b", "--abs-of-max", "1e-3").code).toBe(0);
});

test("--json prints the whole comparison and nothing else", () => {
  const { stdout } = newProject(PAIR).run("diff", "a", "b", "--json");
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    same: false,
    differences: [{ kind: "changed", baseLine: 1 }],
  });
});

test("--rules takes a list or settings, and warns of a rule that matched nothing", () => {
  const { run } = newProject({
    ...PAIR,
    "list.json": [
      { lines: "^x", abs: 0.01 },
      { lines: "^y", ignore: true },
    ],
    "settings.json": { tolerance: { abs: 0.01 } },
  });
  const stderr = 'warning: this rule matched nothing: lines="^y" ignore\n';
  expect(run("diff", "a", "b", "--rules", "list.json")).toMatchObject({ code: 0, stderr });
  expect(run("diff", "a", "b", "--rules", "settings.json").code).toBe(0);
  expect(run("diff", "a", "b", "--rules", "settings.json", "--ulp", "2").code).toBe(1);
});

test("a table's rows are paired by --key", () => {
  const { run } = newProject({ "a.csv": "id,v\n1,1.5\n2,2.5\n", "b.csv": "v;id\n2,5;2\n1,5;1\n" });
  expect(run("diff", "a.csv", "b.csv").code).toBe(1);
  expect(run("diff", "a.csv", "b.csv", "--key", "id").code).toBe(0);
});

test("two folders are compared file by file", () => {
  const { run, write } = newProject({ "a/in/t.csv.gz": gzipSync("x,y\n1,2\n"), "b/in/t.csv": "y,x\n2,1\n" });
  expect(run("diff", "a", "b")).toMatchObject({ code: 0, stdout: "1 file: 1 same\n" });
  write({ "a/gone": "", "b/.new": "", "a/v": "1.0", "b/v": "2.0" });
  const { code, stdout } = run("diff", "a", "b");
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /\.new: file added\n.*gone: file removed\n[^]*4 files: 1 same, 1 changed, 1 added, 1 removed/,
  );
  write({ "a/j.json": "{}", "b/j.json": "{" });
  expect(run("diff", "a", "b")).toMatchObject({ code: 2, stdout: expect.stringContaining("1 not judged") });
});

test("a rule can leave a file of a folder out, whether it is binary or missing", () => {
  const rules = [{ output: "*.png", ignore: true }];
  const { run } = newProject({
    "a/p.png": "\0a",
    "b/p.png": "\0b",
    "b/q.png": "",
    "a/x": "1",
    "b/x": "1",
    "rules.json": rules,
  });
  const expected = { code: 0, stdout: "3 files: 1 same, 2 ignored\n", stderr: "" };
  expect(run("diff", "a", "b", "--rules", "rules.json")).toEqual(expected);
});

test("- is standard input", () => {
  expect(newProject(PAIR).runWith({ input: "x 1.00\ntime 3" }, "diff", "a", "-").code).toBe(0);
});

test.each([
  [["a", "missing"], /^missing: cannot read it: no such file/],
  [["-", "-"], /only one side/],
  [["a", "b", "--format", "toml"], /^format: expected "text" or/],
  [["a", "b", "--rules", "bad.json"], /^bad.json:3: .*unknown setting "rell"; did you mean "rel"/],
])("diff %j is refused with one message", (args, fault) => {
  const result = newProject({ ...PAIR, "bad.json": [{ rell: 1 }] }).run("diff", ...args);
  expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(fault) });
});
