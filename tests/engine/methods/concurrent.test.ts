import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { newProject } from "../../support/project.ts";
import { inputOf, refusal, study } from "../support.ts";

const variables = "continuous_design 1 lower_bounds -2 upper_bounds 2";
const OWN = "direct analysis_drivers 'f'";

test("multi_start finds each well, and reports the deepest", async () => {
  const { result } = await study(
    {
      method: "multi_start method_name 'sqp' starting_points 0.9 -0.9",
      variables,
      interface: OWN,
      responses: "objective_functions 1 numerical_gradients fd_step_size 1e-6",
    },
    // Its derivative is (x + 1)(x - 1)(x - 0.3).
    { functions: { f: ([x]) => x ** 4 / 4 - 0.1 * x ** 3 - (x * x) / 2 + 0.3 * x } },
  );
  expect(result.sets.map(({ best }) => best.variables[0])).toEqual([
    expect.closeTo(1, 5),
    expect.closeTo(-1, 5),
  ]);
  expect(result.best).toBe(result.sets[1].best);
});

test("pareto_set weighs two parabolas, with listed and random weights", async () => {
  const { result } = await study(
    {
      method: "pareto_set method_name 'sqp' weight_sets 1 3 random_weight_sets 4 seed 2",
      variables,
      interface: OWN,
      responses: "objective_functions 2 numerical_gradients central",
    },
    { functions: { f: ([x]) => [x * x, (x - 1) ** 2] } },
  );
  expect(result.sets).toHaveLength(5);
  for (const {
    given: [a, b],
    best,
  } of result.sets)
    expect(best.variables[0]).toBeCloseTo(b / (a + b), 8);
  for (const {
    given: [a, b],
  } of result.sets.slice(1))
    expect(a + b).toBeCloseTo(1, 14);
});

test("an unseeded study prints the seed that repeats it", async () => {
  const run = (seed) =>
    study({ method: `multi_start method_name 'mesh_adaptive_search' random_starts 2 ${seed}`, variables });
  const first = await run("");
  expect(await run(`seed ${/Seed: (\d+)/.exec(first.printed)[1]}`)).toEqual(first);
});

test("iterator_servers runs sub-studies at once, and changes no output", async () => {
  const run = async (servers) => {
    const project = newProject();
    let [running, most] = [0, 0];
    const f = async ([x]) => {
      most = Math.max(most, ++running);
      // Later starts finish sooner.
      for (let turn = 0; turn < 10 * (2 - x); turn++) await setImmediate();
      running--;
      return (x - 0.5) ** 4;
    };
    const blocks = {
      method: `multi_start method_pointer 'local' starting_points -2 -1 -1 1 2 iterator_servers ${servers}`,
      variables,
      interface: OWN,
      responses: "objective_functions 1 numerical_gradients",
      environment: "tabular_data",
    };
    const results = await study(
      `${inputOf(blocks)}method id_method 'local' output verbose sqp max_iterations 4`,
      { cwd: project.root, functions: { f } },
    );
    return { most, output: { ...results, table: project.read("dakota_tabular.dat") } };
  };
  const [serial, parallel] = [await run(1), await run(3)];
  expect([serial.most, parallel.most]).toEqual([1, 3]);
  expect(serial.output.printed).toContain("Set 1 stopped: max_iterations was reached");
  expect(parallel.output).toEqual(serial.output);
});

test("a sub-study that fails ends the study, and no further one starts", async () => {
  const seen = [];
  const f = async ([x]) => {
    seen.push(x);
    await setImmediate();
    if (x === -2) throw new Error("no mesh");
    return x * x;
  };
  const method =
    "multi_start method_name 'mesh_adaptive_search' starting_points -2 -1 1.234 iterator_servers 2";
  await expect(study({ method, variables, interface: OWN }, { functions: { f } })).rejects.toThrow(
    '"f" failed: no mesh',
  );
  for (let turn = 0; turn < 20; turn++) await setImmediate();
  expect(seen).toContain(-1);
  expect(seen).not.toContain(1.234);
  expect(seen.length).toBeLessThan(8);
});

test.each([
  ["multi_start method_name 'mesh_adaptive_search'", 'needs "starting_points" or "random_starts"'],
  ["multi_start method_name 'mesh_adaptive_search' random_starts 2", 'random starts need "lower_bounds"'],
  ["multi_start method_name 'npsol_spq' starting_points 1 1", 'did you mean "npsol_sqp"?'],
  [
    "multi_start method_name 'list_parameter_study' starting_points 1 1",
    '"list_parameter_study" needs "list_of_points"',
  ],
  ["pareto_set method_name 'mesh_adaptive_search' random_weight_sets 1e9", "has 1,000,000,000 points"],
  ["id_method 'a' multi_start method_pointer 'a' starting_points 1 1", 'cycle of methods: "a" -> "a"'],
])("refuses %s", (method, fault) => {
  expect(refusal({ method })).toContain(fault);
});

test("refuses a start outside the bounds", () => {
  const method = "multi_start method_name 'mesh_adaptive_search' starting_points 1 3";
  expect(refusal({ method, variables })).toBe(
    'input:1:73: the start 3 is outside the bounds of "cdv_1", -2 to 2',
  );
});
