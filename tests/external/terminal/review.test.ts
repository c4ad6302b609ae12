import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { quoteArgument } from "../../../harness/support/shell-words.ts";
import { CLI } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";

/** Starts `review` in a real pseudo-terminal, which `script` of util-linux provides, and then prints its modes. */
function inTerminal(project, ...args) {
  const command = `${[process.execPath, CLI, "review", ...args].map(quoteArgument).join(" ")}; c=$?; stty -a; exit $c`;
  const { NO_COLOR, CI, FORCE_COLOR, ...env } = process.env;
  const child = spawn("script", ["-qefc", command, "/dev/null"], {
    cwd: project.root,
    env: {
      ...env,
      SHELL: "/bin/sh",
      TERM: "xterm-256color",
      GIT_PAGER: "cat",
      GIT_CONFIG_GLOBAL: "/dev/null",
    },
  });
  onTestFinished(() => void child.kill());
  let screen = "";
  let answered = 0;
  child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  const ended = new Promise((resolve) => child.on("close", resolve));
  const until = (check) => vi.waitFor(() => expect(check(), screen).toBe(true), { timeout: 60_000 });
  return {
    async press(...keys) {
      for (const key of keys) {
        await until(() => screen.split("[q]uit > ").length - 1 > answered);
        answered++;
        child.stdin.write(key);
      }
    },
    async type(text, after) {
      await until(() => screen.includes(after));
      child.stdin.write(text);
    },
    end: async () => ({
      code: await ended,
      raw: screen,
      text: stripVTControlCharacters(screen).replaceAll("\r", ""),
    }),
  };
}

function twoDiffs() {
  const project = suite({
    "far.in": "#@ s0: tags=a\n#@ s1: tags=b\necho energy 1.25 #s0\n#echo other #s1",
    "near.in": "echo 2.0001",
    "tool.sh":
      '#!/bin/sh\necho "old: $(cat "$1") new: $(cat "$2")"; echo name?; read name; echo "hello $name"',
  });
  project.run("run", "--update");
  project.put({
    "far.in": project.read("scenarios/far.in").replace("1.25", "1.75"),
    "near.in": "echo 2.0002",
  });
  project.run("run");
  return project;
}

test("single keys accept and reject, and the diff tool gets the terminal and only the case's own part", async () => {
  const project = twoDiffs();
  const terminal = inTerminal(project, "--tool", "./tool.sh");
  await terminal.press("d");
  await terminal.type("you\n", "name?");
  await terminal.press("r", "a");
  const { code, text, raw } = await terminal.end();
  expect(text).toMatch(
    /\[1\/2\] DIFF far#s0[^]*old: energy 1.25 new: energy 1.75\n[^]*hello you[^]*\[2\/2\] DIFF near/,
  );
  expect(raw).toContain("\x1b[7m75\x1b[27m");
  expect([code, text]).toEqual([1, expect.stringContaining("1 accepted, 1 rejected, 0 left")]);
  expect(project.verdicts()).toEqual({ "far#s0": "diff", "far#s1": "pass", near: "pass" });
});

test("git shows the diff when no tool is named, and accepting everything exits with 0", async () => {
  const terminal = inTerminal(twoDiffs());
  await terminal.press("d", "a", "a");
  const { code, text } = await terminal.end();
  expect([code, text]).toEqual([0, expect.stringContaining("-energy 1.25\n+energy 1.75\n")]);
});

test("a missing tool is reported; Ctrl-C keeps what was accepted, and leaves the terminal as it was", async () => {
  const project = twoDiffs();
  const terminal = inTerminal(project, "--tool", "./no-such-tool");
  await terminal.press("d", "a", "\x03");
  const { code, text } = await terminal.end();
  expect(code).toBe(130);
  expect(text).toMatch(
    /cannot start \.\/no-such-tool[^]*1 accepted, 0 rejected, 1 left[^]*\sicanon\s.*\secho\s/,
  );
  expect(project.read("baselines/far.base")).toContain("energy 1.75");
});
