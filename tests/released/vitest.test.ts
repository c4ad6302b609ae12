import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/project.ts";
import { releasedProject, releasedText } from "./support.ts";

test("the matcher's baselines pass the same values, and fail changed ones", () => {
  const project = releasedProject("vitest");
  // As npm would install it.
  for (const name of ["dist", "package.json"])
    cpSync(join(REPOSITORY, name), project.path(`node_modules/basecheck/${name}`), { recursive: true });
  for (const name of ["vitest", "esbuild"])
    symlinkSync(join(REPOSITORY, "node_modules", name), project.path(`node_modules/${name}`));
  const statuses = (env) => {
    const command = [project.path("node_modules/vitest/vitest.mjs"), "run", "--reporter=json"];
    const options = { cwd: project.root, env: { PATH: process.env.PATH, ...env } };
    const [file] = JSON.parse(spawnSync(process.execPath, command, options).stdout.toString()).testResults;
    return file.assertionResults.map(({ status }) => status);
  };

  // In CI a baseline that is not found fails. Elsewhere it would be written, and pass.
  expect(statuses({ VALUE: "1.5", CI: "true" })).toEqual(["passed", "passed", "passed"]);
  expect(statuses({ VALUE: "1.6" })).toEqual(["failed", "failed", "failed"]);
  const baseline = "__baselines__/orbit.spec.js.base";
  expect(project.read(baseline)).toBe(releasedText(`vitest/${baseline}`));
});
