import { expect, test } from "vitest";
import { suite } from "../../support/suite.ts";
import { DAKOTA_ENV } from "../engine/dakota.ts";

const study = (method, start = "-1.2 1.0") => `#@ outputs=stdout,table.dat
environment tabular_data tabular_data_file 'table.dat'
method ${method}
variables continuous_design 2 descriptors 'x1' 'x2' initial_point ${start} lower_bounds -2 -2 upper_bounds 2 2
interface direct analysis_drivers 'rosenbrock'
responses objective_functions 1 analytic_gradients no_hessians
`;

test("real Dakota serves as a plain command engine", () => {
  const project = suite(
    {
      "grid.in": study("multidim_parameter_study\n  partitions 2 2 #s0\n# partitions 4 1 #s1"),
      "newton.in": study("optpp_q_newton"),
      "sampling.in": `#@ matrix n=10,20\n${study("sampling samples {n} seed 7")}`,
    },
    {
      engine: { command: ["dakota", "-no_input_echo", "-i", "{input}"] },
      env: DAKOTA_ENV,
      filters: [{ keep: "^<<<<< Function evaluation summary", to: "^<<<<< Iterator", output: "stdout" }],
    },
  );
  expect(project.run("run", "--update").code).toBe(0);
  // 100 (y - x^2)^2 + (1 - x)^2 at (-2, -2).
  expect(project.read("baselines/grid.base")).toMatch(/\s-2 +-2 +3609\b/);
  expect(project.run("run").code).toBe(0);

  project.put({
    "newton.in": study("optpp_q_newton", "-1.2001 1.0"),
    "grid.in": study("no_such_method #s0"),
  });
  const { verdicts, byId } = project.report("grid", "newton");
  expect(verdicts).toEqual({ "grid#s0": "error", newton: "diff" });
  // Dakota follows its complaint with a list of methods, which fills the tail.
  expect(project.read(byId["grid#s0"].tail.file)).toContain("no_such_method");
});
