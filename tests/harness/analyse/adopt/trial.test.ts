import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Trial } from "../../../../harness/analyse/adopt/trial.ts";
import { newProject } from "../../../support/project.ts";

test("the copy of a project grows as cases need more, and follows no link in a circle", () => {
  const { root } = newProject({ "suite/a/x.in": "", "suite/b/y.in": "", "data/one": "", "data/two": "" });
  symlinkSync("..", join(root, "suite/up"));
  symlinkSync("../b", join(root, "suite/a/next"));
  symlinkSync("../a", join(root, "suite/b/next"));
  const trial = new Trial(join(root, "suite"), newProject({}).root, {});
  trial.moveToCopy(["../data/one"]);
  trial.moveToCopy(["../data"]);
  const namesIn = (path) => readdirSync(join(trial.root, path)).sort();
  expect(trial.root).not.toBe(trial.folder);
  expect([".", "a", "a/next", "../data"].map(namesIn)).toEqual([
    ["a", "b"],
    ["next", "x.in"],
    ["y.in"],
    ["one", "two"],
  ]);
});
