import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, cpSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { newProject, REPOSITORY } from "../../support/project.ts";

const NODE = process.env.WINDOWS_NODE;
if (!NODE) throw new Error("This needs Wine, and the path of Windows' node.exe in WINDOWS_NODE.");

const home = mkdtempSync(join(tmpdir(), "basecheck-wine-"));
const installed = join(home, "basecheck");
export const onWindows = (path) => `Z:${path.replaceAll("/", "\\")}`;
const env = {
  PATH: process.env.PATH,
  LANG: "C.UTF-8",
  WINEPREFIX: process.env.WINEPREFIX ?? join(home, "prefix"),
  WINEDEBUG: "-all",
  WINEDLLOVERRIDES: "mscoree,mshtml=",
  WINEPATH: onWindows(join(NODE, "..")),
};

beforeAll(() => {
  // The package as npm installs it on Windows, with that platform's esbuild and koffi.
  mkdirSync(installed);
  for (const name of ["dist", "package.json", "package-lock.json"])
    cpSync(join(REPOSITORY, name), join(installed, name), { recursive: true });
  const flags = ["--silent", "--omit=dev", "--ignore-scripts", "--os=win32", "--cpu=x64"];
  execFileSync("npm", ["ci", ...flags], { cwd: installed });
  execFileSync("wine", ["winecfg", "-v", "win10"], { env, stdio: "ignore" });
}, 600_000);

afterAll(() => {
  spawnSync("wineserver", ["-k"], { env });
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

/** A project whose `run` starts basecheck in Windows' Node. */
export function windowsProject(files = {}) {
  const project = newProject(files);
  const run = (...args) => {
    // Wine's servers keep a pipe open after the program has ended, so the output goes to a file.
    const log = join(home, "log");
    const file = openSync(log, "w");
    const command = [NODE, onWindows(join(installed, "dist/cli.js")), ...args];
    const { status } = spawnSync("wine", command, {
      cwd: project.root,
      env,
      stdio: ["ignore", file, file],
      timeout: 100_000,
    });
    closeSync(file);
    return { code: status, text: readFileSync(log, "utf8") };
  };
  const results = (...args) => {
    const { text } = run("run", "--reporter", "json=report.json", ...args);
    if (!project.exists("report.json")) throw new Error(text);
    return Object.fromEntries(
      JSON.parse(project.read("report.json")).cases.map((result) => [result.id, result]),
    );
  };
  return { ...project, run, results };
}
