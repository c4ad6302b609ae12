import { expect, test } from "vitest";
import { launcherOf } from "../../../../harness/kinds/dakota/command-line.ts";
import { subtestOptions } from "../../../../harness/kinds/dakota/header.ts";
import { parseJsonTest } from "../../../../harness/kinds/dakota/json-test.ts";
import { best, dakotaFolder, succeeded } from "./folder.ts";

/** Gives its arguments as the result. */
const ECHO = '#!/bin/sh\necho "<<<<< Best parameters          ="; echo "    $* x"\n';
const STUDY = '{ "method": [{}] }';
const RESULT = succeeded(best("-write_restart dakota_j.rst -json dakota_j.json_"));

const withDirectives = (directives) =>
  parseJsonTest(JSON.stringify({ test_directives: directives }), "t.json");

test("Dakota is given plain JSON without the directives", () => {
  const written = `{ # a "remark"
    "test_directives": {}, "z": [1.0, 0.30000000000000004, 1e-5, 18446744073709551615,], // more
    "a": { "name": "#é//", "none": {}, /* # */ "empty": [] } }`;
  expect(parseJsonTest(written, "t.json").json).toBe(`{
   "a" : {
      "empty" : [],
      "name" : "#é//",
      "none" : {}
   },
   "z" : [
      1,
      0.3,
      1e-05,
      18446744073709551615
   ]
}
`);
});

test("the nearest directive wins, and only a parallel object makes a parallel subtest", () => {
  const { header } = withDirectives({
    Labels: ["A", "B"],
    TimeoutDelay: 5,
    WillFail: false,
    remark: "passed over",
    all: { TimeoutDelay: 6 },
    serial: { ExecArgs: "-check" },
    parallel: { MPIProcs: 2, Label: "C", WillFail: true },
  });
  expect(header.counts).toEqual({ s: 1, p: 1 });
  expect(subtestOptions(header, "s", 0)).toEqual({ Label: "A,B", TimeoutDelay: "6", ExecArgs: "-check" });
  expect(subtestOptions(header, "p", 0)).toEqual({
    Label: "C",
    TimeoutDelay: "6",
    MPIProcs: "2",
    WillFail: "true",
  });
  expect(withDirectives({ MPIProcs: 2 }).header.counts).toEqual({ s: 1, p: 0 });
});

test.each([
  [{ Lable: "A" }, 'unknown key "Lable"; did you mean "Label"?'],
  [{ paralel: {} }, 'did you mean "parallel"?'],
  [{ Restart: "often" }, "Restart: expected read, write or none"],
  [{ ExecArgs: ["a"] }, "ExecArgs: expected text or a number"],
  [{ WillFail: "false" }, "WillFail: expected true or false"],
  [{ serial: [] }, "serial: expected an object"],
  ["fast", "test_directives: expected an object"],
])("the directives %j are refused", (directives, message) => {
  expect(() => withDirectives(directives)).toThrow(message);
});

test("JSON tests run after the others, and data of such a name does not", () => {
  const project = dakotaFolder({
    "bin/dakota": ECHO,
    "dakota_j.json": STUDY,
    "dakota_z.in": "",
    "dakota_z.json": '{ "method": "bfgs" }',
    "dakota_options.json": "[1]",
  });
  expect(project.dakota("--baseline-overwrite").code).toBe(0);
  expect(project.read("dakota_j.base")).toBe(RESULT);
  expect(project.dakota().diffs).toBe("dakota_z.in\nPASS test 0\ndakota_j.json\nPASS test 0\n");
  expect(project.dakota("dakota_j#s0", "--save-output").diffs).toBe("dakota_j.json\nPASS test 0\n");
  project.dakota("--extract", "dakota_j.json", "0");
  expect(project.read("dakota_j.json_")).toBe(project.read("dakota_j.json_.0"));
});

test("a damaged JSON test is an error at its line", () => {
  const project = dakotaFolder({ "dakota_j.json": "{\n<<<", "dakota_j.base": RESULT });
  expect(project.dakota()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("dakota_j.json:2: not valid JSON"),
  });
});

test.each([{}, { include: "dakota_*.in" }])("with %j, prune leaves a JSON test's baseline", (suite) => {
  const project = dakotaFolder({
    "basecheck.config.json": { suites: [{ name: "a", preset: "dakota", ...suite }] },
    "dakota_a.in": "",
    "dakota_a.base": RESULT,
    "dakota_j.json": STUDY,
    "dakota_j.base": RESULT,
    "dakota_gone.base": RESULT,
  });
  project.run("prune", "--yes");
  expect(["dakota_j.base", "dakota_gone.base"].filter(project.exists)).toEqual(["dakota_j.base"]);
});

test("the properties of a folder with JSON tests name no folder", () => {
  const project = dakotaFolder({ "in/dakota_j.json": { test_directives: { Label: "A" } } });
  project.dakota("--input-dir=in", "--test-properties=.");
  expect(project.read("dakota_tests.props")).toContain(
    "\ndakota_j:serial: Count=0\ndakota_j:parallel: Count=-1\n",
  );
});

test("USE_JSRUN chooses the launcher of parallel subtests", () => {
  const launcher = (parallelism) =>
    launcherOf({ parallelism, options: { MPIProcs: "3" } }, { USE_JSRUN: "" });
  expect([launcher("p"), launcher("s")]).toEqual([["jsrun", "-n", "3"], []]);
});
