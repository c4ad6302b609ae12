import { execFileSync } from "node:child_process";

/** Debian's Python is the one that has Debian's packages. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** Runs a script in `folder`, and returns what it printed. */
export function python(script: string, folder: string): string {
  return execFileSync(PYTHON, ["-c", script], { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
}
