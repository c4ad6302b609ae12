import { describe, expect, test } from "vitest";
import { parseHeader } from "../../../../harness/kinds/input/header.ts";
import { newProject } from "../../../support/project.ts";
import { SHELL, suite } from "../../../support/suite.ts";

const header = (text, comment = "#") => parseHeader(text.split("\n"), comment, "a.in");

describe("a header", () => {
  test("gives each value the type of its setting", () => {
    expect(
      header('#@ tags=7,1e3 timeout=30 xfail skip="not yet, sorry" args=--n,007 group=12').layer,
    ).toEqual({
      tags: ["7", "1e3"],
      timeout: 30,
      xfail: true,
      skip: "not yet, sorry",
      args: ["--n", "007"],
      group: "12",
    });
  });

  test("adds up its lines, between other comments", () => {
    const { layer } = header("#!/bin/sh\n\n// about\n//@ tags=a, b rel=1e-6\n//@tags=c abs=0", "//");
    expect(layer).toEqual({ tags: ["a", "b", "c"], tolerance: { rel: 1e-6, abs: 0 } });
  });

  test("leaves a regex as it was written", () => {
    const { layer } = header(
      String.raw`#@ filter mask="t=\d{1,3} \"s\"" as=T` + "\n#@ rule lines=^a{1,2} column=2,x ignore",
    );
    expect(layer.filters).toEqual([{ mask: String.raw`t=\d{1,3} "s"`, as: "T" }]);
    expect(layer.rules).toEqual([{ lines: "^a{1,2}", column: [2, "x"], ignore: true }]);
  });

  test.each([
    ["#@ timout=3", 'a.in:1: unknown setting "timout"; did you mean "timeout"?'],
    ["#\n#@ timeout=soon", "a.in:2: timeout: expected number"],
    ["#@ timeout=0", "a.in:1: timeout: "],
    ["#@ rel=-1", "a.in:1: rel: must not be negative"],
    ["#@ rel=", "a.in:1: rel: expected number"],
    ["#@ rel=1 rel=2", "rel is given twice"],
    ["#@ rel = 1", 'no blank before "="'],
    ["#@ tags: fast", 'write tags=... with "="'],
    ['#@ skip="open', "a quote must enclose a whole value"],
    ["#@ filter drop=(", "a.in:1: drop: invalid regular expression"],
    ["#@ matrix n", '"n" needs a value'],
    ["#@ matrix input=1,2", "a matrix name is a word other than input"],
    ["#@ outputs=../x", "inside the case's folder"],
    ["input\n#@ rel=1", "a.in:2: settings must stand above the first line of input (line 1)"],
  ])("refuses %j", (text, message) => {
    expect(() => header(text)).toThrow(message);
  });
});

const CAT = { engine: { command: ["cat", "{input}"] }, filters: [{ drop: "^#@" }] };

test("marked lines are on only in their subtests, and line numbers stay", () => {
  const project = suite(
    { "a.in": "#@ fine: tags=slow\nall\nx 1 #s0\n# x 2 #s1,#fine\n#y #s1 #s10\nz #other\n" },
    CAT,
  );
  expect(project.list()).toEqual(["a#s0", "a#s1", "a#s10", "a#fine"]);
  expect(project.list("[slow]")).toEqual(["a#fine"]);
  project.run("run");
  expect(project.read(".basecheck/results/a#s0.tst")).toBe("all\nx 1\n#\n#\nz #other\n");
  expect(project.read(".basecheck/results/a#s1.tst")).toBe("all\n#\n x 2\ny\nz #other\n");
  expect(project.read(".basecheck/results/a.tst")).toContain(
    '#@ case="fine" output="stdout"\nall\n#\n x 2\n#\n',
  );
});

test("a matrix fills the input and the command, and leaves other braces", () => {
  const project = suite(
    { "a.in": "#@ matrix n=8,1e1 scheme=euler,rk4\necho {n} $1 {other}" },
    { engine: { command: ["sh", "{input}", "{scheme}"] } },
  );
  expect(project.list()).toEqual([
    "a#n=8,scheme=euler",
    "a#n=8,scheme=rk4",
    "a#n=1e1,scheme=euler",
    "a#n=1e1,scheme=rk4",
  ]);
  project.run("run", "a#n=1e1,scheme=rk4");
  expect(project.read(".basecheck/results/a#n=1e1,scheme=rk4.tst")).toBe("1e1 rk4 {other}\n");
});

test.each([
  ["CRLF and a byte-order mark", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
])("a scenario and a config saved with %s work like clean ones", (_, save) => {
  const config = JSON.stringify({ suites: [{ name: "main", engine: SHELL, whitespace: "exact" }] }, null, 2);
  const project = suite({
    "é b.in": save("#@ tags=t\necho é #s0\n#echo 2 #s1\n"),
    "basecheck.config.json": save(config),
  });
  expect(project.list("[t]")).toEqual(["é b#s0", "é b#s1"]);
  project.put({ "é b.base": "é\n" });
  expect(project.verdicts()).toEqual({ "é b#s0": "pass", "é b#s1": "new" });
});

test("verbatim and binary inputs reach the engine byte for byte", () => {
  const project = suite(
    { "a.in": "#@ verbatim\r\nx\r\n", "a.base": "16", "b.in": "\0\r\n", "b.base": "3" },
    {
      engine: { command: ["wc", "-c"] },
      stdin: true,
    },
  );
  expect(project.verdicts()).toEqual({ a: "pass", b: "pass" });
});

test("the config can say all that a header can, by suite or by glob", () => {
  const project = suite(
    { "a.in": "#@ not a header", "deep/b.in": "" },
    {
      comment: false,
      tags: ["all"],
      overrides: [
        { match: "deep/*", tags: ["deep"], subtests: { lo: {}, hi: { tags: ["hi"] } } },
        { match: ["scenarios/a.in"], matrix: { n: [1, 2] } },
      ],
    },
  );
  expect(project.list()).toEqual(["a#n=1", "a#n=2", "deep/b#lo", "deep/b#hi"]);
  expect(project.run("list", "--tags").stdout).toBe("all   4\ndeep  2\nhi    1\n");
});

test("two suites can run one scenario only under different prefixes", () => {
  const suites = (prefix) => ({
    suites: [
      { name: "a", engine: SHELL },
      { name: "b", engine: SHELL, prefix },
    ],
  });
  const project = newProject({ "basecheck.config.json": suites(""), "scenarios/x.in": "echo 1" });
  expect(project.run("list")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('give one suite a "prefix"'),
  });
  project.write({ "basecheck.config.json": suites("debug/") });
  project.run("run", "--update");
  expect(["baselines/x.base", "baselines/debug/x.base"].map(project.read)).toEqual(["1\n", "1\n"]);
});

test("two files with one id are refused, and both are named", () => {
  const project = suite({ "a.in": "", "scenarios/a.inp": "" }, { include: "scenarios/*" });
  const { code, stderr } = project.run("list");
  expect(stderr).toMatch(/^scenarios\/a\.inp:1: the id "a" is also that of scenarios\/a\.in /);
  expect(code).toBe(2);
});
