import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

test("a baseline can lie at any template's path, and accept writes it there", () => {
  const cases = {
    "{dir}/gold/{output}": "x/gold/t.csv",
    "{dir}/{name}.out": "x/1.out",
    "{name}/screen-output": "x/2/screen-output",
    "benchmark.out.git.inp={name}.in.txt": "x/benchmark.out.git.inp=3.in.txt",
    "{project}/gold/{id}.base": "../gold/x/4.base",
  };
  const scripts = Object.keys(cases).map((template, n) => [
    `x/${n}.in`,
    `#@ outputs=t.csv baseline=${template}\necho ${n} > t.csv`,
  ]);
  const project = suite(Object.fromEntries(scripts), { baselines: "gold" });
  expect(project.run("run", "--update").code).toBe(0);
  expect(Object.values(cases).map((path) => project.read(`scenarios/${path}`))).toEqual([
    "0\n",
    "1\n",
    "2\n",
    "3\n",
    "4\n",
  ]);
  expect(project.run("run").code).toBe(0);
});

test.each([
  ['{ "name": "out", "baseline": "{name}" }', "scenarios/a"],
  ['{ "name": "out/*", "baseline": "{name}/{output}" }', "scenarios/a/out"],
])("a whole folder of outputs has a folder of baselines: %s", (output, folder) => {
  const script = (names) => `echo screen; mkdir out; for name in ${names}; do echo 1 > out/$name; done`;
  const outputs = [{ name: "stdout", baseline: "{name}/screen-output" }, JSON.parse(output)];
  const project = suite({ "a.in": script("p q") }, { outputs });
  project.run("run", "--update");
  expect(project.verdicts()).toEqual({ a: "pass" });
  project.put({ "a.in": script("q r") });
  expect(project.report("--update").byId.a.message).toContain("out/p has a baseline");
  expect(readdirSync(project.path(folder)).filter((name) => name.length === 1)).toEqual(["q", "r"]);
  expect([project.read("scenarios/a/screen-output"), project.exists("baselines")]).toEqual([
    "screen\n",
    false,
  ]);
});

test("cases may share a baseline, and accept refuses a write that would break one of them", () => {
  const project = suite(
    { "a.in": "echo 2.0", "b.in": "echo 1.0", "scenarios/gold": "1.0\n" },
    { baseline: "gold" },
  );
  project.run("run");
  expect(project.run("accept", "a")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("a and b share scenarios/gold"),
  });
  project.put({ "b.in": "echo 3.0" });
  expect(project.run("run", "--update").code).toBe(1);
  expect(project.read("scenarios/gold")).toBe("1.0\n");

  project.put({ "b.in": "echo 2.00000000001" });
  expect(project.report("--update").accepted).toEqual(["a", "b"]);
  expect(project.run("run").code).toBe(0);
});

test("a variant leaves the common file alone", () => {
  const project = suite({ "a.in": "echo 2", "scenarios/a.out": "1\n" }, { baseline: "{name}.out" });
  project.run("run", "--update", "--variant", "mac");
  expect([project.read("scenarios/a.out"), project.read("baselines/@mac/scenarios/a.out")]).toEqual([
    "1\n",
    "2\n",
  ]);
  expect(project.run("run", "--variant", "mac").code).toBe(0);
});

test("a template cannot lead out of the project, onto the scenario or onto an output", () => {
  const project = suite({
    "out.in": "#@ baseline=../../x\necho 1",
    "self.in": "#@ baseline={input}\necho 1",
    "same.in": "#@ workdir=scenario outputs=t baseline={output}\necho 2 > t",
    "scenarios/t": "1\n",
  });
  expect(project.verdicts("--update")).toEqual({ out: "error", self: "error", same: "error" });
  expect(project.read("scenarios/t")).toBe("1\n");
});

test("a raw baseline is filtered like the output, and accept stores the whole log", () => {
  const log = (energy) => `echo "started in $PWD, run $$"; echo energy ${energy}`;
  const project = suite(
    { "a.in": log(1.5), "a.base": "started in /home/x, run 7\nenergy 1.5\n" },
    { rawBaseline: true, filters: [{ keep: "^energy" }] },
  );
  expect(project.verdicts()).toEqual({ a: "pass" });
  project.put({ "a.in": log(2.5) });
  expect(project.run("run").stdout).toContain("baselines/a.base:2");
  expect([project.run("accept").code, project.run("accept").code, project.run("run").code]).toEqual([
    0, 0, 0,
  ]);
  expect(project.read("baselines/a.base")).toMatch(/^started in <workdir>, run \d+\nenergy 2.5\n$/);
});
