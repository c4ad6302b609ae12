import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";

const env = { PATH: `${dirname(process.execPath)}:/usr/bin:/bin` };
const reproduceIn = ({ stdout }) => /reproduce: +(.*)/.exec(stdout)?.[1] ?? stdout;

test("a suggested command starts this very copy, however it was started", () => {
  const project = suite({ "a.in": "exit 3" });
  expect(reproduceIn(project.run("run"))).toBe("basecheck run a");

  const command = reproduceIn(project.runWith({ env }, "run"));
  expect(command).toMatch(/^node .*cli\.js'? run a$/);
  expect(spawnSync("sh", ["-c", command], { cwd: project.root, env, encoding: "utf8" }).stdout).toContain(
    "1 fail",
  );

  mkdirSync(project.path("node_modules"));
  symlinkSync(REPOSITORY, project.path("node_modules/basecheck"));
  expect(reproduceIn(project.runWith({ env }, "run"))).toBe("npx basecheck run a");
});
