import { expect, test } from "vitest";
import { listForCMake, quoteForCMake } from "../../../../harness/app/ctest/cmake-text.ts";
import { suite } from "../../../support/suite.ts";

test("text cannot end its bracket argument, nor an item split its list", () => {
  expect(["a", "]=]", "a]=", "\nb"].map(quoteForCMake)).toEqual([
    "[=[a]=]",
    "[==[]=]]==]",
    "[==[a]=]==]",
    "[=[\n\nb]=]",
  ]);
  expect(listForCMake(["a;b", "c[", "d\\"])).toBe("[=[a%3Bb;c%5B;d%5C]=]");
});

test("each case is a test with its settings, and a chain is one test", () => {
  const project = suite({
    "a.in": "#@ tags=fast slots=2 locks=gpu timeout=10\n",
    "b.in": "#@ timeout=1\n",
    "c.in": "#@ dependsOn=b timeout=2\n",
  });
  const lines = project.list("--ctest");
  expect(lines).toHaveLength(4);
  expect(lines[0]).toMatch(/^add_test\(\[=\[a\]=\] .* \[=\[--jobs=2\]=\] \[=\[--\]=\] \[=\[a\]=\]\)$/);
  expect(lines[1]).toContain(
    "LABELS [=[main;fast]=] PROCESSORS 2 TIMEOUT 80 SKIP_RETURN_CODE 77 RESOURCE_LOCK [=[gpu]=])",
  );
  expect(lines[3]).toMatch(/^set_tests_properties\(\[=\[b and 1 more\]=\] .* TIMEOUT 66 /);
  expect(JSON.parse(project.run("list", "--json").stdout).cases).toMatchObject([
    { slots: 2, locks: ["gpu"], timeout: 10 },
    { dependsOn: [] },
    { dependsOn: ["b"] },
  ]);
});

test("a broken config gives a script that fails", () => {
  const { code, stdout } = suite({ "a.in": "" }, { timout: 1 }).run("list", "--ctest");
  expect(code).toBe(2);
  expect(stdout).toMatch(/^message\(FATAL_ERROR .*timout/);
});

test("under CTest a skip has its own exit code, and a failure beside it stays one", () => {
  const project = suite({ "a.in": "echo no GPU; exit 9", "b.in": "exit 1" }, { skipExitCode: 9 });
  const skipped = project.run("run", "--ctest", "--reporter=json", "a");
  expect(skipped.code).toBe(77);
  expect(JSON.parse(skipped.stdout).cases[0].message).toBe("the engine skipped it with exit code 9: no GPU");
  expect(project.run("run", "--ctest").code).toBe(1);
});

test("another build runs, its results stay in the output folder, and the suggested commands know both", () => {
  const project = suite({ "a.in": "", other: "#!/bin/sh\necho 2", "a.base": "1\n" });
  const { stdout } = project.run("run", "--engine=./other", "--output-dir=build");
  expect(stdout).toMatch(/run --output-dir build --engine '.*other' a\n/);
  expect(stdout).toContain("accept --output-dir build a\n");
  expect(project.exists(".basecheck")).toBe(false);
  expect(project.run("accept", "--output-dir=build").code).toBe(0);
  expect(project.read("baselines/a.base")).toBe("2\n");
});
