import { expect, test } from "vitest";
import { suite } from "../../support/suite.ts";

test("each way to end has its verdict", () => {
  const project = suite({
    "pass.in": "echo 1.00000000001",
    "pass.base": "1.0\n",
    "diff.in": "echo 1.1",
    "diff.base": "1.0\n",
    "new.in": "echo 1",
    "fail.in": "echo 1; echo broken >&2; exit 3",
    "fail.base": "1\n",
    "expected.in": "#@ exitCode=3\necho 1; exit 3",
    "expected.base": "1\n",
    "unexpected.in": "#@ exitCode=nonzero\necho 1",
    "unexpected.base": "1\n",
    "crash.in": "echo 1; kill -SEGV $$",
    "crash.base": "1\n",
    "skip.in": '#@ skip="needs a licence"\nexit 1',
  });
  const { verdicts, byId, code } = project.report();
  expect(verdicts).toEqual({
    pass: "pass",
    diff: "diff",
    new: "new",
    fail: "fail",
    expected: "pass",
    unexpected: "fail",
    crash: "crash",
    skip: "skip",
  });
  expect(byId.crash.message).toContain("SIGSEGV");
  expect(byId.fail).toMatchObject({ message: "exit code 3, expected 0", tail: { text: "broken" } });
  expect(byId.skip.message).toBe("needs a licence");
  expect(code).toBe(1);
});

test("xfail and mayfail excuse only diff and fail", () => {
  const bodies = { pass: "echo 1", diff: "echo 2", fail: "exit 1", crash: "kill -9 $$" };
  const files = {};
  for (const mark of ["xfail", "mayfail"]) {
    files[`${mark}/new.in`] = `#@ ${mark}\necho 1`;
    for (const [name, body] of Object.entries(bodies)) {
      files[`${mark}/${name}.in`] = `#@ ${mark}\n${body}`;
      files[`${mark}/${name}.base`] = "1\n";
    }
  }
  expect(suite(files).verdicts()).toEqual({
    "xfail/pass": "xpass",
    "xfail/diff": "xfail",
    "xfail/fail": "xfail",
    "xfail/crash": "crash",
    "xfail/new": "new",
    "mayfail/pass": "pass",
    "mayfail/diff": "xfail",
    "mayfail/fail": "xfail",
    "mayfail/crash": "crash",
    "mayfail/new": "new",
  });
});

test("a run in which everything is skipped exits 2", () => {
  expect(suite({ "a.in": "#@ skip\n" }).run("run").code).toBe(2);
});

test("a nearer tolerance replaces the whole inherited one", () => {
  const base = "1.0\n";
  const project = suite(
    {
      "wide.in": "echo 1.0001",
      "wide.base": base,
      "tight.in": "#@ ulp=2\necho 1.000000000001",
      "tight.base": base,
    },
    { tolerance: { rel: 1e-3, abs: 1 } },
  );
  expect(project.verdicts()).toEqual({ wide: "pass", tight: "diff" });
});

test("rules add up, the last wins, and one that matches nothing gets a warning", () => {
  const project = suite(
    {
      "a.in":
        '#@ rule lines=^resid rel=0.5\n#@ rule lines="^no such" ignore\necho residual 1.2; echo time 9.0',
      "a.base": "residual 1.0\ntime 1.0\n",
    },
    {
      rules: [
        { lines: "^resid", exact: true },
        { lines: "^time", ignore: true },
      ],
    },
  );
  const { verdicts, warnings } = project.report();
  expect(verdicts).toEqual({ a: "pass" });
  expect(warnings.filter((warning) => warning.includes("no such"))).toHaveLength(1);
  expect(warnings.join()).not.toContain("time");
});

test("--bail leaves the rest not run, and --rerun-failed takes them up", () => {
  const project = suite({
    "a.in": "echo 1",
    "a.base": "1\n",
    "b.in": "exit 1",
    "c.in": "echo 1",
    "c.base": "1\n",
  });
  expect(project.verdicts("-j1", "--bail", "1")).toEqual({ a: "pass", b: "fail", c: "notrun" });
  expect(project.verdicts("--rerun-failed")).toEqual({ b: "fail", c: "pass" });
  expect(project.list("--rerun-failed")).toEqual(["b"]);
});

test("a run writes only under .basecheck, and keeps the raw output beside the .tst", () => {
  const project = suite(
    { "x/a.in": "echo keep; echo drop; echo noise >&2; touch litter" },
    { filters: [{ drop: "drop" }] },
  );
  project.run("run");
  expect(project.read(".basecheck/results/x/a.tst")).toBe("keep\n");
  expect(project.read(".basecheck/results/x/a.stdout")).toBe("keep\ndrop\n");
  expect(project.read(".basecheck/results/x/a.stderr")).toBe("noise\n");
  expect(["baselines", "litter", "scenarios/x/litter"].filter(project.exists)).toEqual([]);

  project.put({ "x/a.in": "kill -9 $$" });
  project.run("run");
  expect(["tst", "stderr"].filter((ending) => project.exists(`.basecheck/results/x/a.${ending}`))).toEqual(
    [],
  );
});

test("the folder of a failed case is kept until it passes", () => {
  const project = suite({ "a.in": "echo clue > log; exit 1", "a.base": "1\n" });
  const { folder } = project.report().byId.a;
  expect(project.read(`${folder}/log`)).toBe("clue\n");
  project.put({ "a.in": "echo 1" });
  project.run("run");
  expect(project.exists(folder)).toBe(false);
});
