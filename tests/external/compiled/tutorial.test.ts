// docs/tutorial.md, followed as it stands: its files are saved, its edits made and its commands run.

import { spawn } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { CLI, newProject, REPOSITORY } from "../../support/project.ts";

const read = (file) => readFileSync(join(REPOSITORY, file), "utf8");
const TUTORIAL = read("docs/tutorial.md");

/** Each block of code, with the file that the sentence before it ends with. */
const BLOCKS = [...TUTORIAL.matchAll(/(?:`([^`\n]+)`:\n\n)?^```(\w*)\n([^]*?)^```$/gm)].map(
  ([, file, language, text]) => ({ file, language, text }),
);

const PROMPT = "[q]uit > ";

/** Runs a command in a pseudo-terminal, as `review` needs one, and presses a key at each of its prompts. */
function inTerminal(command, keys, { cwd, bin }) {
  const { CI, GITHUB_ACTIONS, FORCE_COLOR, ...env } = process.env;
  const line = keys.length > 0 ? command : `${command} 2>&1 | cat; exit \${PIPESTATUS[0]}`;
  const child = spawn("script", ["-qefc", line, "/dev/null"], {
    cwd,
    env: { ...env, SHELL: "/bin/bash", NO_COLOR: "1", PATH: `${bin}:${env.PATH}` },
  });
  onTestFinished(() => void child.kill());
  let screen = "";
  let pressed = 0;
  child.stdout.setEncoding("utf8").on("data", (text) => {
    screen += text;
    if (screen.split(PROMPT).length - 1 > pressed) child.stdin.write(keys[pressed++] ?? "q");
  });
  return new Promise((resolve) =>
    child.on("close", (code) =>
      resolve({ code, output: stripVTControlCharacters(screen).replaceAll("\r", "") }),
    ),
  );
}

const withoutTimes = (text) => text.replace(/[\d.]+ s\b|time="[\d.]+"/g, "TIME");

/** Matches just what is shown, where a line of `...` stands for any lines. */
function patternOf(shown) {
  const parts = withoutTimes(shown).split(/^\.\.\.\n/m);
  const literal = (part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${parts.map(literal).join("(?:.*\\n)*")}$`);
}

function edited(source, diff) {
  const [, before, after] = /^-(.*)\n\+(.*)\n$/.exec(diff);
  expect(source).toContain(before);
  return source.replace(before, after);
}

test("the tutorial's commands print what it shows", async () => {
  const project = newProject();
  const bin = newProject();
  symlinkSync(CLI, bin.path("basecheck"));
  let lastCode = 0;
  let commands = 0;
  for (const { file, language, text } of BLOCKS) {
    if (language === "diff") project.write({ "cool.c": edited(project.read("cool.c"), text) });
    else if (language !== "console") project.write({ [file]: text });
    else
      for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const keys = [...shown.matchAll(/\[q\]uit > (\w)/g)].map(([, key]) => key);
        const where = { cwd: project.root, bin: bin.root };
        const { code, output } = await inTerminal(`(exit ${lastCode}); ${command}`, keys, where);
        expect(withoutTimes(output), command).toMatch(patternOf(shown));
        lastCode = code;
        commands++;
      }
  }
  expect(commands).toBe(TUTORIAL.match(/^\$ /gm).length);

  // The page's claims about the exact solution.
  const temperatures = (file) =>
    project
      .read(file)
      .match(/(?<=temperature ).*/g)
      .map(Number);
  expect(temperatures("baselines/coffee.base")).toEqual([expect.closeTo(20 + 70 / Math.E, 3)]);
  expect(temperatures("baselines/milk.base")).toEqual(Array(2).fill(expect.closeTo(20 - 15 / Math.E, 3)));
});

test("the README's failure is the tutorial's", () => {
  const [failure] = /^DIFF [^`]*/m.exec(read("README.md"));
  expect(TUTORIAL).toContain(failure);
});
