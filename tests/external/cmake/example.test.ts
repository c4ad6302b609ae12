import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runIn } from "../../support/in-process.ts";
import { newProject, REPOSITORY } from "../../support/project.ts";
import { buildWith, ctestIn } from "./cmake.ts";

const EXAMPLE = join(REPOSITORY, "examples/cmake");

test.each([
  ["trapezoid", (h) => h / 2 / Math.tanh(h / 2)],
  ["simpson", (h) => ((h / 6) * (2 + Math.cosh(h / 2))) / Math.sinh(h / 2)],
])("the baseline of %s is its closed form", (name, factor) => {
  const rows = readFileSync(join(EXAMPLE, `baselines/${name}.base`), "utf8")
    .trim()
    .split("\n");
  expect(rows).toHaveLength(2);
  for (const [, panels, area] of rows.map((row) => row.split(" ")))
    expect(Number(area)).toBeCloseTo(Math.expm1(1) * factor(1 / Number(panels)), 14);
});

test("the example passes both ways, and both ways find a planted fault", { timeout: 400_000 }, async () => {
  const project = newProject();
  cpSync(EXAMPLE, project.root, { recursive: true, filter: (path) => !/(build|\.basecheck)$/.test(path) });
  const build = () => buildWith(project, [`-DBASECHECK_MODULES=${join(REPOSITORY, "cmake")}`]);
  const idsOf = ({ cases }, wanted) => cases.filter(({ verdict }) => verdict === wanted).map(({ id }) => id);
  build();
  const good = await runIn(project);
  expect(good.counts).toMatchObject({ pass: 7, skip: 1 });
  expect(good.exitCode).toBe(0);
  const units = { simpson_test: "Passed", trapezoid_test: "Passed", order_test: "Passed", usage: "Passed" };
  expect(ctestIn(project).verdicts).toEqual({
    ...units,
    simpson: "Passed",
    trapezoid: "Passed",
    gauss: "Skipped",
  });

  project.write({ "quadrature.hpp": project.read("quadrature.hpp").replace("/ 3;", "/ 3.0000001;") });
  build();
  const bad = await runIn(project);
  expect(idsOf(bad, "diff")).toEqual(["simpson"]);
  expect(idsOf(bad, "fail")).toEqual([
    "tests/simpson_test#Simpson's rule is exact/for a square",
    "tests/simpson_test#Simpson's rule is exact/for a cube",
  ]);
  expect(ctestIn(project).verdicts).toMatchObject({
    simpson: "Failed",
    simpson_test: "Failed",
    trapezoid: "Passed",
  });
});
