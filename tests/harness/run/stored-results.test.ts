import { expect, test } from "vitest";
import { runAgainst } from "../../../harness/run/against.ts";
import { recheck } from "../../../harness/run/recheck.ts";
import { selectAll, suiteInProcess } from "../../support/in-process.ts";

const rechecked = async (project, names = []) =>
  (await recheck(await selectAll(project, { names }), {}, () => {}, [])).cases.map(({ verdict }) => verdict);

const CHAIN = {
  "a.in": "echo 1 > mesh; echo done",
  "b.in": "#@ dependsOn=a\necho done",
  "c.in": "#@ dependsOn=b\ncat mesh",
};

test("recheck follows a change through a chain of dependencies, run since or not", async () => {
  const project = suiteInProcess(CHAIN);
  await project.update();
  project.put({ "a.in": "#@ rel=1e-3\necho 1 > mesh; echo done" });
  await project.run(["a"]);
  expect(await rechecked(project)).toEqual(["pass", "pass", "pass"]);
  project.put({ "a.in": "echo 2 > mesh; echo done" });
  expect(await rechecked(project, ["c"])).toEqual(["notrun"]);
  await project.run(["b"]);
  expect(await rechecked(project)).toEqual(["pass", "pass", "notrun"]);
});

test.each([
  ["changes", { "a.in": "#@ group=g\necho 2 > mesh; echo done" }],
  ["leaves", { "a.in": "echo 1 > mesh; echo done" }],
  ["is skipped", { "a.in": "#@ group=g skip\necho 1 > mesh; echo done" }],
])("recheck does not pass a case when an earlier one of its group %s", async (_, change) => {
  const project = suiteInProcess({
    "a.in": "#@ group=g\necho 1 > mesh; echo done",
    "b.in": "#@ group=g\ncat mesh",
  });
  await project.update();
  project.put(change);
  expect(await rechecked(project, ["b"])).toEqual(["notrun"]);
});

test("only a run against the baselines closes a failure against them", async () => {
  const project = suiteInProcess({
    "a.in": "echo 2",
    "a.base": "1\n",
    "b.in": "echo $V",
    "b.base": "\n",
    other: '#!/bin/sh\nV=1 exec sh "$1"',
  });
  const against = async (program) => runAgainst(await selectAll(project), program, {}, () => {}, []);
  const failed = async () => (await selectAll(project, { rerunFailed: true })).cases.map(({ id }) => id);
  await project.run();
  await against(project.path("other"));
  expect(await failed()).toEqual(["a", "b"]);
  expect((await against("sh")).exitCode).toBe(0);
  expect(await failed()).toEqual(["a"]);
  project.put({ "a.in": "echo 1" });
  await project.run();
  await expect(failed()).rejects.toThrow("no case failed");
});
