import { expect, test } from "vitest";
import { best, dakotaFolder, succeeded } from "./folder.ts";

const FILES = {
  "dakota_a.in":
    "#@ *: Label=Old\n#@ s*: Label=FastTest,Small\n#@ s1: UserMan=sample\nbest 1 #s0\n#best 2 #s1\n",
  "dakota_a.base": succeeded(best(1), best(2)),
  "dakota_b.in":
    "#@ *: Label=Old DakotaConfig=HAVE_A\n#@ p0: ReqFiles=x.dat DakotaConfig=HAVE_B\nbest 3 #s0,#p0\n",
  "dakota_b.base": succeeded(best(3)),
};

test.each([
  [[], "a#s0 a#s1 b#s0"],
  [["dakota_b.in", "dakota_a.in"], "b#s0 a#s0 a#s1"],
  [["*_b.in"], "b#s0"],
  [["dakota_a.in", "1"], "a#s1"],
  [["1"], "a#s1"],
  [["--label-regex=^Sma"], "a#s0 a#s1"],
  [["--label-regex", "Old"], "b#s0"],
  [["--tag", "old and not small"], "b#s0"],
  [["dakota_a#s1", "dakota_b.in"], "b#s0 a#s1"],
  [["-E", "s0"], "a#s1"],
])("%j selects %s", (args, ids) => {
  const { code, stdout } = dakotaFolder(FILES).dakota(...args, "--reporter", "json");
  expect(
    JSON.parse(stdout)
      .cases.map(({ id }) => id.slice(7))
      .join(" "),
  ).toBe(ids);
  expect(code).toBe(0);
});

test.each([
  [["--bogus"], 1, "Unknown argument: bogus"],
  [["dakota_c.in"], 2, "matches dakota_c.in; did you mean"],
  [["dakota_b.in", "1"], 255, "dakota_b.in: it has no subtest 1"],
  [["1", "2"], 255, "one subtest number at most"],
  [["--base", "1"], 255, "baselines are made for whole files"],
  [["--base", "--extract"], 255, "cannot go with --extract"],
  [["--extract"], 255, "give the number"],
  [["--file-extract=x", "0"], 255, "takes one test file"],
  [["--valgrind", "--parallel"], 255, "valgrind cannot run parallel tests"],
  [["--bin-dir=nowhere"], 2, 'nowhere/dakota" does not exist'],
  [["--label-regex=Nothing"], 0, "warning: no serial subtest is selected"],
])("%j runs nothing, and exits with %d", (args, code, message) => {
  const ending = dakotaFolder(FILES).dakota(...args);
  expect(ending).toMatchObject({ code, diffs: undefined, stderr: expect.stringContaining(message) });
});

test("a broken file does not stop a run of another", () => {
  const project = dakotaFolder({ ...FILES, "dakota_c.in": "#@ *: Lable=x\n" });
  expect([
    project.dakota("dakota_a.in").code,
    project.dakota("dakota_a#s1").code,
    project.dakota().code,
  ]).toEqual([0, 0, 2]);
});

test("a subtest's input is extracted without Dakota", () => {
  const project = dakotaFolder(FILES);
  project.remove("bin");
  expect(project.dakota("--extract", "0").code).toBe(0);
  expect(project.dakota("--file-extract=sample.in", "--output-dir=docs", "dakota_a.in", "1").code).toBe(0);
  expect(["dakota_a.in_", "dakota_b.in_", "docs/sample.in"].map(project.read)).toEqual([
    "best 1\n",
    "best 3\n",
    "best 2\n",
  ]);
});

test("--test-properties describes each file for CMake", () => {
  const project = dakotaFolder(FILES);
  expect(project.dakota("--test-properties=props", "--base")).toMatchObject({ code: 0, diffs: undefined });
  expect(project.read("props/dakota_usersexamples.props")).toBe("sample dakota_a 1\n");
  expect(project.read("props/dakota_tests.props")).toBe(`dakota_a:serial: Label=Old,FastTest,Small
dakota_a:parallel: Label=Old
dakota_a:serial: Count=1
dakota_a:parallel: Count=-1
dakota_b:parallel: ReqFiles=x.dat
dakota_b:serial: DakotaConfig=HAVE_A
dakota_b:parallel: DakotaConfig=HAVE_A,HAVE_B
dakota_b:serial: Label=Old
dakota_b:parallel: Label=Old
dakota_b:serial: Count=0
dakota_b:parallel: Count=0
`);
});

test("--man shows the options", () => {
  expect(dakotaFolder().dakota("--man")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("--bin-dir"),
  });
});
