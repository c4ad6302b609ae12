import { expect, test } from "vitest";
import { newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

test("a configured tool gets its arguments untouched, and gives its exit code", () => {
  const tools = {
    say: { command: ["./say", "first"] },
    count: { module: "count.ts", description: "Counts" },
  };
  const files = {
    say: '#!/bin/sh\nprintf "[%s]" "$@"; exit 3',
    "count.ts": "export default (args: string[]) => args.length;",
  };
  const project = suite(files, {}, { tools });
  const args = ["--help", "-LE", "007", "1e3", "a b", "--", "--config"];
  expect(project.run("tool", "say", ...args)).toMatchObject({
    code: 3,
    stdout: `[${["first", ...args].join("][")}]`,
  });
  expect(project.run("tool", "--config", "basecheck.config.json", "count", "a", "b").code).toBe(2);
  expect(project.run("tool").stdout).toMatch(/^tokens .*\ntree .*\nsay .*\ncount +Counts\n$/);
  expect(project.run("tool", "sya")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('unknown tool "sya"'),
  });
});

test("the study engine's dumps need no config", () => {
  const project = newProject({
    "a.in": "\uFEFFmethod sampling\r\n samples = 5",
    "bad.in": "method\n smapling",
  });
  expect(project.run("tool", "tokens", "a.in").stdout).toMatch(
    /^1:1 \w+ method\n.*\n2:2 \w+ samples\n2:12 \w+ 5\n$/,
  );
  expect(project.run("tool", "tree", "a.in").stdout).toBe("method\n  sampling\n    samples 5\n");
  expect(project.run("tool", "tree", "bad.in")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^bad\.in:2:2: /),
  });
});
