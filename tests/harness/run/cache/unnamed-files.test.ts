import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { suiteInProcess } from "../../../support/in-process.ts";

const engine = (...command) => ({ engine: { command, files: [] } });
const isCached = async (project) => (await project.run([], { cache: true })).cases[0].cached === true;

test.each([
  ["{project}/mesh", "mesh.node"],
  ["--in={project}/mesh", "mesh_2.dat"],
  ["{project}/frame%02d.dat", "frame01.dat"],
  ["{project}/genome.fa", "genome.fa.fai"],
  ["{project}/solver.mjs", "lib/deep.cjs"],
  ["{project}/solver", "lib/deep.cjs"],
  ["{project}/link", "lib/deep.cjs"],
  ["{project}/solver.mjs", "lib/addon.node"],
])("with the argument %s, a change of %s is a miss", async (word, file) => {
  const files = {
    "a.in": "",
    "genome.fa": "",
    "solver.mjs": 'import "./lib/near.cjs"',
    "lib/near.cjs": 'require("./deep.cjs"); require("./addon.node")',
    "lib/deep.cjs": "",
    "lib/addon.node": "",
  };
  const project = suiteInProcess({ ...files, [file]: "1" }, engine("true", word), { link: "solver.mjs" });
  await isCached(project);
  project.write({ unrelated: "" });
  expect(await isCached(project)).toBe(true);
  project.write({ [file]: "2" });
  expect(await isCached(project)).toBe(false);
});

test("a script whose imports cannot be told is not cached", async () => {
  const files = { "a.in": "", "solver.mjs": 'import "./gone.mjs"' };
  const { warnings } = await suiteInProcess(files, engine("true", "{project}/solver.mjs")).run([], {
    cache: true,
  });
  expect(warnings).toEqual([expect.stringContaining("imports cannot be told")]);
});

test.each(["scenarios/helper", "tool"])("a change of the permissions of %s is a miss", async (file) => {
  const files = { "a.in": "#@ files=helper\n", "scenarios/helper": "#!/bin/sh", tool: "#!/bin/sh" };
  const project = suiteInProcess(files, engine("true", "{project}/tool"));
  await isCached(project);
  expect(await isCached(project)).toBe(true);
  chmodSync(project.path(file), 0o644);
  expect(await isCached(project)).toBe(false);
});
