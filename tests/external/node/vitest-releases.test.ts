import { execFileSync, spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newProject, REPOSITORY } from "../../support/project.ts";

const TESTS = `import { describe, expect, test } from "vitest";
import "basecheck/vitest";
let tries = 0;
describe("outer", () => void describe("inner", () => {
  test("retried", { retry: 1 }, () => {
    expect(1.5).toMatchBaseline();
    expect(++tries).toBe(2);
  });
}));
const later = (ms: number) => new Promise((done) => setTimeout(done, ms));
for (const [name, ms] of [["slow", 30], ["quick", 1]] as const) {
  test.concurrent(name, async ({ expect }) => {
    await later(ms);
    expect(name).toMatchBaseline();
  });
}
describe.concurrent("with the global expect", () => {
  for (const name of ["one", "two"]) test(name, async () => expect(await later(1).then(() => name)).toMatchBaseline());
});
test("matchers", async () => {
  expect([0.1 + 0.2]).toBeWithin([0.3], { ulp: 1 });
  expect("x 1.1").not.toAgreeWith("x 1.0");
  expect({ x: 0.1 + 0.2 }).toEqual({ x: expect.toBeWithin(0.3) });
  await expect(Promise.resolve(1)).resolves.toBeWithin(1);
  // @ts-expect-error: the types are there, and are not "any"
  expect(() => expect(1).toBeWithin("1")).toThrow();
});
`;

test.each([3, 4, 5])("the matchers and their types work under Vitest %i", { timeout: 600_000 }, (release) => {
  const project = newProject({ "package.json": { type: "module" }, "a.test.ts": TESTS });
  const options = { cwd: project.root, env: { ...process.env, CI: "" } };
  execFileSync("npm", ["install", "--silent", `vitest@${release}`, "@types/node@22", "zod@4"], options);
  for (const name of ["dist", "package.json"])
    cpSync(join(REPOSITORY, name), project.path(`node_modules/basecheck/${name}`), { recursive: true });

  spawnSync(
    "node",
    ["node_modules/vitest/vitest.mjs", "run", "-u", "--reporter=json", "--outputFile=out.json"],
    options,
  );
  const results = JSON.parse(project.read("out.json")).testResults[0].assertionResults;
  const failed = results.filter(({ status }) => status !== "passed");
  expect(
    failed.map(({ title }) => title),
    JSON.stringify(failed),
  ).toEqual(["one", "two"]);
  const parts = project.read("__baselines__/a.test.ts.base").split("#@ ").slice(2);
  expect(parts.toSorted()).toEqual([
    'case="outer > inner > retried" output="value"\n1.5\n',
    'case="quick" output="value"\nquick\n',
    'case="slow" output="value"\nslow\n',
  ]);

  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--types", "node", "a.test.ts"];
  const errors = String(spawnSync(join(REPOSITORY, "node_modules/.bin/tsc"), flags, options).stdout);
  // Only the types of our Vitest entry point are in question here.
  expect(
    errors
      .split("\n")
      .filter((line) => /^(a\.test\.ts|.*vitest\.entry)|identical type parameters/.test(line)),
  ).toEqual([]);
});
