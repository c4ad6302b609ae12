import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { StudyError, StudyInputError, StudyRunError } from "../../engine/index.ts";
import { newProject } from "../support/project.ts";
import { inputOf, study } from "./support.ts";

const OWN = { interface: "direct analysis_drivers 'f' analysis_components 'a' 'b'" };

describe("the library", () => {
  test("tells a function of its call, and copies what it returns", async () => {
    const [calls, reused] = [[], [0]];
    const f = ([x], call) => {
      calls.push(call);
      return reused.fill(x);
    };
    const { result } = await study(
      { ...OWN, method: "list_parameter_study list_of_points 1 0 2 0" },
      { functions: { f } },
    );
    expect([...result.values]).toEqual([1, 2]);
    expect(calls[0]).toEqual({
      variables: ["cdv_1", "cdv_2"],
      responses: ["obj_fn"],
      components: ["a", "b"],
      gradients: false,
    });
  });

  test("keeps the derivatives by the active variables", async () => {
    const f = async () => ({ values: [0], gradients: [[1, 2, 3]] });
    const blocks = {
      variables: "active state continuous_design 1 continuous_state 2",
      responses: "objective_functions 1 analytic_gradients",
    };
    expect([...(await study({ ...OWN, ...blocks }, { functions: { f } })).result.gradients]).toEqual([2, 3]);
  });

  test("throws a typed error with a place for a bad input", async () => {
    const error = await study({ variables: "continuous_desing 2" }, { file: "a.in" }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(StudyInputError);
    expect(error).toBeInstanceOf(StudyError);
    expect(error).toMatchObject({ kind: "input", place: { file: "a.in", line: 2, column: 11 } });
  });

  test.each([
    [() => [1, 2], "it must return 1 number"],
    [() => undefined, "it must return 1 number"],
    [() => ["1"], "it must return 1 number"],
    [() => Promise.reject(new Error("no licence")), "no licence"],
  ])("throws a typed error for a function that fails", async (f, fault) => {
    const error = await study(OWN, { functions: { f } }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(StudyRunError);
    expect(error.message).toBe(`evaluation 1: "f" failed: ${fault}`);
  });

  test("stops at a signal, with its reason, and reports progress until then", async () => {
    const [controller, reason, seen] = [new AbortController(), new Error("enough"), []];
    const onProgress = (...counts) => seen.push(counts) === 3 && controller.abort(reason);
    const method = "vector_parameter_study step_vector 1 1 num_steps 99999";
    await expect(study({ method }, { signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(seen[2]).toEqual([3, 100_000]);
    expect(seen.length).toBeLessThan(1000);
  });
});

describe("basecheck study", () => {
  test("--check runs nothing and writes nothing", () => {
    const project = newProject({ "a.in": inputOf({ environment: "tabular_data results_output hdf5" }) });
    expect(project.run("study", "a.in", "--check")).toEqual({
      code: 0,
      stdout: "a.in: the input is valid\n",
      stderr: "",
    });
    expect(readdirSync(project.root)).toEqual(["a.in"]);
  });

  test("--json prints only JSON", () => {
    const { stdout } = newProject({ "a.in": inputOf({ environment: "graphics" }) }).run(
      "study",
      "a.in",
      "--json",
    );
    expect(JSON.parse(stdout)).toMatchObject({
      notices: [expect.stringContaining("graphics")],
      result: { values: [2] },
    });
  });

  test("exits 2 for a bad or missing input, and 1 for a study that fails", () => {
    const project = newProject({
      "bad.in": "method oops",
      "fails.in": inputOf({ environment: "tabular_data tabular_data_file '.'" }),
    });
    expect(project.run("study", "bad.in")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^bad.in:1:8: .*\n$/),
    });
    expect(project.run("study", "none.in")).toMatchObject({
      code: 2,
      stderr: "none.in: cannot read the study: no such file or directory\n",
    });
    expect(project.run("study", "fails.in")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("cannot write"),
    });
  });

  test.skipIf(process.platform === "win32")("exits 130 when interrupted", async () => {
    const project = newProject({
      "a.in": inputOf({
        method: "vector_parameter_study step_vector 1 1 num_steps 5000000",
        environment: "tabular_data",
      }),
    });
    const { child, ended } = project.start("study", "a.in");
    child.stdout.once("data", () => child.kill("SIGINT"));
    expect(await ended).toMatchObject({ code: 130, stderr: "" });
  });
});
