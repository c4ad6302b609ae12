import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { best, dakotaFolder, succeeded } from "./folder.ts";

test("--baseline-overwrite leaves a file that another test reads through a link", () => {
  const old = succeeded(best(1));
  const project = dakotaFolder({
    "dakota_a.in": "best 2\n",
    "dakota_b.in": "best 1\n",
    "dakota_a.base": old,
  });
  symlinkSync("dakota_a.base", project.path("dakota_b.base"));
  const { code, stderr } = project.dakota("--baseline-overwrite", "dakota_a.in");
  expect(stderr).toContain("dakota_a.base: it and dakota_b.base are one file");
  expect([code === 0, project.read("dakota_b.base")]).toEqual([false, old]);
});
