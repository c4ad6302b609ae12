import { expect, test } from "vitest";
import { allCases } from "../../../harness/project/case.ts";
import { loadProject } from "../../../harness/project/config/load.ts";
import { discover } from "../../../harness/project/discover.ts";
import { specOf } from "../../../harness/project/outputs.ts";
import { newProject } from "../../support/project.ts";
import { SHELL, suite } from "../../support/suite.ts";

const casesIn = async ({ root }) => allCases(await discover(await loadProject(undefined, root)));

test("a case of any kind is plain data, which does not drag the other cases along", async () => {
  const project = newProject({
    "basecheck.config.mjs": `export default { suites: [
      { name: "own", engine: ${JSON.stringify(SHELL)}, cases: () => [{ input: "scenarios/a.in" }] },
      { name: "dakota", preset: "dakota", root: "test" },
    ] };`,
    "scenarios/a.in": "#@ matrix n=1,2\n#@ s1: args=only-in-s1\necho {n}",
    "scenarios/b.scenario.js": 'import { scenario } from "basecheck"; scenario("s", () => {});',
    "test/dakota_c.in": "method #s0\n",
  });
  const cases = await casesIn(project);
  expect([...new Set(cases.map(({ scenario }) => scenario.kind))]).toEqual(["input", "code", "dakota"]);
  for (const testCase of cases) expect(structuredClone(testCase)).toEqual(testCase);
  expect(JSON.stringify(cases[0])).not.toContain("only-in-s1");
});

test("an output gets its own settings over the case's, and only the filters and values that name it", async () => {
  const outputs = [
    "stdout",
    { name: "{name}_*.csv", tolerance: { abs: 1 }, rules: [{ column: 1, ignore: true }] },
  ];
  const settings = {
    outputs,
    tolerance: { rel: 0.5 },
    rules: [{ lines: "x", exact: true }],
    filters: [{ drop: "a" }, { drop: "b", output: "*.csv" }],
    values: [{ name: "v", match: "v", output: "stdout" }],
  };
  const [testCase] = await casesIn(suite({ "f(1).in": "" }, settings));
  expect(specOf(testCase, "stdout")).toMatchObject({
    filters: [{ drop: "a" }],
    options: { tolerance: { rel: 0.5 }, rules: [{ lines: "^v = ", rel: 0.5 }, { lines: "x" }] },
  });
  expect(specOf(testCase, "f(1)_2.csv")).toMatchObject({
    filters: [{ drop: "a" }, { drop: "b" }],
    values: [],
    options: { tolerance: { abs: 1 }, rules: [{ lines: "x" }, { column: 1 }] },
  });
});
