// The recipes of docs/ci.md, as they stand in the page: linted, and their commands run as a CI service would run them.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { CLI, newProject, REPOSITORY } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";

const PAGE = readFileSync(join(REPOSITORY, "docs/ci.md"), "utf8");
const BLOCKS = PAGE.match(/(?<=^```yaml\n)[^]*?(?=^```)/gm);
const WORKFLOWS = BLOCKS.filter((text) => text.includes("runs-on"));
const [PLAIN, DRIFT, ARCHIVE, SHARDS] = WORKFLOWS.map((text) => parse(text).jobs);
const [GITLAB, GITLAB_SHARDS] = BLOCKS.filter((text) => !WORKFLOWS.includes(text)).map((text) => parse(text));
const LAUNCHER = `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`;

function withPrograms(project, programs) {
  project.write(programs);
  for (const name of Object.keys(programs)) chmodSync(project.path(name), 0o755);
  return project;
}

/** A project in which one case differs, and one fails and leaves a file whose name GitHub refuses. */
function checkout() {
  const project = suite({ "a.in": "echo 2.0", "a.base": "1.0\n", "b.in": "touch 12:00.log; exit 3" });
  const stubs = Object.fromEntries(["npm", "make", "gh"].map((name) => [`stubs/${name}`, "#!/bin/sh\n"]));
  return withPrograms(project, { ...stubs, "node_modules/.bin/basecheck": LAUNCHER });
}

function shell(project, script, env, cwd = project.root) {
  const added = project.exists("path") ? project.read("path").split("\n").filter(Boolean) : [];
  const PATH = [...added, project.path("stubs"), process.env.PATH].join(":");
  const files = { GITHUB_STEP_SUMMARY: project.path("summary.md"), GITHUB_PATH: project.path("path") };
  return spawnSync("bash", ["-e", "-c", script], { cwd, env: { PATH, ...files, ...env } }).status === 0;
}

/** Runs a GitHub job's commands. Returns whether it passed, and the paths that it uploads. */
function runJob({ steps }, project, env = {}) {
  let passed = true;
  const uploads = [];
  for (const step of steps) {
    if (passed === (step.if === "failure()")) continue;
    if (step.uses?.includes("upload-artifact")) uploads.push(...step.with.path.trim().split("\n"));
    if (step.run && !shell(project, step.run, env, step["working-directory"] && newProject().root))
      passed = false;
  }
  return { passed, uploads };
}

test.each(WORKFLOWS.map((text, at) => [at + 1, text]))("actionlint passes workflow %i", (_, input) => {
  const { status, stdout, error } = spawnSync("actionlint", ["-"], { input, encoding: "utf8" });
  expect({ status, stdout, error }).toEqual({ status: 0, stdout: "", error: undefined });
});

test("GitHub: a failure leaves an artefact that can be accepted from as it is downloaded", () => {
  const project = checkout();
  const { passed, uploads } = runJob(PLAIN.regression, project);
  expect([passed, uploads]).toEqual([false, ["report.html", "results.zip"]]);
  expect(project.read("summary.md")).toContain("basecheck failed");
  execFileSync("zip", ["download.zip", ...uploads], { cwd: project.root });
  const home = checkout();
  expect(home.run("accept", "a", "--from", project.path("download.zip")).code).toBe(0);
  expect(home.read("baselines/a.base")).toBe("2.0\n");
  expect(home.run("calibrate", "a", "--from", project.path("download.zip")).stderr).toBe("");
});

test("GitHub: drift shows what a branch accepted", () => {
  const project = checkout();
  const commit = "git add baselines; git -c user.name=Test -c user.email=test@example.com commit -m Change";
  const branch = "git update-ref refs/remotes/origin/main HEAD; echo 2.0 > baselines/a.base";
  expect(shell(project, `git init; ${commit}; ${branch}; ${commit}`)).toBe(true);
  expect(runJob(DRIFT.drift, project, { GITHUB_BASE_REF: "main" })).toEqual({
    passed: true,
    uploads: ["drift.html"],
  });
  expect(project.read("summary.md")).toContain("1.0 became 2.0");
  expect(DRIFT.drift.steps[0].with["fetch-depth"]).toBe(0);
});

test("GitHub: an archive is installed only if it has its checksum", () => {
  // It has the layout of the real one, which tests/external/archive tries.
  const store = withPrograms(newProject(), { "basecheck-1.0.0-linux-x64/bin/basecheck": LAUNCHER });
  const pack = "tar -czf a.tar.gz basecheck-*; sha256sum a.tar.gz";
  const SHA256 = execFileSync("sh", ["-c", pack], { cwd: store.root, encoding: "utf8" }).slice(0, 64);
  const URL = pathToFileURL(store.path("a.tar.gz")).href;
  const project = checkout();
  runJob(ARCHIVE.regression, project, { URL, SHA256: "0".repeat(64) });
  expect(project.exists("path")).toBe(false);
  runJob(ARCHIVE.regression, project, { URL, SHA256 });
  expect(project.read("summary.md")).toContain("2 cases: 1 diff, 1 fail");
});

test("GitHub: the shards pass, and the merge fails and keeps a report", () => {
  const home = checkout();
  for (const INDEX of SHARDS.shard.strategy.matrix.index) {
    const project = checkout();
    expect(runJob(SHARDS.shard, project, { INDEX }).passed).toBe(true);
    cpSync(project.path(`shard-${INDEX}.zip`), home.path(`shards/shard-${INDEX}.zip`));
  }
  const { passed, uploads } = runJob(SHARDS.merge, home);
  expect([passed, uploads.filter(home.exists)]).toEqual([false, ["report.html", "results.zip"]]);
  expect(home.read("summary.md")).toContain("2 cases: 1 diff, 1 fail");
});

test("GitLab: the merge fails and keeps a report", () => {
  const { shard, merge } = GITLAB_SHARDS;
  const home = checkout();
  for (const CI_NODE_INDEX of [1, 2]) {
    const project = checkout();
    expect(shell(project, shard.script.join("\n"), { CI_NODE_INDEX, CI_NODE_TOTAL: 2 })).toBe(true);
    cpSync(project.path("shards"), home.path("shards"), { recursive: true });
  }
  expect(shell(home, merge.script.join("\n"))).toBe(false);
  expect(merge.artifacts.paths.filter((path) => !home.exists(path))).toEqual([]);
  expect(home.read(merge.artifacts.reports.junit)).toContain('failures="2"');
});

test.each(["npm", "make"])("GitLab: nothing runs after %s has failed", (program) => {
  for (const { script } of [GITLAB.regression, GITLAB_SHARDS.shard]) {
    const project = withPrograms(checkout(), { [`stubs/${program}`]: "#!/bin/sh\nexit 1\n" });
    expect(shell(project, script.join("\n"), { CI_NODE_INDEX: 1, CI_NODE_TOTAL: 1 })).toBe(false);
    expect(project.exists(".basecheck")).toBe(false);
  }
});
