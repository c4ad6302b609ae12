import { expect, test } from "vitest";
import { releasedFiles, releasedProject, STORED_VERDICTS } from "./support.ts";

function checkoutWithShards() {
  const project = releasedProject("results");
  project.remove(".basecheck");
  project.write(releasedFiles("shards", "shards"));
  return project;
}

test("merge joins the journals into results that can be accepted", () => {
  const project = checkoutWithShards();
  const { verdicts, code } = project.report({}, "merge", "shards/1", "shards/2");
  expect([verdicts, code]).toEqual([STORED_VERDICTS, 1]);
  expect(project.run("accept", "moved", "code", "log", "fresh", "rejected").code).toBe(0);
  expect(project.report({ VALUE: "1.6" }, "run", "-E", "broken")).toMatchObject({
    code: 0,
    counts: { pass: 8 },
  });
});

test("merge notices a missing shard, an altered file and another baseline", () => {
  const project = checkoutWithShards();
  expect(project.run("merge", "shards/1").code).toBe(2);
  project.write({ "shards/1/moved#s0@stdout.tst": "energy 9.9\n", "baselines/same.base": "ran elsewhere\n" });
  const { verdicts } = project.report({}, "merge", "shards/1", "shards/2");
  expect(verdicts).toEqual({ ...STORED_VERDICTS, "moved#s0": "error", same: "error" });
});

test("a saved report balances the shards: the case that took two seconds gets one to itself", () => {
  const project = checkoutWithShards();
  const shards = ["1/2", "2/2"].map(
    (shard) => project.run("list", "--shard", shard, "--timings", "shards/timings.json").stdout,
  );
  expect(shards).toContain("same\n");
});
