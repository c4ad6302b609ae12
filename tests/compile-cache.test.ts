import { readdirSync } from "node:fs";
import Module from "node:module";
import { expect, test } from "vitest";
import { suite } from "./support/suite.ts";

// Without it every other test still passes, only far more slowly.
test.skipIf(Module.enableCompileCache)("the tests start the command line from compiled code", () => {
  expect(suite({ "a.in": "" }).list()).toEqual(["a"]);
  const compiled = readdirSync(process.env.BASECHECK_TEST_COMPILE_CACHE);
  expect(compiled).toContainEqual(expect.stringMatching(/^cli-main\.cjs-/));
});
