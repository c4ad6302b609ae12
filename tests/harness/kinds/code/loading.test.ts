import { expect, test } from "vitest";
import { newProject } from "../../../support/project.ts";
import { code } from "./support.ts";

test("files of every kind load in a CommonJS project, and suites merge by name", () => {
  const body = 'suite("joint", { tags: ["j"] }, () => scenario("s", (t) => t.check(half(3)).toBe(1.5)));';
  const project = code(
    {
      ts: `import { half } from "../half"; import "./other.scenario"; ${body} require("node:fs").statSync(__dirname);`,
      other: 'enum E { A }\r\nscenario("own", (t) => t.check(E.A).toBe(0));\r\n',
    },
    {},
    {
      "package.json": { type: "commonjs" },
      "half.ts": "\uFEFFexport const half = (x: number): number => x / 2;",
      "scenarios/esm.scenario.js": `\uFEFFimport { scenario, suite } from "basecheck"; import { half } from "../half.ts"; ${body}`,
      "scenarios/cjs.scenario.js": `const { scenario, suite } = require("basecheck"); const half = (x) => x / 2; ${body}
/*
import numpy
*/`,
      "input.in": "echo 1",
    },
  );
  expect(project.list()).toEqual(["cjs#s", "esm#s", "input", "other#own", "ts#s"]);
  const { cases } = project.report("--suite", "joint");
  expect(cases.map(({ id, verdict, suite, tags }) => [id, verdict, suite, ...tags].join())).toEqual([
    "cjs#s,pass,joint,j",
    "esm#s,pass,joint,j",
    "ts#s,pass,joint,j",
  ]);
});

test.each([
  ["\nconst x = (;", ':2: cannot load it: Unexpected ";"'],
  ['\n\nimport "./missing.ts";', ":3: cannot load it: Error: Cannot find module"],
  ['\nscenario("s", { timout: 1 }, () => {});', ':2: unknown setting "timout"; did you mean "timeout"?'],
  ['scenario("s", () => {});\nscenario("s", () => {});', ':2: line 1 has a scenario "s" too'],
  ["process.exit(0);", ": cannot load it: the process ended"],
  ["", ": it declares no scenario()"],
])("a file that cannot be used is one message: %j", (source, message) => {
  const { code: exit, stderr } = code({ a: source }).run("run");
  expect(stderr).toContain(`scenarios/a.scenario.ts${message}`);
  expect(exit).toBe(2);
});

test("t.engine is the engine of the file's own suite, of any kind, and --against swaps it", () => {
  const source = `import { scenario } from "basecheck";
    scenario("s", { files: ["data.txt"] }, async (t) => {
      await t.section("runs", async () => {
        const runs = await Promise.all(["one", "two"].map((word) => t.engine.run("echo {word}", { params: { word } })));
        t.record("words", runs.map((it) => it.stdout.trim()).join() + " " + runs[0].read("data.txt"));
      });
      await t.section("fails", async () => t.check(await t.engine.run("exit 3")).toBeDefined());
      await t.section("no study", async () => t.check((await t.engine.run("echo")).best).toBeUndefined());
      await t.section("alone", () => t.record("r", 1));
    });`;
  const engine = (prefix) => `export async function run(job) {
    await new Promise(setImmediate);
    console.log("${prefix}" + job.text.slice(5));
    return { exitCode: job.text === "exit 3" ? 3 : 0 };
  }`;
  const project = newProject({
    "basecheck.config.json": {
      suites: [
        {
          name: "sh",
          include: "scenarios/sh/*.in",
          engine: { command: ["sh", "{input}"] },
          filters: [{ keep: "nothing" }],
        },
        { name: "js", include: "scenarios/js/*.in", engine: { module: "engine.mjs" } },
      ],
    },
    "engine.mjs": engine(""),
    "other.mjs": engine("other "),
    ...Object.fromEntries(
      ["sh", "js"].flatMap((name) => [
        [`scenarios/${name}/a.scenario.ts`, source],
        [`scenarios/${name}/data.txt`, "data"],
      ]),
    ),
  });
  const verdicts = (...args) =>
    JSON.parse(project.run("run", "--reporter", "json", ...args).stdout).cases.map(
      ({ suite, verdict }) => `${suite} ${verdict}`,
    );
  expect(verdicts()).toEqual(
    ["sh", "js"].flatMap((name) => ["new", "fail", "error", "new"].map((verdict) => `${name} ${verdict}`)),
  );
  for (const name of ["sh", "js"])
    expect(project.read(`.basecheck/results/${name}/a.tst`)).toContain("\none,two data\n");
  expect(verdicts("--suite", "js", "--against", "other.mjs")).toEqual([
    "js diff",
    "js fail",
    "js error",
    "js skip",
  ]);
});
