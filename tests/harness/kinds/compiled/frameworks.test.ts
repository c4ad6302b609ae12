import { expect, test } from "vitest";
import { catch2 } from "../../../../harness/kinds/compiled/frameworks/catch2.ts";
import { doctest } from "../../../../harness/kinds/compiled/frameworks/doctest.ts";
import { gtest } from "../../../../harness/kinds/compiled/frameworks/gtest.ts";
import { roundingHint } from "../../../../harness/kinds/compiled/rounded-values.ts";
import { newProject } from "../../../support/project.ts";

/** Lists the tests of a program that gives these answers in turn. */
function list(framework, ...answers) {
  return framework.list(async () => {
    const { written = "", stdout = "" } = answers.shift();
    return { written, streams: { stdout: { bytes: Buffer.from(stdout) } } };
  });
}

function read(framework, report, stdout = "") {
  const reader = framework.readReport(newProject(report ? { report } : {}).path("report"));
  reader.onStdout?.(Buffer.from(stdout));
  return reader.finish();
}

test("Catch2 2's wrapped listing gives exact names, places and tags", async () => {
  const wrapped =
    "Matching test cases:\n  a long\n    name\n      [.][two\n      words]\n  #b\n2 matching test cases\n";
  const names = 'a long  name\t@a.cpp:3\n"#b"\t@a.cpp:9\n';
  expect(await list(catch2, { stdout: wrapped }, { stdout: names })).toEqual([
    { name: "a long  name", file: "a.cpp", line: 3, settings: { tags: ["two words"], hidden: true } },
    { name: "#b", file: "a.cpp", line: 9, settings: { tags: [] } },
  ]);
  expect(await list(catch2, { stdout: wrapped }, { stdout: names.split("\n")[0] })).toBeUndefined();
});

test("a name that a filter cannot tell from others is run by its position", async () => {
  const names = ["a,[b]", "twin", "TWIN", "a*"];
  const inCatch2 = names.map((name) => `<TestCase><Name>${name}</Name></TestCase>`).join("");
  const inDoctest = names.map((name) => `<TestCase name="${name}"/>`).join("");
  const commands = async (framework, written) =>
    (await list(framework, { written })).map((one) => framework.select([one], []).join(" "));
  expect(await commands(catch2, `<MatchingTests>${inCatch2}</MatchingTests>`)).toEqual([
    String.raw`"a\,\[b]"`,
    ...[1, 2, 3].map((index) => `* --shard-count 4 --shard-index ${index}`),
  ]);
  expect(await commands(doctest, `<doctest>${inDoctest}</doctest>`)).toEqual([
    String.raw`--dt-test-case=a\,[b]`,
    ...[2, 3, 4].map((place) => expect.stringContaining(`--dt-first=${place} --dt-last=${place}`)),
  ]);
});

test("doctest closes its report after a signal, and the test has not succeeded for that", () => {
  const { tests } = read(
    doctest,
    `<doctest><TestCase name="a"><SubCase name="s"><Exception crash="true">SIGSEGV</Exception></SubCase>
     <OverallResultsAsserts test_case_success="true"/></TestCase><OverallResultsTestCases/></doctest>`,
  );
  expect(tests).toMatchObject([{ succeeded: undefined, stoppedIn: [{ name: "a" }, { name: "s" }] }]);
});

test("GoogleTest's console alone proves no pass", () => {
  const { tests, isComplete } = read(
    gtest,
    undefined,
    "[ RUN      ] A.a\n[       OK ] A.a (0 ms)\n[ RUN      ] A.b\n",
  );
  expect(isComplete).toBe(false);
  expect(tests.map(({ succeeded, isUnproven }) => [succeeded, isUnproven])).toEqual([
    [undefined, true],
    [undefined, false],
  ]);
});

test("a GoogleTest test that was skipped or never started is a skip, and a disabled one has not run", () => {
  const ran = { status: "RUN", result: "COMPLETED", timestamp: "2024-05-01T10:00:00Z" };
  const testsuite = [
    { ...ran, name: "ran" },
    { ...ran, name: "skipped", result: "SKIPPED" },
    { ...ran, name: "unstarted", timestamp: "1969-12-31T19:00:00Z" },
    { ...ran, name: "DISABLED_old", status: "NOTRUN" },
  ];
  const { tests } = read(gtest, { testsuites: [{ name: "A", testsuite }] });
  expect(tests.map(({ body }) => [body.name, ...body.messages.map(({ kind }) => kind)])).toEqual([
    ["A.ran"],
    ["A.skipped", "skip"],
    ["A.unstarted", "skip"],
  ]);
});

test("a GoogleTest test may record a property named failures", () => {
  const testsuite = [{ name: "a", status: "RUN", failures: "0" }];
  expect(read(gtest, { testsuites: [{ name: "A", testsuite }] }).tests).toMatchObject([{ succeeded: true }]);
});

test.each([
  ["0.3 == 0.3", 1],
  ["1e-05f <= 1e-05f", 1],
  ["0.3 < 0.3", 0],
  ["0.3 == 0.31", 0],
  ["nan == nan", 0],
])("a failed %s gets %i hints of rounding", (comparison, count) => {
  expect(roundingHint(comparison, "")).toHaveLength(count);
});
