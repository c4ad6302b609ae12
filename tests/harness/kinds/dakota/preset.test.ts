import { expect, test } from "vitest";
import { best, dakotaFolder, FAKE_DAKOTA, succeeded } from "./folder.ts";

const CONFIG = "basecheck.config.json";
const verdicts = ({ stdout }) => JSON.parse(stdout).cases.map(({ id, verdict }) => `${id} ${verdict}`);

test("run and accept work on Dakota's files, and what is not accepted keeps its bytes", () => {
  const kept = `Test Number 0 succeeded\r\n${best("1.00001e+00")}`;
  const project = dakotaFolder({
    [CONFIG]: { preset: "dakota" },
    "dakota_a.in": "#@ s*: Label=FastTest\nbest 1.0e+00 #s0,#s1,#s2,#s3,#s4\n",
    "dakota_a.base": `${kept}Test Number 1 skipped\nTest Number 2 failed with exit code 1\nTest Number 4 succeeded\n${best(9)}`,
  });
  const run = project.run("run", "--tag", "FastTest", "--reporter", "json");
  expect(verdicts(run)).toEqual(
    ["pass", "new", "diff", "new", "diff"].map((word, n) => `dakota_a#s${n} ${word}`),
  );
  expect(JSON.parse(run.stdout).warnings).toEqual([]);
  expect(project.run("accept").code).toBe(0);
  const fresh = [1, 2, 3, 4].map((n) => `Test Number ${n} succeeded\n${best("1.0e+00")}`);
  expect(project.read("dakota_a.base")).toBe(kept + fresh.join(""));
  expect([project.run("run").code, project.dakota().code]).toEqual([0, 0]);
});

test("accept takes the results of the dakota command", () => {
  const project = dakotaFolder({ [CONFIG]: { preset: "dakota" }, "dakota_a.in": "best 1\n" });
  expect([project.dakota().code, project.run("accept").code]).toEqual([93, 0]);
  expect(project.read("dakota_a.base")).toBe(succeeded(best(1)));
});

test("a suite can move the folders, name the program and change settings; the parallel tests are another", () => {
  const common = { root: "test", engine: { command: ["./build/dakota"] } };
  const project = dakotaFolder({
    [CONFIG]: {
      suites: [
        {
          name: "serial",
          preset: "dakota",
          ...common,
          overrides: [{ match: "dakota_a", tolerance: { rel: 0.1 } }],
        },
        { name: "parallel", preset: "dakota-parallel", ...common, prefix: "mpi/" },
      ],
    },
    "build/dakota": '#!/bin/sh\necho "Mutual information = 1.05e+00"\n',
    "bin/mpirun": '#!/bin/sh\nshift 2; exec "$@"\n',
    "test/dakota_a.in": "#s0 #p0\n",
    "test/dakota_a.base": succeeded("Mutual information = 1.0e+00\n"),
    "test/dakota_a.pbase": succeeded("Mutual information = 1.0e+00\n"),
  });
  expect(verdicts(project.run("run", "--update", "--reporter", "json"))).toEqual([
    "dakota_a#s0 pass",
    "mpi/dakota_a#p0 diff",
  ]);
  expect(project.read("test/dakota_a.pbase")).toBe(succeeded("Mutual information = 1.05e+00\n"));
});

test("--against runs the other build", () => {
  const project = dakotaFolder({
    [CONFIG]: { preset: "dakota" },
    "dakota_a.in": "best 1$VALUE\n",
    "old/dakota": FAKE_DAKOTA.replace("\n", "\nVALUE=2\n"),
  });
  expect(verdicts(project.run("run", "--against", "old/dakota", "--reporter", "json"))).toEqual([
    "dakota_a#s0 diff",
  ]);
  expect(project.run("run", "--against", "bin/dakota").code).toBe(0);
});

test("prune touches only the baselines that the preset owns", () => {
  const others = ["dakota_gone.pbase", "tools/x.base", "notes.base"];
  const project = dakotaFolder({
    [CONFIG]: { preset: "dakota" },
    "dakota_a.in": "best 1\n",
    "dakota_a.base": succeeded(best(1), best(2)),
    ...Object.fromEntries(["dakota_gone.base", ...others].map((name) => [name, succeeded(best(1))])),
  });
  expect([project.run("run").code, project.run("prune", "--yes").code, project.run("run").code]).toEqual([
    1, 0, 0,
  ]);
  expect(project.read("dakota_a.base")).toBe(succeeded(best(1)));
  expect(["dakota_gone.base", ...others].filter(project.exists)).toEqual(others);
});

test.each([
  [{ preset: "dakote" }, 'preset: expected "dakota" or "dakota-parallel"'],
  [{ suites: [{ name: "a", preset: "dakota", engine: "study" }] }, "this preset needs an engine such as"],
  [{ suites: [{ name: "a", preset: "dakota", outputs: ["x"] }] }, 'the test files settle "outputs"'],
])("%j is refused", (config, message) => {
  expect(dakotaFolder({ [CONFIG]: config }).run("list")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
