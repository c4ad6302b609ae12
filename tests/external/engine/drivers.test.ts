// Drivers must not be able to tell our engine from Dakota.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { newProject } from "../../support/project.ts";
import {
  DAKOTA_ENV,
  DAKOTA_PREFIX,
  DAKOTA_SUITE,
  expectSameText,
  runDakota,
  runOurs,
  suiteInput,
} from "./dakota.ts";

const PYTHON = join(DAKOTA_PREFIX, "bin/python");
const TABLE = "environment output_precision 16 tabular_data tabular_data_file 'table.dat'\n";
const POINTS =
  "method list_parameter_study list_of_points 0.9 1.1  -0.1 1e-120  0.9 1.1  0.3333333333333333 2  5 6\n";
const VARIABLES = "variables continuous_design 2 descriptors 'x1' 'x2'\n";
const responses = (count, gradients = "no_gradients") =>
  `responses response_functions ${count} ${gradients} no_hessians\n`;
const study = (block, rest = responses(1)) => `${TABLE}${POINTS}${VARIABLES}${rest}interface ${block}\n`;
const counts = ({ stdout }) => /Function evaluation summary.*/.exec(stdout)[0];

/** Some of the scripts lack the run bit as shipped; `newProject` gives it to whatever begins with `#!`. */
const shipped = (pattern) =>
  Object.fromEntries(
    readdirSync(DAKOTA_SUITE)
      .filter((name) => pattern.test(name))
      .map((name) => [name, readFileSync(join(DAKOTA_SUITE, name), "utf8")]),
  );

function expectSameTable(input, files = {}) {
  const [theirs, ours] = [runDakota(input, files), runOurs(input, files)];
  expect(theirs.read("table.dat").trim().split("\n").length).toBeGreaterThan(2);
  expectSameText(ours.read("table.dat"), theirs.read("table.dat"), { rel: 1e-15, abs: 0 });
  expect(counts(ours)).toBe(counts(theirs));
  return [ours, theirs];
}

describe("Dakota's own drivers", () => {
  test.each([
    ["analysis_drivers 'rosenbrock' fork", responses(1)],
    [
      "analysis_drivers 'rosenbrock' system asynchronous evaluation_concurrency 3",
      responses(2, "analytic_gradients"),
    ],
    ["analysis_drivers 'text_book' fork asynchronous", responses(3, "analytic_gradients")],
    ["analysis_drivers 'text_book' fork", responses(3, "numerical_gradients")],
    ["analysis_drivers 'text_book1' 'text_book2' 'text_book3' fork", responses(3, "analytic_gradients")],
    ["analysis_drivers 'text_book' fork deactivate evaluation_cache", responses(3)],
  ])("%s", (block, rest) => void expectSameTable(study(block, rest)));

  test("dakota_batch.py", () => {
    // The two engines draw different samples, so a grid of as many points takes their place.
    const input = suiteInput("dakota_batch.in")
      .replace("@Python_EXECUTABLE@", PYTHON)
      .replace(/environment\s+tabular_data/, TABLE)
      .replace(/sampling seed.*/, "multidim_parameter_study partitions 99");
    const [ours, theirs] = expectSameTable(input, shipped(/^dakota_batch\.py/));
    expectSameText(ours.read("params.in.10"), theirs.read("params.in.10"), { rel: 1e-14 });
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])("dakota_3pc, subtest %i", (index) => {
    const input =
      TABLE +
      suiteInput("dakota_3pc.in", index).replace(
        /dot_mmfd[^]*?1e-4/,
        "list_parameter_study list_of_points 0.9 1.1 2 -1",
      );
    expectSameTable(input, shipped(/^dakota_3pc\..*sh$/));
  });

  test.each(["", "aprepro"])("a driver on dakota.interfacing %s", (dialect) => {
    const driver = `import dakota.interfacing as di
params, results = di.read_parameters_file()
assert params.an_comps == ["mesh one"]
x, y = params["x1"], params["x2"]
for i, response in enumerate(results.responses()):
    if response.asv.function: response.function = x * y + i * int(params.eval_id)
    if response.asv.gradient: response.gradient = [y, x]
results.write()
`;
    const block = `analysis_drivers '${PYTHON} driver.py' analysis_components 'mesh one' fork labeled ${dialect}`;
    expectSameTable(study(block, responses(2, "analytic_gradients")), { "driver.py": driver });
  });
});

describe("what a driver sees, and what is left behind", () => {
  // Its last two arguments are the files. Each call leaves a record named by its contents, so order does not matter.
  const spy = `#!/bin/bash
HOME_DIR=$(dirname "$(realpath "$0")")
results=\${@: -1} parameters=\${@: -2:1}
seen=$(printf '<%s>' "$@" "$PWD" "$DAKOTA_PARAMETERS_FILE" "$DAKOTA_RESULTS_FILE" | sed "s|$HOME_DIR||"
  echo; cat "$parameters"; [ -e spy ] || ls -AF; [ -e "$results" ] && echo results exist)
echo "$seen" > "$HOME_DIR/seen/$(echo "$seen" | cksum)"
grep -i eval_id "$parameters" | while read -r line; do
  [ -n "$more" ] && echo '#'; more=1
  echo 1.5; grep -Eq '3 ASV_1|ASV_1.* 3 ' "$parameters" && echo '[ 1 2 ]'
done > "$results"
exit 0
`;
  const files = { spy, "seen/.keep": "", "t/a": "a", "t/.hidden": "h", "t/sub/b": "b", "old/kept": "k" };
  const NAMES = "parameters_file 'p' results_file 'r'";
  const tree = ({ root }) =>
    spawnSync("find", [".", "!", "-name", "*.rst", "-printf", "%p %y\\n"], { cwd: root, encoding: "utf8" })
      .stdout.split("\n")
      .sort();
  const seen = ({ path, read }) =>
    readdirSync(path("seen"))
      .map((name) => String(read(`seen/${name}`)))
      .sort();

  test.each([
    `'spy' fork ${NAMES}`,
    `'spy "a b" c\\ d x{PARAMETERS}y "" e"f g"h *' fork ${NAMES} file_save`,
    `'spy $DAKOTA_RESULTS_FILE "a  b" {PARAMETERS} {RESULTS}' system ${NAMES} verbatim file_tag file_save`,
    `'spy' analysis_components 'a b' 'c' fork ${NAMES} aprepro`,
    `'spy' analysis_components 'c' input_filter 'spy in' output_filter 'spy out' fork ${NAMES} file_save`,
    `'spy 1' 'spy 2' fork ${NAMES} file_save`,
    `'spy 1' 'spy 2' output_filter 'spy out' fork ${NAMES} file_save`,
    `'spy 1' 'spy 2' analysis_components 'a' 'b' input_filter 'spy in' fork ${NAMES} file_tag file_save`,
    `'spy' fork ${NAMES} file_save asynchronous`,
    `'spy' fork ${NAMES} work_directory named 'w' directory_save file_save`,
    `'spy' fork ${NAMES} work_directory named 'a/w' link_files 't/*' asynchronous`,
    `'spy' fork ${NAMES} work_directory named 'w' directory_tag directory_save copy_files 't/sub' 't/a' file_save`,
    `'spy' fork ${NAMES} work_directory named 'old' link_files 't'`,
    `'spy' fork ${NAMES} file_save batch size 2`,
    `'spy' fork ${NAMES} aprepro file_tag file_save work_directory named 'w' directory_tag directory_save batch`,
  ])("%s", (block) => {
    const [ours, theirs] = expectSameTable(
      study(`analysis_drivers ${block}`, responses(1, "analytic_gradients")),
      files,
    );
    expect(seen(theirs).length).toBeGreaterThan(1);
    expect(seen(ours)).toEqual(seen(theirs));
    expect(tree(ours)).toEqual(tree(theirs));
  });
});

describe("a lazy driver under Dakota", () => {
  test.each([
    ["text_book", "", responses(3, "analytic_gradients").replace("no_hessians", "analytic_hessians")],
    ["rosenbrock", "asynchronous", responses(1)],
    [`${PYTHON} dakota_batch.py`, "batch size 2", responses(1)],
  ])("%s %s", (driver, mode, rest) => {
    const files = shipped(/^dakota_batch\.py/);
    const project = newProject(files);
    const block = project.runWith({ env: DAKOTA_ENV }, "lazy", "wrap", driver, "--inputs", "x1,x2").stdout;
    project.write({ "study.in": TABLE + POINTS + VARIABLES + rest + block + mode });
    const run = () => {
      const { status } = spawnSync(join(DAKOTA_PREFIX, "bin/dakota"), ["study.in"], {
        cwd: project.root,
        env: { ...process.env, ...DAKOTA_ENV },
      });
      expect(status).toBe(0);
      return project.read("table.dat");
    };
    expect(run().match(/nan\s*\n/g)).toHaveLength(5);
    const status = project.run("lazy", "status", "--wait").stdout;
    expect(status).toContain(`0 running, ${mode.includes("batch") ? 2 : 4} done, 0 failed`);
    expect(run()).toBe(
      runDakota(study(`analysis_drivers '${driver}' fork ${mode}`, rest), files).read("table.dat"),
    );
    expect(project.run("lazy", "status").stdout).toBe(status);
  });
});
