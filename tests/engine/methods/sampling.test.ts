import { describe, expect, test } from "vitest";
import { checkStudy, runStudy } from "../../../engine/index.ts";
import { createDistribution } from "../../../engine/numerics/distributions/index.ts";
import { newProject } from "../../support/project.ts";

const cube = (count) => `uniform_uncertain ${count} lower_bounds ${count}*0 upper_bounds ${count}*1`;
const input = (method, variables = cube(2)) => `method sampling ${method}
  variables ${variables}
  interface direct analysis_drivers 'f'
  responses response_functions 1 no_gradients no_hessians`;
const sum = (x) => x.reduce((a, b) => a + b);

async function sample(method, variables, { f = sum, cwd } = {}) {
  let text = "";
  const { result } = await runStudy(input(method, variables), {
    cwd,
    functions: { f },
    write: (more) => (text += more),
  });
  const width = result.points.length / result.count;
  const rows = Array.from({ length: result.count }, (_, i) => [
    ...result.points.subarray(i * width, (i + 1) * width),
  ]);
  return { ...result, rows, text, ...result.statistics[0], count: result.count };
}

test("a Latin hypercube has one sample in each equally likely stratum of every variable", async () => {
  const { rows } = await sample(
    "samples 50 seed 1",
    "normal_uncertain 1 means 1 std_deviations 2 gamma_uncertain 1 alphas 3 betas 2",
  );
  const specs = [
    { kind: "normal", mean: 1, deviation: 2 },
    { kind: "gamma", alpha: 3, beta: 2 },
  ];
  for (const [variable, spec] of specs.entries()) {
    expect(
      new Set(rows.map((row) => Math.floor(50 * createDistribution(spec).cdf(row[variable])))).size,
    ).toBe(50);
  }
});

test("the seed that an unseeded study prints repeats it", async () => {
  const [first, second] = [await sample("samples 5"), await sample("samples 5")];
  expect(first.rows).not.toEqual(second.rows);
  const [, seed] = /Seed \(system-generated\) = (\d+)/.exec(first.text);
  expect((await sample(`samples 5 seed ${seed}`)).rows).toEqual(first.rows);
});

test("about 95% of the confidence intervals hold the true mean and deviation", async () => {
  const hits = { mean: 0, deviation: 0 };
  for (let seed = 1; seed <= 400; seed++) {
    const { confidence } = await sample(
      `samples 8 sample_type random seed ${seed}`,
      "normal_uncertain 1 means 3 std_deviations 3",
    );
    for (const name of ["mean", "deviation"])
      if (confidence[name][0] < 3 && 3 < confidence[name][1]) hits[name]++;
  }
  // Three standard deviations of the count are 13.
  for (const count of Object.values(hits)) expect(Math.abs(count - 380)).toBeLessThan(13);
});

test.each([
  ["cumulative", 1],
  ["complementary", -1],
])("%s levels of a standard normal", async (sense, sign) => {
  const { levels } = await sample(
    `samples 4000 seed 1 distribution ${sense} response_levels 1 probability_levels 0.5 0.841344746 reliability_levels 2 gen_reliability_levels 1.5`,
    "normal_uncertain 1 means 0 std_deviations 1",
  );
  const exact = sign > 0 ? [0.8413, 0, 1, -2, -1.5] : [0.1587, -1, 0, 2, 1.5];
  expect(levels.map(({ result }) => result)).toEqual(exact.map((value) => expect.closeTo(value, 2)));
});

test("samples that are not finite are left out, with a warning", async () => {
  const { statistics, text, correlations } = await sample("samples 10 seed 1 response_levels 9", cube(1), {
    f: ([x]) => (x < 0.3 ? NaN : x),
  });
  expect(statistics[0]).toMatchObject({ count: 7, mean: expect.closeTo(0.65, 1), levels: [{ result: 1 }] });
  expect(correlations.linear.simple[0][1]).toBeCloseTo(1, 14);
  expect(text).toContain("response_fn_1 is not finite at 3 of 10 samples");
});

test("under a nested model, each outer point has its own draws unless the seed is fixed", async () => {
  const means = async (options, servers = "") => {
    const { result } = await runStudy(
      `environment top_method_pointer 'outer'
       method id_method 'outer' model_pointer 'nest' list_parameter_study list_of_points 0 1 2
       model id_model 'nest' nested variables_pointer 'outer' responses_pointer 'r' sub_method_pointer 'inner' ${servers}
         primary_variable_mapping 'd' primary_response_mapping 1 0
       variables id_variables 'outer' continuous_design 1
       method id_method 'inner' model_pointer 'single' sampling samples 5 seed 1 ${options}
       model id_model 'single' single variables_pointer 'inner'
       variables id_variables 'inner' continuous_design 1 descriptors 'd' ${cube(1)}
       interface direct analysis_drivers 'f'
       responses id_responses 'r' response_functions 1 no_gradients no_hessians`,
      { functions: { f: async ([, u]) => u } },
    );
    return [...result.values];
  };
  expect(new Set(await means("")).size).toBe(3);
  expect(await means("", "iterator_servers 3")).toEqual(await means(""));
  expect(await means("fixed_seed")).toEqual(Array(3).fill((await sample("samples 5 seed 1", cube(1))).mean));
});

describe("digital nets", () => {
  const net = (count, options, dimensions = 2, more) =>
    sample(
      `samples ${count} seed 3 sample_type low_discrepancy digital_net ${options}`,
      cube(dimensions),
      more,
    );
  const PLAIN = "no_scrambling no_digital_shift";
  const MATRICES = [
    [1, 2, 4, 8, 16],
    [1, 3, 5, 15, 17],
  ];
  const bits = [0, 1, 2, 3, 4];
  /** The definition: the matrix times the index's digits, modulo 2, gives the coordinate's digits. */
  const exactPoint = (index) =>
    MATRICES.map((columns) =>
      sum(
        bits.map(
          (row) => (sum(bits.map((k) => (columns[k] >> row) & (index >> k) & 1)) % 2) / 2 ** (row + 1),
        ),
      ),
    );
  const NATURAL = Array.from({ length: 32 }, (_, index) => exactPoint(index));
  const GRAY = NATURAL.map((_, index) => exactPoint(index ^ (index >> 1)));

  test.each([
    ["", GRAY],
    ["ordering natural", NATURAL],
    ["generating_matrices inline 1 2 4 8 16 1 3 5 15 17 m_max 5 t_max 5", GRAY],
    [
      "generating_matrices inline 16 8 4 2 1 16 24 20 30 17 m_max 5 t_max 5 integer_format most_significant_bit_first",
      GRAY,
    ],
  ])("the matrices define the points: %s", async (options, points) => {
    expect((await net(32, `${PLAIN} ${options}`)).rows).toEqual(points);
  });

  test.each([
    ["plain", "1 2 4 8 16\n1 3 5 15 17\n"],
    ["with comments, tabs and empty lines", "# C\n\n1\t2 4 8 16 # first\n 1 3 5 15 17\n\n1 1 1 1 1"],
    ["from a spreadsheet", '\uFEFF1,2,4,8,16\r\n"1";3;5;15;17.0\r\n'],
    ["in UTF-16", Buffer.from("\uFEFF1 2 4 8 16\r\n1 3 5 15 17", "utf16le")],
  ])("a file of matrices, %s", async (_, content) => {
    const cwd = newProject({ "C.txt": content }).root;
    expect(
      (await net(32, `${PLAIN} generating_matrices file 'C.txt' m_max 5 t_max 5`, 2, { cwd })).rows,
    ).toEqual(GRAY);
  });

  test("the command writes those points as tabular data", () => {
    const project = newProject({
      "C.txt": MATRICES.map((columns) => columns.join(" ")).join("\n"),
      "net.in": `environment tabular_data tabular_data_file = 'samples.dat' freeform
        method sampling samples 32 sample_type low_discrepancy digital_net
          generating_matrices file 'C.txt' m_max 5 t_max 5 ${PLAIN}
        variables ${cube(2)}
        interface analysis_drivers = 'genz' analysis_components = 'cp1' direct
        responses response_functions = 1 no_gradients no_hessians`,
    });
    expect(project.run("study", "net.in").code).toBe(0);
    const lines = project.read("samples.dat").trim().split("\n");
    expect(lines.map((line) => line.trim().split(/\s+/, 2).map(Number))).toEqual(GRAY);
  });

  test("integers of 64 bits keep the digits that a double holds", async () => {
    const matrices = `inline ${2n ** 63n + 2n ** 11n} ${2n ** 64n - 1n} m_max 2 t_max 64 integer_format most`;
    const { rows } = await net(4, `${PLAIN} ordering natural generating_matrices ${matrices}`, 1);
    expect(rows.flat()).toEqual([0, 0.5 + 2 ** -53, 1 - 2 ** -53, 0.5 - 2 ** -52]);
  });

  const boxes = (rows, digits) =>
    new Set(rows.map((row) => digits.map((d, i) => Math.floor(row[i] * 2 ** d)).join())).size;

  test.each([PLAIN, "no_scrambling", "no_digital_shift", "", "t_scramble 32 ordering natural"])(
    "every box of volume 1/256 holds one of 256 points: %s",
    async (options) => {
      const { rows } = await net(256, options, 40);
      for (let across = 0; across <= 8; across++) expect(boxes(rows, [across, 8 - across])).toBe(256);
      for (let variable = 0; variable < 40; variable++)
        expect(
          boxes(
            rows.map((row) => [row[variable]]),
            [8],
          ),
        ).toBe(256);
    },
  );

  test("the shift and the scramble each move the points, and only the shift moves the first", async () => {
    const [shifted, scrambled] = [await net(32, "no_scrambling"), await net(32, "no_digital_shift")];
    expect(shifted.rows[0]).not.toEqual([0, 0]);
    expect(scrambled.rows[0]).toEqual([0, 0]);
    expect(
      scrambled.rows
        .slice(1)
        .flat()
        .filter((x) => Number.isInteger(x * 32)),
    ).toEqual([]);
  });

  test("a smooth mean is far closer than sampling error, and closer again at order 2", async () => {
    const f = ([x, y]) => Math.exp(x + y);
    const error = async (options) => Math.abs((await net(4096, options, 2, { f })).mean - (Math.E - 1) ** 2);
    expect(await error("")).toBeLessThan(1e-3);
    expect(await error("no_scrambling generating_matrices predefined sobol_order_2")).toBeLessThan(1e-5);
  });
});

const NET = "sample_type low_discrepancy digital_net";
test.each([
  ["samples 2000000000", "the sample has 2,000,000,000 points; the limit is 10,000,000"],
  [
    "samples 4",
    'the bounds of "nuv_1" leave it no probability',
    "normal_uncertain 1 means 0 std_deviations 1 lower_bounds 50",
  ],
  ["samples 4 probability_levels 1.5", "at most 1"],
  [
    "samples 4 response_levels 1 2 num_response_levels 1",
    '"num_response_levels" adds up to 1, but "response_levels" has 2',
  ],
  ["samples 4", '"sampling" varies "cdv_1" between its bounds', "active all continuous_design 1"],
  [`samples 4 ${NET} no_digital_shift`, '"nuv_1" has none', "normal_uncertain 1 means 0 std_deviations 1"],
  [
    `samples 4 ${NET}`,
    "each of the 513 variables needs a generating matrix, but there are only 512",
    cube(513),
  ],
  [`samples 4 ${NET} t_scramble 8`, '"t_scramble" must be at least 32'],
  [`samples 4 ${NET} generating_matrices inline 1 2 1 3`, 'need "m_max" and "t_max"'],
  [
    `samples 5 ${NET} m_max 2 t_max 2 generating_matrices inline 1 2 1 3`,
    "5 samples are more than the 4 points",
  ],
  [`samples 4 ${NET} m_max 2 t_max 2 generating_matrices inline 1 2 1`, "a matrix needs 2 integers"],
  [`samples 4 ${NET} m_max 2 t_max 2 generating_matrices inline 1 2 1 4`, "4 does not fit in the 2 bits"],
  [
    `samples 4 ${NET} m_max 2 t_max 2 generating_matrices file 'bad.txt'`,
    'bad.txt:2:3: expected a whole number in plain digits, not "-3"',
  ],
  [`samples 4 ${NET} m_max 2 t_max 2 generating_matrices file 'empty.txt'`, '"empty.txt" has no matrices'],
  [`samples 4 ${NET} m_max 2 t_max 2 generating_matrices file 'lost.txt'`, 'cannot read "lost.txt"'],
])("is refused before anything runs: %s", (method, message, variables) => {
  const cwd = newProject({ "bad.txt": "1 2\n1 -3\n", "empty.txt": "# none\n" }).root;
  expect(() => checkStudy(input(method, variables), { cwd, functions: { f: sum } })).toThrow(message);
});
