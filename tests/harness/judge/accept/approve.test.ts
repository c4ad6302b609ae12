import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

test("accept takes only small changes, and only the lines that failed, and a dry run takes nothing", () => {
  const old = "near 1.0\nmoved 2.0\n";
  const script = (moved) => `echo near 1.0000001; echo moved ${moved}`;
  const project = suite(
    {
      "small.in": script(2.0001),
      "small.base": old,
      "large.in": script(3.5),
      "large.base": old,
      "deep/new.in": "echo 1",
    },
    { tolerance: { rel: 1e-6 } },
  );
  project.run("run");

  const dry = project.run("accept", "--dry-run");
  expect(dry).toMatchObject({ code: 0, stderr: "" });
  expect(dry.stdout).toMatch(
    /^would accept small into baselines\/small.base: 1 line changed.*\n3 cases would be accepted$/m,
  );
  expect([project.read("baselines/small.base"), project.exists("baselines/deep")]).toEqual([old, false]);

  const some = project.run("accept", "--within", "1e-3", "--minimal");
  expect(some).toEqual({
    code: 1,
    stdout: "accepted small into baselines/small.base\n1 case accepted\n",
    stderr:
      "deep/new was not accepted: it has no baseline yet\nlarge was not accepted: it needs --within 0.429\n",
  });
  expect([project.read("baselines/small.base"), project.read("baselines/large.base")]).toEqual([
    "near 1.0\nmoved 2.0001\n",
    old,
  ]);

  const rest = project.run("accept", "--minimal");
  expect([rest.code, rest.stdout.split("\n").at(-2)]).toEqual([0, "2 cases accepted"]);
  expect(project.run("run").code).toBe(0);
});

test("--minimal keeps the other parts of a file, and stores an output whole where its lines cannot be merged", () => {
  const script = (value, head) =>
    `#@ s0: tags=a\n#@ s1: tags=b\necho 1.0${value}; echo ${value}; printf '${head}\\n' > t.csv`;
  const project = suite(
    { "a.in": script("001", "t\\n1.0") },
    { tolerance: { rel: 1e-3 }, outputs: ["stdout", "t.csv"] },
  );
  project.run("run", "--update");
  const before = project.read("baselines/a.base");
  project.put({ "a.in": script("002", "t,u\\n1.0001,2") });
  project.run("run");

  const { code, stdout } = project.run("accept", "--minimal", "a#s1");
  expect([code, stdout]).toEqual([
    0,
    expect.stringContaining("all of t.csv is stored, as its old and new lines do not fit"),
  ]);
  const [first, second] = before.split(/(?=#@ case="s1" output="stdout")/);
  expect(project.read("baselines/a.base")).toBe(
    first + second.replace("\n001", "\n002").replace("t\n1.0\n", "t,u\n1.0001,2\n"),
  );
  expect(project.verdicts()).toEqual({ "a#s0": "diff", "a#s1": "pass" });
});

test("--minimal never makes one case's text the baseline of another that it would fail", () => {
  // Both agree with the new text of the file that they share, and only the first with its old first line.
  const project = suite(
    { "a.in": "echo 1.0008; echo 3.0", "b.in": "echo 1.0016; echo 3.0", "gold.txt": "1.0\n2.0\n" },
    { tolerance: { rel: 1e-3 }, outputs: [{ name: "stdout", baseline: "gold.txt" }] },
  );
  project.run("run");
  expect(project.run("accept", "--minimal").code).toBe(0);
  expect(project.verdicts()).toEqual({ a: "pass", b: "pass" });
});
