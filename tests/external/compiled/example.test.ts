import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseParts } from "../../../harness/store/baselines/parts.ts";
import { EXAMPLE, FLAGS, heat } from "./heat.ts";

const { PI, sin, tan, exp } = Math;

function rowsOf(file, name, output = "stdout") {
  const bytes = readFileSync(join(EXAMPLE, "baselines", file));
  const isWanted = (part) => part.case === name && part.output === output;
  const text = String(name === undefined ? bytes : parseParts(bytes, file).find(isWanted).bytes);
  return text.match(/^\d.*/gm).map((line) => line.split(/[ ,]+/).map(Number));
}

// A sine is an eigenvector of the second difference, so each step multiplies it by one known factor.
function amplitude({ cells, steps, diffusivity, duration, theta, dimensions }, time) {
  const dt = duration / steps;
  const decay = dimensions * 4 * diffusivity * dt * cells ** 2 * sin(PI / (2 * cells)) ** 2;
  return ((1 - (1 - theta) * decay) / (1 + theta * decay)) ** Math.round(time / dt);
}

describe("the baselines agree with the closed-form solution", () => {
  const rod = { diffusivity: 0.7, duration: 0.2, theta: 0, dimensions: 1 };
  const cooling = { ...rod, cells: 10, steps: 120 };
  const schemes = Object.entries({ implicit: 1, "crank-nicolson": 0.5 }).flatMap(([scheme, theta]) =>
    [16, 64].map((cells) => [
      "rod/schemes.base",
      `scheme=${scheme},cells=${cells}`,
      { ...rod, cells, steps: 400, theta },
    ]),
  );

  test.each([
    ["rod/cooling.base", "", cooling],
    ["rod/stability.base", "s0", { ...rod, cells: 20, steps: 84, diffusivity: 1, duration: 0.1 }],
    ["plate/cooling.base", undefined, { ...rod, cells: 20, steps: 200, duration: 0.1, dimensions: 2 }],
    ...schemes,
  ])("%s %s", (file, name, problem) => {
    const { cells, diffusivity, dimensions } = problem;
    const rows = rowsOf(file, name);
    expect(rows).toHaveLength(4);
    for (const [time, peak, total] of rows) {
      const exact = amplitude(problem, time);
      expect(peak / exact).toBeCloseTo(1, 11);
      expect(total / exact / (1 / tan(PI / (2 * cells)) / cells) ** dimensions).toBeCloseTo(1, 11);
      // The heat equation's own solution, within the schemes' truncation error.
      expect(peak / exp(-dimensions * diffusivity * PI ** 2 * time)).toBeCloseTo(1, 1.8);
    }
  });

  test("the profile", () => {
    const rows = rowsOf("rod/cooling.base", "", "profile.csv");
    expect(rows).toHaveLength(11);
    for (const [x, u] of rows) expect(u).toBeCloseTo(amplitude(cooling, 0.2) * sin(PI * x), 13);
  });
});

test("other optimisation flags change the digits, and pass", () => {
  const project = heat();
  const digits = FLAGS.map((flags) => {
    project.build(flags);
    const { code, cases, idsOf } = project.report();
    expect({ code, passed: idsOf("pass").length }, flags).toEqual({ code: 0, passed: 8 });
    return cases.flatMap(({ outputs }) => outputs.map(({ tst }) => tst.hash)).join();
  });
  expect(new Set(digits).size).toBe(FLAGS.length);
});

test("a variable in single precision fails, in C and in Fortran", () => {
  const project = heat();
  project.edit("rod.c", "double ratio =", "float ratio =");
  project.edit("plate.f90", "ratio = diffusivity", "ratio = real(diffusivity)");
  project.build("-O2");
  const { code, idsOf } = project.report();
  expect(code).toBe(1);
  expect(idsOf("diff")).toHaveLength(7);
  // This one stops before it computes anything.
  expect(idsOf("pass")).toEqual(["rod/stability#s1"]);
});
