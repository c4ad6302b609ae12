import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openNpy } from "../../harness/compare/arrays/readers/numpy/npy.ts";
import { readAll } from "../support/arrays.ts";
import { runIn } from "../support/in-process.ts";
import { newProject, REPOSITORY } from "../support/project.ts";

const EXAMPLE = join(REPOSITORY, "examples/poisson");

test.each([
  ["bump", 1],
  ["dipole", 2],
])("the baseline of %s is the closed form", (name, waves) => {
  const { values } = readAll(
    openNpy,
    readFileSync(join(EXAMPLE, `baselines/${name}.base.files/u.npy`)),
  ).array;
  const sine = (sixteenths) => Math.sin((Math.PI * sixteenths) / 16);
  const eigenvalue = 4 * 16 ** 2 * (sine(waves / 2) ** 2 + sine(1 / 2) ** 2);
  const exact = (at) => (sine(waves * (at % 17)) * sine(Math.floor(at / 17))) / eigenvalue;
  expect(values).toEqual(Array.from({ length: 17 ** 2 }, (_, at) => expect.closeTo(exact(at), 14)));
});

test("it passes with another iteration, and fails with a source in single precision", async () => {
  const project = newProject();
  cpSync(EXAMPLE, project.root, { recursive: true });
  const verdictsWith = async (right, wrong) => {
    project.write({ "poisson.mjs": project.read("poisson.mjs").replace(right, wrong) });
    return (await runIn(project)).cases.map(({ verdict }) => verdict);
  };
  expect(await verdictsWith("omega = 1.7", "omega = 1.5")).toEqual(["pass", "pass"]);
  expect(await verdictsWith("source(column * h, row * h)", "Math.fround($&)")).toEqual(["diff", "diff"]);
});
