import { spawn, spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const REPOSITORY = join(import.meta.dirname, "../..");
export const CLI = join(REPOSITORY, "dist/cli.js");
const QUICK_CLI = ["--require", join(import.meta.dirname, "compile-cache.cjs"), CLI];

// The tests must behave the same inside and outside a CI service.
const { CI, GITHUB_ACTIONS, GITHUB_STEP_SUMMARY, GITHUB_WORKSPACE, FORCE_COLOR, ...ENV } = process.env;
const environment = () => ({ ...ENV, BASECHECK_SPAWN: process.env.BASECHECK_SPAWN });

/** A throwaway folder in which a test runs the real program. An object is written as JSON; `#!` makes a script. */
export function newProject(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "basecheck test é-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      const raw = typeof content === "string" || content instanceof Uint8Array;
      const mode = typeof content === "string" && content.startsWith("#!") ? 0o755 : 0o644;
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), raw ? content : JSON.stringify(content, null, 2), { mode });
    }
  };
  const runWith = ({ env = {}, cwd = ".", input = "" }, ...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [...QUICK_CLI, ...args], {
      cwd: path(cwd),
      env: { ...environment(), ...env },
      input,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    return { code: status, stdout, stderr };
  };
  /** Starts the program without waiting, for tests that signal it. */
  const start = (...args) => {
    const child = spawn(process.execPath, [...QUICK_CLI, ...args], { cwd: root, env: environment() });
    const seen = { stdout: "", stderr: "" };
    child.stdout.on("data", (chunk) => (seen.stdout += chunk));
    child.stderr.on("data", (chunk) => (seen.stderr += chunk));
    const ended = new Promise((resolve) => child.on("close", (code) => resolve({ code, ...seen })));
    return { child, seen, ended };
  };
  write(files);
  return {
    root,
    path,
    write,
    read: (name) => readFileSync(path(name), "utf8"),
    exists: (name) => existsSync(path(name)),
    remove: (name) => rmSync(path(name), { recursive: true }),
    run: (...args) => runWith({}, ...args),
    runWith,
    start,
  };
}
