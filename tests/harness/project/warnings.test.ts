import { expect, test } from "vitest";
import { withOptionWarnings } from "../../../harness/run/warnings/check-options.ts";
import { runIn, selectAll } from "../../support/in-process.ts";
import { suite } from "../../support/suite.ts";

const FILES = { "heat.in": "echo 1", "slow/a.in": "echo 1", "slow/b.in": "echo 1" };
const CODE = (options, body) =>
  `import { scenario } from "basecheck";\nscenario("a", ${options}, (t) => ${body});`;
const saying = (...texts) => texts.map((text) => expect.stringContaining(text));

test.each([
  [{ include: ["scenarios/**/*.in", "scenarios/*.inp"] }, 'include: "scenarios/*.inp" finds no scenario'],
  [
    { overrides: [{ match: ["slow/*", "haet"], timeout: 1 }] },
    'no scenario of suite "main"; did you mean "heat"?',
  ],
  [{ overrides: [{ match: "heat#s1", timeout: 1 }] }, 'go in "subtests"'],
  [{ tolerance: { rel: 1e6 } }, "did you mean 1e-6? (also in 2 other places)"],
  [{ rules: [{ lines: "x", absOfMax: 5 }] }, "absOfMax=5 allows"],
  [{ outputs: [{ name: "stdout", tolerance: { rel: 1 } }] }, "rel=1 allows"],
  [{ values: [{ name: "e", match: "1", tolerance: { rel: 2 } }] }, "rel=2 allows"],
  [{ mustMatch: ["done|"] }, "matches any output"],
  [{ idleTimeout: 600 }, "timeout=300 comes first"],
  [{ args: ["{inptu}", "{print}"] }, 'did you mean "input"?'],
  [{ requires: ["HDF5", "hdf4"] }, 'did you mean "hdf5"?'],
])("discovery warns of %j", async (settings, text) => {
  const { warnings } = await selectAll(suite(FILES, settings, { features: ["hdf5"] }));
  expect(warnings).toEqual(saying(text));
});

test.each([
  [{ exclude: "slow/**" }, 'exclude: "slow/**" leaves out no scenario'],
  [{ matrix: { n: [1, 2], m: [1] }, args: ["{m}"] }, "{n} stands nowhere"],
  [{ engine: "study", args: ["-v"] }, "args has no effect on the study engine"],
  [{ engine: { command: ["sh", "{dir}/{input}"] }, subtests: { fine: {} } }, "write {input}"],
])("a run warns of %j", async (settings, text) => {
  const { warnings } = withOptionWarnings(await selectAll(suite(FILES, settings)), {});
  expect(warnings).toEqual(saying(text));
});

test("settings that take effect get no warning", async () => {
  const project = suite(FILES, {
    include: ["./scenarios/*.in", "scenarios/slow/**", "!**/*.bak"],
    exclude: ["**/b.in", "./scenarios/slow/b.*"],
    overrides: [{ match: ["heat", "scenarios/slow/*.in"], tolerance: { rel: 0.5 } }],
  });
  expect(withOptionWarnings(await selectAll(project), {}).warnings).toEqual([]);
});

test.each([
  [["slow/**", "!slow/a"], ["slow/b"]],
  ["!slow/**", ["heat"]],
])("the override %j reaches only %j", async (match, ids) => {
  const { cases } = await selectAll(suite(FILES, { overrides: [{ match, mayfail: true }] }));
  expect(cases.filter(({ settings }) => settings.mayfail).map(({ id }) => id)).toEqual(ids);
});

test("a text that means false is refused as a mark", async () => {
  await expect(selectAll(suite(FILES, { mayfail: "False" }))).rejects.toThrow("write false without quotes");
});

test("list and run show the warnings of the config and of the selected scenarios", () => {
  const project = suite({ ...FILES, "heat.in": "#@ rel=2\necho 1", "slow/a.in": "# @ rel=0\necho 1" });
  const suites = [
    '{"name": "a", "engine": {"command": ["sh", "{input}"]}, "timeout": 1,\n"timeout": 2},',
    '{"name": "b", "include": "nowhere/*.in"}',
  ];
  project.write({ "basecheck.config.json": `{"suites": [${suites.join("\n")}]}` });
  const expected = saying('json:1: "timeout" is given again', 'json:3: suite "b" has no', "heat.in:1: rel=2");
  const { stdout, stderr } = project.run("list", "heat");
  expect([stdout, stderr.trim().split("\n")]).toEqual(["heat\n", expected]);
  expect(project.report("heat").warnings).toEqual(expected);
});

test("code scenarios say which settings they pass over", async () => {
  const loose = "t.check(1).toBeWithin(9, { rel: 1e6 })";
  const project = suite(
    {
      "scenarios/a.scenario.js": CODE("{ tolerance: { rel: 0 } }", loose),
      "scenarios/b.scenario.js": CODE("{}", 't.section("s", { mayfail: "no" }, () => t.check(1).toBe(2))'),
    },
    { mustNotMatch: ["NaN"], timeout: 9 },
  );
  const { warnings, cases } = await runIn(project, { benchmark: true });
  expect(warnings).toEqual(
    saying('"mustNotMatch" has no effect on code', "no benchmark was measured", '"tolerance" is for records'),
  );
  expect(JSON.stringify(cases[0].notes)).toContain("rel=1000000 allows");
  expect(cases[1].verdict).toBe("error");
});

test("a setting that applied to no output is named, unless a case that did not run may use it", async () => {
  const project = suite(
    { "a.in": "echo 1", "a.base": "1\n", "b.in": "#@ outputs=out\nmkdir out; echo 1 > out/x.log" },
    {
      filters: [
        { drop: "x", output: "*.log" },
        { drop: "x", output: "stdot" },
      ],
      values: [{ name: "e", match: "1", output: "x.txt" }],
      overrides: [{ match: "a", headerLine: 1 }],
    },
  );
  expect((await runIn(project)).warnings).toEqual(
    saying('"stdot"', '"x.txt"', '"headerLine" applies to none'),
  );
  expect((await runIn(project, { select: { names: ["a"] } })).warnings).toEqual(saying('"headerLine"'));
});

test("a gold file that the globs find gets no warning, whatever it holds", async () => {
  const files = { "a.in": "# @ rel=0\necho 1", "scenarios/a.out": "# @ rel=0\nx #S1\n" };
  const { warnings } = await selectAll(suite(files, { baseline: "{name}.out", include: "scenarios/*" }));
  expect(warnings).toEqual([expect.stringMatching(/^scenarios\/a\.in:1: .*"#@"$/)]);
});

test.each(["./scenarios", "scenarios/"])("code scenarios alone below %s get no warning", async (root) => {
  const project = suite({ "scenarios/a.scenario.js": CODE("{}", "t.check(1).toBe(1)") }, { root });
  expect((await selectAll(project)).warnings).toEqual([]);
});

test.each([
  { exclude: "scenarios/mesh (fine)/**" },
  { exclude: "scenarios/mesh (fine)/deep" },
  { include: ["scenarios/**/*.in", "!**/deep/**"] },
])("a code scenario that one suite leaves out by %j goes to the other", async (globs) => {
  const project = suite({ "scenarios/mesh (fine)/deep/a.scenario.js": CODE("{}", "t.check(1).toBe(1)") });
  const suites = [{ name: "first", ...globs }, { name: "second" }];
  project.write({ "basecheck.config.json": JSON.stringify({ suites }) });
  const { cases } = await selectAll(project);
  expect(cases.map(({ scenario }) => scenario.suite.name)).toEqual(["second"]);
});
