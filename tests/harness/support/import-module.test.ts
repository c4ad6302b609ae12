import { expect, test } from "vitest";
import { newProject } from "../../support/project.ts";

const SUITES = '{ suites: [{ name: "a", engine: { command: ["sh", "{input}"] }, outputs: [] }] }';

test.each([
  ["ts", `import { defineConfig } from "basecheck"; export default defineConfig(${SUITES});`],
  ["mjs", `import { defineConfig } from "./shared.mjs"; export default defineConfig(${SUITES});`],
])("a .%s config imports basecheck in a project that has not installed it", (ending, text) => {
  const project = newProject({
    [`basecheck.config.${ending}`]: text,
    "shared.mjs": 'export { defineConfig } from "basecheck";',
    "scenarios/a.in": "true",
  });
  expect(project.run("run")).toMatchObject({ code: 0, stderr: "" });
});
