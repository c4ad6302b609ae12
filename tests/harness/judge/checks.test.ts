import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { newProject } from "../../support/project.ts";
import { SHELL, suite } from "../../support/suite.ts";

test("checks need no baseline", () => {
  const { verdicts, byId } = suite(
    {
      "error.in": '#@ exitCode=nonzero mustMatch="^bad mesh$"\necho bad mesh >&2; exit 7',
      "lacking.in": "#@ mustMatch=converged\necho diverged",
      "unwanted.in": "#@ mustNotMatch=NaN\necho 1; echo x = NaN here",
      "written.in": "#@ mustExist={name}*.vtu\ntouch written_1.vtu",
      "unwritten.in": "#@ mustExist=out.vtu",
    },
    { outputs: [] },
  ).report();
  expect(verdicts).toEqual({
    error: "pass",
    lacking: "fail",
    unwanted: "fail",
    written: "pass",
    unwritten: "fail",
  });
  expect(byId.unwanted.message).toBe(
    "the output must not match /NaN/, and line 2 of stdout does: x = NaN here",
  );
});

test("named values are picked by regex, and each has its tolerance", () => {
  const values = [
    { name: "energy", match: "E = (\\S+)", pick: "last", tolerance: { abs: 1e-3 } },
    { name: "start", match: "E = (\\S+)", pick: "first" },
    { name: "absent", match: "never" },
  ];
  const script = (start, last) =>
    `#@ value name=f match="f (\\S+) (\\S+)"\necho E = ${start}; echo f 1 2 f 3 4; echo E = ${last} $$`;
  const project = suite({ "a.in": script("1.0", "2.0"), "none.in": "echo nothing" }, { values });
  const { verdicts, warnings } = project.report("--update");
  expect(verdicts.none).toBe("error");
  expect(project.read("baselines/a.base")).toBe("energy = 2.0\nstart = 1.0\nf = 1 2\nf = 3 4\n");
  expect(warnings).toEqual([]);
  project.put({ "a.in": script("1.0", "2.0001") });
  expect(project.report("a")).toMatchObject({ code: 0, warnings: [expect.stringContaining("absent")] });
  project.put({ "a.in": script("1.0001", "2.0") });
  expect(project.verdicts("a")).toEqual({ a: "diff" });
});

test("a converter reads both sides under one name, and the baseline stays as the engine wrote it", () => {
  const script = (value) => `echo ${value} | gzip > f.z`;
  const convert = ["sh", "-c", 'echo "$0"; gzip -dc < "$0"', "{file}"];
  const project = suite(
    { "a.in": script("1.0") },
    { outputs: [{ name: "f.z", baseline: "gold/{output}", convert }] },
  );
  project.run("run", "--update");
  expect(String(gunzipSync(readFileSync(project.path("scenarios/gold/f.z"))))).toBe("1.0\n");
  project.put({ "a.in": script("1.00000000001") });
  expect(project.verdicts()).toEqual({ a: "pass" });
  project.put({ "a.in": script("1.1") });
  expect(project.verdicts()).toEqual({ a: "diff" });
  project.put({ "a.in": "echo plain > f.z" });
  expect(project.report().byId.a).toMatchObject({
    verdict: "error",
    message: expect.stringContaining("not in gzip format"),
  });
});

test("a compare command's exit code is the verdict, and its words are the report", () => {
  const header = "#@ output name=stdout compareWith=diff,-i,{base},{tst}\n";
  const project = suite({
    "same.in": `${header}echo OK`,
    "same.base": "ok\n",
    "other.in": `${header}echo no`,
    "other.base": "ok\n",
    "gone.in": "#@ output name=stdout compareWith=no-such-differ\necho ok",
    "gone.base": "ok\n",
  });
  expect(project.verdicts()).toEqual({ same: "pass", other: "diff", gone: "error" });
  expect(project.run("run", "other").stdout).toMatch(/diff finds a difference \(exit code 1\)[^]*\| > no/);
});

test("steps run around the engine in its folder, and a failure is an error with its log", () => {
  const { verdicts, byId } = suite({
    "a.in":
      "#@ before=cp,{input},copy outputs=sorted\n#@ after=sort,-o,sorted,out\ntest -f copy && printf '2\\n1\\n' > out",
    "a.base": "1\n2\n",
    "b.in": `#@ before=sh,-c,'echo no compiler >&2; exit 4'\necho 1`,
    "c.in": "#@ after=false\necho 1",
    "d.in": "#@ after=false\nexit 1",
  }).report();
  expect(verdicts).toEqual({ a: "pass", b: "error", c: "error", d: "fail" });
  expect(byId.b.message).toMatch(
    /^a step before the engine \(sh .*\) failed: exit code 4\n {2}\| no compiler$/,
  );
});

test("a case can run in its scenario's folder, where an old output does not count", () => {
  const project = suite(
    {
      "a.in": "cat data > out #s0\n#true #s1",
      "b.in": "cat data > out",
      "scenarios/data": "1\n",
      "scenarios/out": "1\n",
    },
    { workdir: "scenario", outputs: ["out"] },
  );
  expect(project.verdicts()).toEqual({ "a#s0": "new", "a#s1": "fail", b: "new" });
  expect(project.read("scenarios/a.in")).toContain("#s1");
});

test("the config can list cases, and a group runs in the order of the list", () => {
  const step = (input, name, word) => ({ input: `scenarios/${input}`, name, group: "chain", args: [word] });
  const script = "echo $1 >> log; cat log";
  const project = suite(
    { "z.in": script, "a.in": script, "unlisted.in": "" },
    { cases: [step("z.in", "one", "1"), step("a.in", undefined, "2"), step("z.in", "two", "3")] },
  );
  expect(project.verdicts("a")).toEqual({ "z#one": "new", "z#two": "new", a: "new" });
  expect(project.read(".basecheck/results/z#two.tst")).toBe("1\n2\n3\n");
});

test.each([
  ['[{ input: "scenarios/a.in", name: "x" }]', 0, ""],
  ['[{ input: "scenarios/a.in", timout: 1 }]', 2, '(for scenarios/a.in): cases[0]: unknown setting "timout"'],
  ['[{ input: "gone.in" }]', 2, 'the input "gone.in" does not exist'],
  ['Promise.reject(new Error("bad spec"))', 2, 'the cases function of suite "a" threw: bad spec'],
])("a function can give the cases: %s", (cases, code, message) => {
  const config = `export default { suites: [{ name: "a", engine: ${JSON.stringify(SHELL)}, cases: async () => ${cases} }] };`;
  const project = newProject({ "basecheck.config.mjs": config, "scenarios/a.in": "" });
  const stdout = code === 0 ? "a#x\n" : "";
  expect(project.run("list")).toEqual({ code, stdout, stderr: expect.stringContaining(message) });
});

test("set-up may build the engine; tear-down runs whatever happens, and its failure fails the run", () => {
  const settings = {
    engine: { command: ["./built"] },
    setup: [["cp", "source", "built"]],
    teardown: [
      ["rm", "built"],
      ["touch", "done"],
    ],
  };
  const project = suite({ "a.in": "", "a.base": "1\n", source: "#!/bin/sh\necho 1" }, settings);
  expect([project.run("run").code, project.exists("built"), project.exists("done")]).toEqual([
    0,
    false,
    true,
  ]);

  project.configure({ ...settings, teardown: [["false"]] });
  expect(project.report()).toMatchObject({
    code: 1,
    verdicts: { a: "pass" },
    faults: [expect.stringContaining("teardown")],
  });

  project.remove("source");
  project.remove("done");
  project.configure(settings);
  expect(project.report().byId.a).toMatchObject({
    verdict: "error",
    message: expect.stringContaining("the setup of suite"),
  });
  expect(project.exists("done")).toBe(true);
});
