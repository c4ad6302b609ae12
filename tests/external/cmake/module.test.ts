// basecheck_discover_tests() under the real CMake and CTest.
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";
import { buildWith, ctestIn } from "./cmake.ts";

const ODD = 'a "b" ${c} ;d ]=] $<e> \\f';

function configured(files, settings = {}, flags = []) {
  const project = suite(
    {
      ...files,
      "engine.c": '#include <unistd.h>\nint main(int n, char **words) { return execv("/bin/sh", words); }\n',
      "CMakeLists.txt": `cmake_minimum_required(VERSION 3.18)
project(trial C)
enable_testing()
add_executable(solver engine.c)
add_test(NAME plain COMMAND true)
include("${join(REPOSITORY, "cmake/Basecheck.cmake")}")
basecheck_discover_tests(ENGINE solver)`,
    },
    { engine: { command: ["not-the-target", "{input}"] }, ...settings },
  );
  buildWith(project, flags);
  return project;
}

test("each case is a test with its verdict, whatever its name", () => {
  const project = configured(
    {
      "same.in": "#@ tags=fast\necho 1",
      "same.base": "1\n",
      "other.in": "echo 2",
      "other.base": "1\n",
      "skipped.in": "exit 9",
      "chain/first.in": "echo 1 > handed; echo 1",
      "chain/first.base": "1\n",
      "chain/second.in": "#@ dependsOn=chain/first\ncat handed",
      "chain/second.base": "1\n",
    },
    { skipExitCode: 9 },
  );
  project.write({
    "basecheck.config.json": withOddCase(JSON.parse(project.read("basecheck.config.json"))),
    "odd.sh": "echo 3",
    "odd.gold": "3\n",
  });
  expect(ctestIn(project).verdicts).toEqual({
    plain: "Passed",
    same: "Passed",
    other: "Failed",
    skipped: "Skipped",
    "chain/first and 1 more": "Passed",
    [`odd#${ODD}`]: "Passed",
  });
  expect(ctestIn(project, "-L", "fast").verdicts).toEqual({ same: "Passed" });
  expect(project.exists(".basecheck")).toBe(false);
  expect(project.run("accept", "--output-dir", "build", "other").code).toBe(0);
  expect(ctestIn(project).code).toBe(0);

  project.put({ "same.in": "#@ timout=1\n" });
  const broken = ctestIn(project, "-R", "plain");
  expect(broken.code).not.toBe(0);
  expect(broken.text).toContain('unknown setting "timout"');
});

function withOddCase({ suites: [main] }) {
  const cases = [{ input: "odd.sh", name: ODD, baseline: "odd.gold", locks: [ODD] }];
  return { suites: [main, { ...main, name: "odd", root: ".", baselines: "odd", cases }] };
}

test("with several configurations, the engine is that of the chosen one", () => {
  const project = configured({ "a.in": "echo 1", "a.base": "1\n" }, {}, ["-G", "Ninja Multi-Config"]);
  expect(ctestIn(project, "-C", "Debug").verdicts).toEqual({ plain: "Passed", a: "Passed" });
  expect(ctestIn(project, "-C", "Release").verdicts.a).toBe("Failed");
  expect(ctestIn(project).code).not.toBe(0);

  project.configure({ kind: "ctest", engine: { command: ["ctest"] } });
  expect(project.run("run").code).toBe(2);
  project.configure({ kind: "ctest", engine: { command: ["ctest", "-C", "Debug"] } });
  expect(project.verdicts()).toEqual({ "ctest#plain": "pass" });
});
