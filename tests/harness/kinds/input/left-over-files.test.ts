import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { suiteInProcess } from "../../../support/in-process.ts";

const IN_PLACE = { workdir: "scenario", outputs: ["o.txt"] };
const verdictOf = async (project) => (await project.run()).cases[0].verdict;

test.each([
  ["echo 1 > real.txt; ln -sf real.txt o.txt", "pass"],
  ["ln -sf real.txt o.txt", "fail"],
])("a link is an output when its target was written, in every run: %s", async (script, verdict) => {
  const project = suiteInProcess({ "a.in": script, "a.base": "1\n", "scenarios/real.txt": "1\n" }, IN_PLACE);
  // File times are coarse.
  await sleep(30);
  expect([await verdictOf(project), await verdictOf(project)]).toEqual([verdict, verdict]);
});

test("a step cannot convert the old copy of a file that is in mustExist", async () => {
  const settings = { ...IN_PLACE, after: [["cp", "raw.dat", "o.txt"]], mustExist: ["raw.dat"] };
  const project = suiteInProcess({ "a.in": "echo 1 > raw.dat", "a.base": "1\n" }, settings);
  expect(await verdictOf(project)).toBe("pass");
  project.put({ "a.in": "true" });
  expect(await verdictOf(project)).toBe("error");
});
