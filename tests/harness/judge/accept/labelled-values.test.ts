import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test, vi } from "vitest";
import { toMatchBaseline } from "../../../../harness/app/vitest/baseline-matcher.ts";
import { lostNumberIn } from "../../../../harness/judge/accept/lost-numbers.ts";
import { newProject } from "../../../support/project.ts";
import { judged } from "../../../support/review.ts";
import { dakotaFolder, succeeded } from "../../kinds/dakota/folder.ts";

const lostIn = async (base, tst, format) => lostNumberIn((await judged(base, tst, { format })).sides);

test.each([
  ["a,b\n1,2.5\n", "a,b,c\n1,nan,3\n", "text"],
  ["a,b\n1,2.5\n", "a,b,c\n1,nan,3\n", "csv"],
  ["a,b\n1,2.5\n", "c,a,b\n3,1,*****\n", "csv"],
  ["# t x1\n1 2.5\n", "# n t x1\n2.5 1 nan\n", "text"],
  ["a b c\n1 2.5 nan\n", "a b\n1 nan\n", "text"],
  ["1 2.5\n", "1 nan 3 4\n", "text"],
  ["Results follow\n1 2.5\n", "Results follow\n1 nan 3\n", "text"],
  ["e 1.5\n", "e nan\nf 1.5\n", "text"],
  ...["text", "json", "jsonl"].flatMap((format) => [
    ['{"e":1.5}\n', '{"e":NaN,"f":1}\n', format],
    ['{"e":1.5,"g":NaN}\n', '{"e":NaN}\n', format],
  ]),
])("a number is lost from %j to %j, as %s", async (base, tst, format) => {
  expect(await lostIn(base, tst, format)).toContain("in place of");
});

test.each([
  ["a,b\n1,2.5\n", "a,c,b\n1,nan,2.6\n", "text"],
  ["a,b\n1,2.5\n", "a,c,b\n1,nan,2.5\n", "csv"],
  ["1 2.5\n", "1 2.5 nan\n", "text"],
  ['{"e":1.5}\n', '{"e":2.5,"f":NaN}\n', "text"],
  ['{"e":1.5}\n', '{"e":2.5,"f":NaN}\n', "json"],
  ["e 1.5\n", "e 2.5 inf norm 3.5\n", "text"],
  ["step 1\n", "*** step 2 ***\n", "text"],
  ["1 2.5\n", "******\n1 3.5\n", "text"],
])("no number is lost from %j to %j, as %s", async (base, tst, format) => {
  expect(await lostIn(base, tst, format)).toBeUndefined();
});

test("Dakota's --baseline-overwrite warns of a lost number and of a file that git ignores", () => {
  const project = dakotaFolder({
    "dakota_a.in": "echo '<<<<< Best objective function  ='; echo '    nan'\n",
    "dakota_a.base": succeeded("<<<<< Best objective function  =\n    1.0e+00\n"),
    ".gitignore": "*.base\n",
  });
  execFileSync("git", ["init", "-q"], { cwd: project.root });
  const { code, stdout, stderr } = project.dakota("--baseline-overwrite");
  expect(stdout + stderr).toContain(
    "dakota_a#s0: the result that is now its baseline has nan in place of 1.0e+00",
  );
  expect(stdout + stderr).toContain("git ignores dakota_a.base");
  expect([code, project.read("dakota_a.base")]).toEqual([0, expect.stringContaining("nan")]);
});

test("so does vitest -u", () => {
  vi.stubEnv("CI", "");
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    warn.mockRestore();
  });
  const project = newProject({ ".gitignore": "*.base\n" });
  execFileSync("git", ["init", "-q"], { cwd: project.root });
  for (const [retryCount, value] of [{ e: 1.5 }, { e: 2.5 }, { e: Number.NaN, f: 1 }].entries()) {
    const state = {
      isNot: false,
      testPath: project.path("a.test.js"),
      currentTestName: "energy",
      snapshotState: { snapshotUpdateState: "all" },
      task: { id: "1", result: { retryCount } },
    };
    expect(toMatchBaseline.call(state, value).pass).toBe(true);
  }
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringContaining("git ignores"),
    expect.stringContaining("NaN in place of 2.5"),
  ]);
});
