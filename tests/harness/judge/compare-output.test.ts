import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { suite } from "../../support/suite.ts";

// Our comparator calls 2.0 and 2.00 the same, and cmp does not.
const BY_CMP = { outputs: [{ name: "stdout", compareWith: ["cmp", "{base}", "{tst}"] }] };

test("accept asks the output's own command whether a changed baseline agrees now", () => {
  const project = suite({ "a.in": "echo 2.0", "a.base": "1.0\n" }, BY_CMP);
  project.run("run");
  project.put({ "a.base": "2.00\n" });
  expect(project.run("accept")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("baseline changed"),
  });
});

test("drift asks it whether a baseline has stayed within tolerance", () => {
  const project = suite({ "a.in": "", "a.base": "2.0\n" }, BY_CMP);
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=a", "-c", "user.email=a@example.org", ...args], {
      cwd: project.root,
    });
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--quiet", "-m", "first");
  project.put({ "a.base": "2.00000000001\n" });
  const [{ total }] = JSON.parse(project.run("drift", "--json").stdout).moved;
  expect(total).toMatchObject({ changed: 1, withinTolerance: false });
});
