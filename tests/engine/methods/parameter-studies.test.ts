import { describe, expect, test } from "vitest";
import { TEST_FUNCTIONS } from "../../../engine/interfaces/direct/test-functions.ts";
import { newProject } from "../../support/project.ts";
import { refusal, study } from "../support.ts";

const pointsOf = async (blocks, options) => [...(await study(blocks, options)).result.points];

test("a centered study starts at the centre, then steps one variable at a time", async () => {
  const method = "centered_parameter_study step_vector 1 10 steps_per_variable 2 1";
  expect(await pointsOf({ method })).toEqual([0, 0, -2, 0, -1, 0, 1, 0, 2, 0, 0, -10, 0, 10]);
});

test("a grid ends exactly on its bounds", async () => {
  const variables = "continuous_design 1 lower_bounds 0.1 upper_bounds 0.3";
  const points = await pointsOf({ method: "multidim_parameter_study partitions 49", variables });
  expect([points.length, points[0], points.at(-1)]).toEqual([50, 0.1, 0.3]);
});

test("the best point meets linear constraints, and is never one with a NaN", async () => {
  const { result } = await study(
    {
      method: "list_parameter_study list_of_points 0 1 2 3",
      variables: "continuous_design 1 linear_inequality_constraint_matrix 1 linear_inequality_upper_bounds 2",
      interface: "direct analysis_drivers 'f'",
    },
    { functions: { f: ([x]) => (x === 0 ? Number.NaN : -x) } },
  );
  expect(result.best).toEqual({
    variables: [2],
    responses: [-2],
    objective: -2,
    feasible: true,
    evaluation: 3,
  });
});

describe("imported points", () => {
  const method = (layout) => `list_parameter_study import_points_file 'p.dat' ${layout}`;
  test.each([
    ["freeform", "1.5 2\n\n3 4"],
    ["freeform", "\uFEFF1.5,2\r\n3,4\r\n"],
    ["freeform", "1,5;2\n3;4\n"],
    ["freeform", Buffer.from("\uFEFF1.5\t2\r\n3\t4\r\n", "utf16le")],
    ["annotated", "%eval_id interface cdv_1 cdv_2 obj_fn\n1 NO_ID 1.5 2 9\n2 NO_ID 3 4 9\n"],
    ["custom_annotated header", '"cdv_2","cdv_1"\n2,1.5\n4,3\n'],
  ])("%s %j", async (layout, text) => {
    const cwd = newProject({ "p.dat": text }).root;
    expect(await pointsOf({ method: method(layout) }, { cwd })).toEqual([1.5, 2, 3, 4]);
  });

  test.each([
    ["freeform", "1 2\n3\n", "p.dat:2:1: expected 2 columns (2 for variables), but found 1"],
    ["freeform", "1 2\n3 4 5\n", "p.dat:2:1: expected 2 columns"],
    ["freeform", "1,,2\n", "p.dat:1:3: expected a finite number"],
    ["freeform", "", '"p.dat" has no points'],
    ["custom_annotated header", "1 2\n3 4\n", "p.dat:1:1: expected a header line"],
  ])("%s %j is refused", (layout, text, fault) => {
    expect(refusal({ method: method(layout) }, { cwd: newProject({ "p.dat": text }).root })).toContain(fault);
  });
});

describe("gradients", () => {
  const CASES = [
    ["rosenbrock", [0.3, 0.8], 1],
    ["rosenbrock", [0.3, 0.8], 2],
    ["text_book", [0.3, 0.8, 2], 3],
    ["cyl_head", [1.8, 1], 4],
    ["cantilever", [2, 3, 4e4, 29e6, 500, 1000], 3],
    ["cantilever", [4e4, 29e6, 500, 1000], 2],
    ["genz", [0.3, 0.8], 1],
    ["genz", [0.3, 0.8], 1, "analysis_components 'cp2'"],
    ["quasi_sine_fcn", [0.3, 0.8], 1],
    ["sobol_ishigami", [0.3, 0.8, 0.1], 1],
  ];
  test("every built-in function is covered", () => {
    expect([...new Set(CASES.map(([name]) => name))]).toEqual(Object.keys(TEST_FUNCTIONS));
  });

  test.each<[string, number[], number, string?]>(CASES)(
    "of %s at %j agree with central differences",
    async (name, point, count, more = "") => {
      const gradients = async (kind) => {
        const { result } = await study({
          method: `list_parameter_study list_of_points ${point.join(" ")}`,
          variables: `continuous_design ${point.length}`,
          interface: `direct analysis_drivers '${name}' ${more}`,
          responses: `response_functions ${count} ${kind}`,
        });
        return [...result.gradients].map((slope, i) => slope * point[i % point.length]);
      };
      const estimates = await gradients("numerical_gradients central fd_step_size 1e-6");
      expect(await gradients("analytic_gradients")).toEqual(
        estimates.map((value) => expect.closeTo(value, 6)),
      );
    },
  );

  test.each([
    ["0 upper_bounds 5", 2],
    ["1 upper_bounds 5", 2],
    ["0 upper_bounds 1", 2],
    ["1 upper_bounds 1.0001", 2],
    ["1 upper_bounds 1", 0],
  ])("of a parabola are exact by central differences within bounds %s", async (bounds, slope) => {
    const [lower, , upper] = bounds.split(" ").map(Number);
    const f = ([x]) => (x >= lower && x <= upper ? x * x : Number.NaN);
    const { result } = await study(
      {
        method: "list_parameter_study list_of_points 1",
        variables: `continuous_design 1 lower_bounds ${bounds}`,
        interface: "direct analysis_drivers 'f'",
        responses: "response_functions 1 numerical_gradients central",
      },
      { functions: { f } },
    );
    expect(result.gradients[0]).toBeCloseTo(slope, 9);
  });

  test("a step that rounding swallows fails the study", async () => {
    const blocks = {
      method: "list_parameter_study list_of_points 1 1",
      responses: "response_functions 1 numerical_gradients fd_step_size 1e-20",
    };
    await expect(study(blocks)).rejects.toThrow('does not change "cdv_1"');
  });

  test("follow the labels when the variables are in another order", async () => {
    const { result } = await study({
      method: "list_parameter_study list_of_points 1 -1.2",
      variables: "continuous_design 2 descriptors 'x2' 'x1'",
      interface: "direct analysis_drivers 'rosenbrock'",
      responses: "response_functions 1 analytic_gradients",
    });
    expect([...result.values, ...result.gradients]).toEqual(
      [24.2, -88, -215.6].map((value) => expect.closeTo(value, 10)),
    );
  });
});
