import { expect, test } from "vitest";
import { suite } from "../../support/suite.ts";

const rechecked = (project, ...args) => {
  const { cases } = JSON.parse(project.run("recheck", "--reporter", "json", ...args).stdout);
  return Object.fromEntries(cases.map(({ id, verdict }) => [id, verdict]));
};

test("recheck judges the stored outputs under new tolerances, filters and baselines, and runs nothing", () => {
  const script = 'echo x >> "$1/count"; pwd > f; echo 1.001; echo noise';
  const project = suite(
    { "a.in": `#@ outputs=stdout,f\n${script}`, "a.base": "1.0\n", "b.in": "kill -9 $$" },
    { args: ["{project}"] },
  );
  expect(project.run("recheck").code).toBe(2);
  project.run("run");
  expect(rechecked(project)).toEqual({ a: "diff", b: "crash" });
  project.put({ "a.in": `#@ outputs=stdout,f rel=0.01\n#@ filter drop=noise\n${script}` });
  expect(rechecked(project, "a")).toEqual({ a: "new" });
  expect(project.run("accept", "a").code).toBe(0);
  expect(project.read("baselines/a.base")).toContain("<workdir>");
  expect([project.run("recheck", "a").code, project.read("count")]).toEqual([0, "x\n"]);
});

test("recheck never passes a case whose input changed, or that never ran", () => {
  const project = suite({
    "a.in": "echo 1",
    "a.base": "1\n",
    "b.in": "echo 1",
    "b.base": "1\n",
    "c.in": "#@ skip",
  });
  project.run("run", "a");
  project.put({ "a.in": "echo 2" });
  expect(rechecked(project)).toEqual({ a: "notrun", b: "notrun", c: "skip" });
});

test("recheck skips the dependants of a skipped case, until that is to run", () => {
  const project = suite({
    "a.in": "#@ skipExitCode=77\nexit 77",
    "b.in": "#@ dependsOn=a\necho 1",
    "c.in": "#@ skip",
    "d.in": "#@ dependsOn=c\necho 1",
  });
  project.run("run");
  expect(rechecked(project)).toEqual({ a: "skip", b: "skip", c: "skip", d: "skip" });
  project.put({ "c.in": "echo 1" });
  expect(rechecked(project)).toEqual({ a: "skip", b: "skip", c: "notrun", d: "notrun" });
});

test("--against holds two builds together, and neither reads nor writes a baseline", () => {
  const build = (version) => `#!/bin/sh\nV=${version} exec sh "$1"`;
  const project = suite(
    {
      solver: build(2),
      "old/solver": build(1),
      "same.in": "pwd; echo 1.0000000000$V",
      "same.base": "unrelated\n",
      "moved.in": "echo $V",
      "broken.in": "echo 1; test $V = 2",
      "gone.base": "1\n",
    },
    { engine: { command: ["./solver", "{input}"] } },
  );
  const { verdicts, byId, orphans } = project.report("--against", "old/solver");
  expect([verdicts, orphans]).toEqual([{ same: "pass", moved: "diff", broken: "error" }, []]);
  expect(byId.broken.message).toContain("the other build ended in fail");
  expect(project.run("accept", "moved").stderr).toContain("not held against the baselines");
  expect(project.run("run", "--against", "gone/solver")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("does not exist"),
  });
});
