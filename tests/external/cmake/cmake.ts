import { execFileSync, spawnSync } from "node:child_process";

export function buildWith({ root }, flags = []) {
  execFileSync("cmake", ["-B", "build", ...flags], { cwd: root });
  execFileSync("cmake", ["--build", "build", "-j2"], { cwd: root });
}

/** Runs CTest in the build folder, and gives its word for each test. */
export function ctestIn(project, ...flags) {
  const options = { cwd: project.path("build"), encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync("ctest", ["-j2", "--max-width", "80", ...flags], options);
  const lines = [...stdout.matchAll(/Test +#\d+: (.*?) \.+[ *]+(\w+)/g)];
  return {
    code: status,
    text: stdout + stderr,
    verdicts: Object.fromEntries(lines.map(([, ...pair]) => pair)),
  };
}
