import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { suite } from "./support/suite.ts";

const PRINT_LOADED = `process.on("exit", () => console.error(JSON.stringify(Object.keys(require.cache))));`;

// Node takes about 4 ms to parse 100 KB. To get back under a limit, reach the new part through `await import(...)`.
test.each([
  ["list", 600],
  ["run", 1000],
])("%s reads less than %i KB of code", (command, limit) => {
  const project = suite({ "a.in": "echo 1", "a.base": "1.0\n", "probe.cjs": PRINT_LOADED });
  const { code, stderr } = project.runWith({ env: { NODE_OPTIONS: "--require ./probe.cjs" } }, command);
  expect(code).toBe(0);
  const files = JSON.parse(stderr).filter((path) => /cli-.*\.cjs$/.test(path));
  expect(files.length).toBeGreaterThan(1);
  expect(files.reduce((sum, path) => sum + statSync(path).size, 0) / 1000).toBeLessThan(limit);
});
