import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { newProject } from "../../support/project.ts";

function findPrefix() {
  if (process.env.DAKOTA_PREFIX) return process.env.DAKOTA_PREFIX;
  const found = spawnSync("sh", ["-c", "command -v dakota"], { encoding: "utf8" }).stdout.trim();
  if (!found) throw new Error("These checks need Dakota: put it on PATH, or set DAKOTA_PREFIX.");
  return join(found, "../..");
}

export const DAKOTA_PREFIX = findPrefix();
/** Dakota's own test inputs and drivers. */
export const DAKOTA_SUITE = join(DAKOTA_PREFIX, "share/dakota/test");
/** Both engines find Dakota's programs and test drivers. */
export const DAKOTA_ENV = {
  PATH: [join(DAKOTA_PREFIX, "bin"), DAKOTA_SUITE, process.env.PATH].join(delimiter),
};

/** Runs an input under real Dakota in a throwaway folder. The result also has that folder's `read` and `exists`. */
export function runDakota(input, files = {}) {
  const project = newProject({ "study.in": input, ...files });
  const { status, stdout, stderr } = spawnSync(
    join(DAKOTA_PREFIX, "bin/dakota"),
    ["-no_input_echo", "study.in"],
    {
      cwd: project.root,
      env: { ...process.env, ...DAKOTA_ENV },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    },
  );
  expect(status, `Dakota failed: ${stderr}`).toBe(0);
  return { ...project, stdout, stderr };
}

/** The same, under `basecheck study`. */
export function runOurs(input, files = {}) {
  const project = newProject({ "study.in": input, ...files });
  const { code, stdout, stderr } = project.runWith({ env: DAKOTA_ENV }, "study", "study.in");
  expect(code, `basecheck study failed: ${stderr}`).toBe(0);
  return { ...project, stdout, stderr };
}

/** Subtest `index` of an input in Dakota's suite: lines marked `#sN` are on only in the subtests that they name. */
export function suiteInput(name, index = 0) {
  return subtestOf(readFileSync(join(DAKOTA_SUITE, name), "utf8"), index);
}

export function subtestOf(input, index) {
  return input
    .split("\n")
    .map((line) => {
      const marks = line.startsWith("#@") ? [] : (line.match(/#[sp]\d+/g) ?? []);
      if (index === 0) return line;
      if (marks.includes(`#s${index}`)) return marks.includes("#s0") ? line : line.replace(/^#/, "");
      return marks.includes("#s0") ? `#${line}` : line;
    })
    .join("\n");
}

/** Two texts have the same words, and numbers within `rel` of each other or `abs` apart. */
export function expectSameText(ours, theirs, { rel = 1e-9, abs = 1e-13 } = {}) {
  const [a, b] = [ours, theirs].map((text) => text.trim().split(/\s+/));
  const close = (x, y) => Math.abs(x - y) <= Math.max(abs, rel * Math.max(Math.abs(x), Math.abs(y)));
  expect(a.map((word, i) => (close(Number(word), Number(b[i])) ? b[i] : word))).toEqual(b);
}
