import h5 from "h5wasm/node";
import { expect, test } from "vitest";
import { Format } from "../../../engine/output/format.ts";
import { progressLine } from "../../../engine/output/progress.ts";
import { LineFilter } from "../../../harness/judge/extract/line-filter.ts";
import { EXTRACTION } from "../../../harness/kinds/dakota/extraction.ts";
import { newProject } from "../../support/project.ts";
import { study } from "../support.ts";

// The expected texts are those of C's printf.
test.each([
  [0, "0.0000000000e+00", "0"],
  [-1234.5, "-1.2345000000e+03", "-1234.5"],
  [1e9, "1.0000000000e+09", "1000000000"],
  [9999999999.6, "9.9999999996e+09", "1e+10"],
  [0.0001, "1.0000000000e-04", "0.0001"],
  [2 ** -15, "3.0517578125e-05", "3.051757812e-05"],
  [2 ** -16, "1.5258789062e-05", "1.525878906e-05"],
  [1e-300, "1.0000000000e-300", "1e-300"],
  [-Infinity, "-inf", "-inf"],
  [Number.NaN, "nan", "nan"],
])("%d is printed as C prints it", (value, scientific, general) => {
  expect([new Format().scientific(value), new Format().general(value)]).toEqual([scientific, general]);
});

test("JSON keeps every digit, and what is not finite", async () => {
  const values = [1 / 3, 5e-324, Number.NaN, -Infinity];
  const project = newProject();
  await study(
    {
      environment: "results_output json",
      method: "list_parameter_study list_of_points 1:10000",
      interface: "direct analysis_drivers 'f'",
      responses: "response_functions 4",
    },
    { cwd: project.root, functions: { f: () => values } },
  );
  const { version, result } = JSON.parse(project.read("dakota_results.json"));
  expect(version).toBe(1);
  expect(result.values.map(Number)).toEqual(Array(5000).fill(values).flat());
});

async function hdf5Of(blocks) {
  const project = newProject();
  const { result } = await study({ environment: "results_output hdf5", ...blocks }, { cwd: project.root });
  await h5.ready;
  return { result, file: new h5.File(project.path("dakota_results.h5"), "r") };
}

test("HDF5 holds a Pareto set's weights and best results, with their labels", async () => {
  const { result, file } = await hdf5Of({
    method: "id_method 'front' pareto_set method_name 'sqp' weight_sets 1 0.5 1 8",
    responses: "objective_functions 2 analytic_gradients",
  });
  const dataset = (path) => file.get(`methods/front/results/execution:1/${path}`);
  expect(dataset("weights").to_array()).toEqual([
    [1, 0.5],
    [1, 8],
  ]);
  expect(dataset("best_parameters/continuous").to_array()).toEqual(
    result.sets.map(({ best }) => best.variables),
  );
  expect(dataset("best_responses").to_array()).toEqual(result.sets.map(({ best }) => best.responses));
  expect(file.get(dataset("best_responses").get_attached_scales(1)[0]).value).toEqual([
    "obj_fn_1",
    "obj_fn_2",
  ]);
  file.close();
});

test("HDF5 gives both dimensions of a square matrix their scale", async () => {
  const variables = "uniform_uncertain 2 lower_bounds 0 0 upper_bounds 1 1";
  const { file } = await hdf5Of({
    method: "sampling samples 9",
    variables,
    responses: "response_functions 1",
  });
  const matrix = file.get("methods/NO_METHOD_ID/results/execution:1/simple_correlations");
  expect([0, 1].map((dimension) => file.get(matrix.get_attached_scales(dimension)[0]).shape)).toEqual([
    [3],
    [3],
  ]);
  file.close();
});

test.each(["tabular_data tabular_data_file 'no/t'", "results_output results_output_file 'no/r' hdf5"])(
  "%s fails before any evaluation when it cannot be written",
  async (environment) => {
    let evaluated = false;
    const run = study({ environment }, { cwd: newProject().root, onProgress: () => (evaluated = true) });
    await expect(run).rejects.toThrow(/cannot write "no\/.*": no such file or directory/);
    expect(evaluated).toBe(false);
  },
);

test("progress shows only after a second, at most ten times a second, and is erased", () => {
  const written = [];
  let time = 0;
  const line = progressLine(
    (text) => written.push(text.replace("\r\u001B[K", "|")),
    () => time,
  );
  for (time of [500, 1000, 1050, 2000]) line.update(time / 100, 20);
  line.clear();
  line.clear();
  expect(written).toEqual(["|10 of 20 evaluations, 1 s", "|20 evaluations, 2 s", "|"]);
});

test.each([
  ["sqp", "objective_functions 1 nonlinear_inequality_constraints 2"],
  ["multi_start method_name 'sqp' starting_points 1 1 2 2", "objective_functions 1"],
  ["pareto_set method_name 'sqp' weight_sets 1 0.5 1 8", "objective_functions 2"],
])("the dakota preset extracts the whole summary of %s", async (method, responses) => {
  const { printed } = await study({ method, responses: `${responses} analytic_gradients` });
  const filter = new LineFilter(EXTRACTION);
  const kept = printed.split("\n").flatMap((line) => filter.next(line) ?? []);
  expect(kept.join("\n")).toBe(/<<<<< Function.*?(?=\n\n)/s.exec(printed)[0]);
});
