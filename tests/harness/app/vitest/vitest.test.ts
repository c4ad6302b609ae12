import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../../../support/project.ts";
import { code } from "../../kinds/code/support.ts";

const MATCHERS = `import { expect, test } from "vitest"; import "basecheck/vitest";
  test("within", () => expect([0.1 + 0.2]).toBeWithin([0.3], { ulp: 1 }));
  test("baseline", () => expect({ x: Number(process.env.X) }).toMatchBaseline({ tolerance: { rel: 0.01 } }));
  test("twice", () => { expect("a").toMatchBaseline("n"); expect("a").toMatchBaseline("n"); });
  await (await import("basecheck/vitest")).registerSuite();`;

test("Vitest gets the matchers and a project's cases, and -u writes only outside CI", () => {
  const project = code(
    { a: 'scenario("s", (t) => t.section("x", () => t.record("v", Number(process.env.X))));' },
    {},
    { "m.test.js": MATCHERS, "package.json": { type: "module" }, "skipped.in": "#@ skip" },
  );
  // As npm would install it.
  for (const name of ["dist", "package.json"])
    cpSync(join(REPOSITORY, name), project.path(`node_modules/basecheck/${name}`), { recursive: true });
  for (const name of ["vitest", "esbuild"])
    symlinkSync(join(REPOSITORY, "node_modules", name), project.path(`node_modules/${name}`));
  const vitest = (env, ...args) => {
    const command = [project.path("node_modules/vitest/vitest.mjs"), "run", "--reporter=json", ...args];
    const { stdout, stderr } = spawnSync(process.execPath, command, {
      cwd: project.root,
      env: { PATH: process.env.PATH, ...env },
      encoding: "utf8",
    });
    const [file] = JSON.parse(stdout || `${stderr}`).testResults;
    expect(file.message).toBe("");
    return Object.fromEntries(file.assertionResults.map(({ title, status }) => [title, status]));
  };
  const BASELINE = "__baselines__/m.test.js.base";

  expect(vitest({ X: "1.5", CI: "true" }, "-u")).toMatchObject({
    within: "passed",
    baseline: "failed",
    "a#s": "failed",
    skipped: "skipped",
  });
  expect([project.exists(BASELINE), project.exists("baselines")]).toEqual([false, false]);
  expect(vitest({ X: "1.5" }, "-u")).toMatchObject({
    baseline: "passed",
    twice: "failed",
    "a#s": "passed",
    "(the run as a whole)": "passed",
  });
  project.write({ "baselines/stray.base": "1" });
  expect(vitest({ X: "1.501" })).toMatchObject({
    baseline: "passed",
    "a#s": "failed",
    "(the run as a whole)": "failed",
  });
  expect(project.read(BASELINE)).toContain('#@ case="baseline" output="value"\n{\n  "x": 1.5\n}\n');
  project.write({ "m.test.js": MATCHERS.replace(/await .*/, "") });
  expect(vitest({ X: "2.5" }).baseline).toBe("failed");
  vitest({ X: "2.5" }, "-u");
  expect(project.read(BASELINE)).toMatch(/"x": 2\.5\n\}\n#@ case="twice"/);
});
