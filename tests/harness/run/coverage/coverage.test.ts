import { expect, test } from "vitest";
import { newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

// Types and comments move the lines of the compiled code away from these.
const SIGN = `// Signs: é𝛑
interface Unused {
  field: number;
}

export function sign(x: number): string {
  if (x > 0) {
    return "plus";
  }
  if (x < 0) {
    return "minus";
  }
  return "zero";
}

export function never(): void {
  console.log("never");
}
`;

const SCRIPT = `#!/usr/bin/env node
const text = require("node:fs").readFileSync(process.argv[2], "utf8");\r
if (text === "never")\r
  console.log("never");\r
console.log(text);\r
process.exit(0);\r
`;

/** The lines of each record in an lcov file, by its source. */
function recordsOf(text) {
  const records = text
    .split("end_of_record\n")
    .filter(Boolean)
    .map((record) => record.trim().split("\n"));
  return Object.fromEntries(records.map(([name, ...lines]) => [name.slice(3), lines]));
}

const only = (kind, lines) =>
  lines.filter((line) => line.startsWith(`${kind}:`)).map((line) => line.slice(kind.length + 1));

test("a module, a node command and a code scenario are counted at their source lines", () => {
  const project = newProject({
    "basecheck.config.json": {
      suites: [
        {
          name: "module",
          include: ["scenarios/*.in", "scenarios/*.scenario.ts"],
          engine: { module: "engine.ts" },
        },
        {
          name: "command",
          include: "scenarios/*.txt",
          engine: { command: [process.execPath, "{project}/script.cjs", "{input}"] },
        },
      ],
    },
    "engine.ts":
      'import { sign } from "./src/sign.ts";\nimport "dep";\nexport const run = (job) => sign(Number(job.text));',
    "node_modules/dep/index.js": "void 0;",
    "src/sign.ts": SIGN,
    "script.cjs": SCRIPT,
    "scenarios/one.in": "1",
    "scenarios/two.in": "2",
    "scenarios/code.scenario.ts": `import { scenario } from "basecheck";
      import { sign } from "../src/sign.ts";
      scenario("minus", (t) => t.record("sign", sign(-1)));`,
    "scenarios/x.txt": "x",
    "scenarios/y.txt": "y",
  });
  const { code, stdout } = project.run("run", "--coverage", "--update", "-j2");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^src\/sign.ts +66.6% +50.0% +75.0% +13-17$/m)]);
  const records = recordsOf(project.read(".basecheck/coverage/lcov.info"));
  expect(Object.keys(records)).toEqual(["engine.ts", "script.cjs", "src/sign.ts"]);
  expect(only("DA", records["src/sign.ts"])).toEqual(["7,3", "8,2", "10,1", "11,1", "13,0", "17,0"]);
  expect(only("FNDA", records["src/sign.ts"])).toEqual(["3,sign", "0,never"]);
  expect(only("DA", records["script.cjs"])).toEqual(["2,2", "3,2", "4,0", "5,2", "6,2"]);
});

test("the study engine is counted in its own sources, and the table stays out of a report on stdout", () => {
  const study = `method list_parameter_study list_of_points 1 1
    variables continuous_design 2
    interface direct analysis_drivers 'rosenbrock'
    responses objective_functions 1 no_gradients no_hessians`;
  const project = suite({ "a.in": study }, { engine: "study" });
  const { stdout, stderr } = project.run("run", "--coverage", "--reporter", "json");
  expect(JSON.parse(stdout).counts.new).toBe(1);
  expect(stderr).toMatch(/^all +\d/m);
  const records = recordsOf(project.read(".basecheck/coverage/lcov.info"));
  expect(Object.keys(records).filter((name) => !/\/engine\/.*\.ts$/.test(name))).toEqual([]);
  const calls = Object.values(records).flatMap((lines) => only("FNDA", lines));
  expect(calls).toContain("1,runStudy");
});

test("an engine that is not JavaScript gets a warning, and no old coverage stays", () => {
  const project = suite({ "a.in": "echo 1", "a.base": "1\n", ".basecheck/coverage/lcov.info": "old" });
  expect(project.run("run", "--coverage")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("warning: no coverage"),
  });
  expect(project.exists(".basecheck/coverage/lcov.info")).toBe(false);
});
