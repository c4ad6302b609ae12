// On a small file system of its own. check:faults gives the tests a mount namespace in which they may make one.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, statfsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { newProject } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";

const PAGE = 4096;
const NUMBERS = Array.from({ length: 3000 }, (_, at) => `${at + 1}\n`).join("");

function onSmallDisk(files) {
  const project = newProject();
  execFileSync("mount", ["-t", "tmpfs", "-o", "size=1m", "tmpfs", project.root]);
  onTestFinished(() => void execFileSync("umount", [project.root]));
  cpSync(suite(files).root, project.root, { recursive: true });
  /** Runs a command with only so many pages free. */
  const withRoom = (pages, ...args) => {
    project.write({ ballast: Buffer.alloc((statfsSync(project.root).bavail - pages) * PAGE, 1) });
    const outcome = project.run(...args);
    project.remove("ballast");
    expect(outcome.stderr, "a stack trace").not.toMatch(/^ +at /m);
    return outcome;
  };
  return { ...project, withRoom };
}

test.each([0, 2, 4, 7, 8, 10, 13])(
  "a run with %i pages free says so, spoils nothing, and the next one works",
  (pages) => {
    const project = onSmallDisk({ "a.in": "seq 3000", "a.base": "old\n" });
    const { code, stdout, stderr } = project.withRoom(
      pages,
      "run",
      "--update",
      "--cache",
      "--reporter",
      "junit=report.xml",
    );
    expect(["old\n", NUMBERS]).toContain(project.read("baselines/a.base"));
    if (code === 0) expect(project.read("baselines/a.base")).toBe(NUMBERS);
    else expect(stdout + stderr).toContain("no space left on device");
    expect([project.run("run", "--update").code, project.read("baselines/a.base")]).toEqual([0, NUMBERS]);
  },
);

test("an accept on a full disk keeps the old baseline", () => {
  const project = onSmallDisk({ "a.in": "seq 3000", "a.base": "old\n" });
  project.run("run");
  expect(project.withRoom(1, "accept")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no space left on device"),
  });
  expect([project.read("baselines/a.base"), readdirSync(project.path("baselines"))]).toEqual([
    "old\n",
    ["a.base"],
  ]);
  expect([project.run("accept").code, project.read("baselines/a.base")]).toEqual([0, NUMBERS]);
});

test("a result that cannot be stored does not leave the one before it standing", () => {
  const project = onSmallDisk({ "a.in": "echo 1", "a.base": "1\n" });
  expect(project.run("run").code).toBe(0);
  expect(project.withRoom(0, "run").code).toBe(1);
  expect(project.run("recheck").code).not.toBe(0);
});

test("a shard or a merge on a full disk fails", () => {
  const files = { "a.in": "seq 3000", "a.base": NUMBERS };
  const [it, other] = [onSmallDisk(files), suite(files)];
  expect(it.withRoom(0, "run", "--shard", "1/1")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no space left"),
  });
  other.run("run", "--shard", "1/1");
  expect(it.withRoom(1, "merge", other.root)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("no space left"),
  });
  expect(it.run("merge", other.root).code).toBe(0);
});
