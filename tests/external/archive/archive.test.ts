import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { newProject, REPOSITORY } from "../../support/project.ts";

const home = mkdtempSync(join(tmpdir(), "basecheck archive é-"));
const tools = join(home, "tools");
let top = "";

beforeAll(() => {
  const archive = execFileSync("node", ["scripts/archive.js", home], {
    cwd: REPOSITORY,
    encoding: "utf8",
  }).trim();
  execFileSync("tar", ["-xzf", archive], { cwd: home });
  top = archive.replace(/\.tar\.gz$/, "");
  // A PATH with the machine's programs, but for Node and npm.
  mkdirSync(tools);
  for (const name of readdirSync("/usr/bin").filter((name) => !/^(node|nodejs|npm|npx|corepack)$/.test(name)))
    symlinkSync(join("/usr/bin", name), join(tools, name));
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

/** Runs a shell command with no network, and with the archive on a read-only mount, which binds root too. */
function offline(project, command) {
  const script = `mount --bind -o ro "$TOP" "$TOP" && ! touch "$TOP/x" 2>/dev/null && ${command}`;
  const env = { PATH: tools, TOP: top, HOME: "/nonexistent" };
  const options = { cwd: project.root, env };
  const { status, stdout, stderr } = spawnSync(
    "unshare",
    ["--map-root-user", "--mount", "--net", "sh", "-c", script],
    options,
  );
  return { code: status, text: `${String(stdout)}${String(stderr)}` };
}
const basecheck = (project, words) => offline(project, `"$TOP/bin/basecheck" ${words}`);

test("it has the runtime's licence, the manual and the examples", () => {
  expect(readFileSync(join(top, "runtime/LICENSE"), "utf8")).toContain("Node.js is licensed");
  expect(readdirSync(top)).toEqual(expect.arrayContaining(["README.md", "cmake", "docs", "examples"]));
});

test("init, run and the suggested commands work, and speak of neither npx nor node_modules", () => {
  const project = newProject();
  const init = basecheck(project, "init");
  project.write({ "scenarios/example.in": project.read("scenarios/example.in").replace("= 4", "= 5") });
  const failed = basecheck(project, "run --reporter console --reporter html=report.html");
  expect([init.code, failed.code]).toEqual([0, 1]);
  expect(init.text + failed.text + project.read("basecheck.config.json")).not.toMatch(/npx|node_modules/);
  expect(offline(project, /accept: +(.*)/.exec(failed.text)?.[1]).text).toContain("1 case accepted");
  symlinkSync(join(top, "bin/basecheck"), project.path("link"));
  expect(offline(project, "./link run").code).toBe(0);
});

test("a TypeScript config, engine and scenario import basecheck, and programs are started natively", () => {
  const project = newProject({
    "basecheck.config.ts": `import { defineConfig } from "basecheck";
      export default defineConfig({ suites: [
        { name: "module", engine: { module: "./engine.ts" } },
        { name: "shell", root: "shell", engine: { command: ["sh", "{input}"] } },
      ] });`,
    "engine.ts": `import type { Job } from "basecheck";
      import { runStudy } from "basecheck/engine";
      export const run = (job: Job) => void job.stdout(typeof runStudy);`,
    "scenarios/a.in": "",
    "scenarios/b.scenario.ts": `import { scenario } from "basecheck";
      scenario("sum", (t) => void t.check(0.1 + 0.2).toBeWithin(0.3));`,
    "shell/c.in": "echo 1",
  });
  const { code, text } = basecheck(project, "run --update --reporter json");
  expect(code, text).toBe(0);
  expect(JSON.parse(text).cases.find(({ id }) => id === "c").cpuMs).toBeTypeOf("number");
});

test("HDF5 is written and compared", () => {
  const project = newProject();
  basecheck(project, "init");
  project.remove("baselines");
  const study = project.read("scenarios/example.in").replace(/^#@.*/, "");
  const environment = "#@ outputs=dakota_results.h5\nenvironment results_output hdf5\n";
  project.write({ "scenarios/example.in": environment + study });
  expect(basecheck(project, "run --update").code).toBe(0);
  project.write({ "scenarios/example.in": environment + study.replace("1.0 1.0", "1.0 1.1") });
  expect(basecheck(project, "run").text).toMatch(/DIFF example[^]*\[\d+,\d+\]/);
});

test("a shipped example runs", () => {
  const project = newProject();
  cpSync(join(top, "examples/heat"), project.root, { recursive: true });
  expect(offline(project, "mkdir build && gcc rod.c -o build/rod -lm").code).toBe(0);
  expect(basecheck(project, "run --suite c").code).toBe(0);
});
