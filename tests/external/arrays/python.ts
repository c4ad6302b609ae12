import { execFileSync } from "node:child_process";

/** Runs a script in `folder`, and returns what it printed. Debian's Python is the one that has Debian's packages. */
export function python(script: string, folder: string): string {
  const program = process.env.PYTHON ?? "/usr/bin/python3";
  return execFileSync(program, ["-c", script], { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
}
