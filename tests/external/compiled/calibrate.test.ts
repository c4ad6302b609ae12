import { expect, test } from "vitest";
import { FLAGS, heat } from "./heat.ts";

test("calibrated on three builds, the suite passes each of them and fails an error of 1e-4", () => {
  const project = heat();
  // Nothing is given: no tolerance, no rule, and no mask for the timings.
  const config = JSON.parse(project.read("basecheck.config.json"));
  const suites = config.suites.map(({ filters, ...suite }) => ({ ...suite, tolerance: { rel: 0 } }));
  project.write({ "basecheck.config.json": { suites } });
  project.edit("scenarios/plate/cooling.nml", /!@ rule.*\n/, "");
  const folders = ["build", "O2", "fast"];
  for (const [at, flags] of FLAGS.entries()) project.build(flags, folders[at]);
  expect(project.run("run", "--update").code).toBe(0);

  const use = (folder) => {
    const moved = JSON.stringify({ suites }).replaceAll("./build/", `./${folder}/`);
    project.write({ "basecheck.config.json": moved });
    return project.report();
  };
  const calibration = project.run("calibrate", "--build", "O2", "--build", "fast", "--write");
  expect(calibration.code, calibration.stdout).toBe(0);

  const digits = folders.map((folder) => {
    expect(use(folder).idsOf("pass"), folder).toHaveLength(8);
    return project
      .read(".basecheck/results/plate/cooling.tst")
      .match(/^0\..*/gm)
      .join();
  });
  expect(new Set(digits).size).toBe(3);
  // The tolerances hide a change of 1e-10 in no value but the balance, which is zero but for rounding.
  const { findings } = JSON.parse(project.run("audit", "--json", "--by", "1e-10").stdout);
  const blamed = findings.filter(({ blame }) => !/elapsed|balance/.test(blame));
  expect(new Set(blamed.map(({ blame }) => blame))).toEqual(new Set(["the few digits that are printed"]));
  // Printed short are 4 times in each of 7 cases, 10 places along the rod, and 2 figures of an error message.
  expect(blamed.reduce((sum, { count }) => sum + count, 0)).toBe(4 * 7 + 10 + 2);

  project.edit("rod.c", "ratio = diffusivity", "ratio = (1 + 1e-4) * diffusivity");
  project.edit("plate.f90", "ratio = diffusivity", "ratio = (1 + 1d-4)*diffusivity");
  project.build("-O2", "wrong");
  const { idsOf } = use("wrong");
  expect([idsOf("diff").length, idsOf("pass")]).toEqual([7, ["rod/stability#s1"]]);
  // Nor does calibrating again make room for the error.
  expect(project.run("calibrate", "--write").code).toBe(1);
  expect(project.report().idsOf("diff")).toHaveLength(7);
});
