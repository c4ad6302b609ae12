// Small compiled tests at -j2, beside CTest with a test for each case, as the frameworks' own CMake modules set it up.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BASECHECK, execute, isInstalled, medianSeconds, scratchFolder } from "./measure.ts";

const COUNT = 2000;
const CHECK = "static void check(int n) { CHECK(n + n == 2 * n); }";

const FRAMEWORKS = {
  catch2: {
    header: "catch2/catch.hpp",
    start: CHECK,
    test: (n: number) => `TEST_CASE("case${n}") { check(${n}); }`,
    libraries: ["-lCatch2WithMain"],
    filter: (n: number) => `case${n}`,
  },
  doctest: {
    header: "doctest/doctest.h",
    start: CHECK,
    test: (n: number) => `TEST_CASE("case${n}") { check(${n}); }`,
    libraries: ["-DDOCTEST_CONFIG_IMPLEMENT_WITH_MAIN"],
    filter: (n: number) => `--test-case=case${n}`,
  },
  gtest: {
    header: "gtest/gtest.h",
    start: "static void check(int n) { EXPECT_EQ(n + n, 2 * n); }",
    // One class with a name for each case, since 2,000 classes take a minute to compile.
    test: (n: number) => (n > 0 ? "" : PARAMETERISED),
    libraries: ["-lgtest_main", "-lgtest", "-pthread"],
    filter: (n: number) => `--gtest_filter=All/Small.Case/${n}`,
  },
};
const PARAMETERISED = `struct Small : testing::TestWithParam<int> {};
TEST_P(Small, Case) { check(GetParam()); }
INSTANTIATE_TEST_SUITE_P(All, Small, testing::Range(0, ${COUNT}));`;

const lines = (line: (n: number) => string) =>
  Array.from({ length: COUNT }, (_, n) => `${line(n)}\n`).join("");
const hasHeader = (header: string) =>
  spawnSync("g++", ["-xc++", "-M", "-"], { input: `#include <${header}>` }).status === 0;

for (const [kind, { header, start, test, libraries, filter }] of Object.entries(FRAMEWORKS)) {
  if (!isInstalled("ctest") || !hasHeader(header)) {
    console.log(`${kind}: left out, as it needs ctest, g++ and ${header}`);
    continue;
  }
  const cwd = scratchFolder();
  const suites = [{ name: "unit", kind, include: "unit" }];
  writeFileSync(join(cwd, "unit.cpp"), `#include <${header}>\n${start}\n${lines(test)}`);
  writeFileSync(join(cwd, "basecheck.config.json"), JSON.stringify({ suites }));
  writeFileSync(
    join(cwd, "CTestTestfile.cmake"),
    lines((n) => `add_test(case${n} "${cwd}/unit" ${filter(n)})`),
  );
  execute({ command: ["g++", "-std=c++17", "unit.cpp", ...libraries, "-o", "unit"], cwd });

  const run = { command: [...BASECHECK, "run", "-j2"], cwd };
  const first = medianSeconds(run, 1);
  const ours = medianSeconds(run);
  const ctest = medianSeconds({ command: ["ctest", "-j2"], cwd }, 3);
  const ratio = `${(ctest / ours).toFixed(1)} times as fast as CTest (${ctest.toFixed(2)} s)`;
  console.log(`${COUNT} ${kind} cases: ${ours.toFixed(2)} s, ${ratio}; the first run ${first.toFixed(2)} s`);
}
