import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { newProject, REPOSITORY } from "../../support/project.ts";
import { suite } from "../../support/suite.ts";

const withSuite = (lines) => `{\n  "suites": [{\n    "name": "a",\n${lines}\n  }]\n}`;

test.each([
  [withSuite('"tolerence": {}'), ':4: suites[0]: unknown setting "tolerence"; did you mean "tolerance"?'],
  [withSuite('"tolerance": {\n"rel": "1e-6" }'), ":5: suites[0].tolerance.rel: expected number"],
  [withSuite('"filters": [{ "drop": "(" }]'), ":4: suites[0].filters[0].drop: invalid regular expression"],
  [withSuite('"engine": "./solver"'), ':4: suites[0].engine: expected {"command": [...]}'],
  [
    withSuite('"engine": { "command": "./solver x" }'),
    ":4: suites[0].engine.command: expected a list of arguments",
  ],
  [
    withSuite('"engine": { "command": ["./solver"] }'),
    ':4: the program "./solver" does not exist; build it first',
  ],
  [withSuite('"engine": { "command": ["./scenarios/a.in"] }'), "is not executable"],
  [withSuite('"engine": { "command": ["no-such-solver"] }'), "is not on the PATH"],
  [withSuite('"engine": { "module": "./gone.ts" }'), ':4: the module "./gone.ts" does not exist'],
  [withSuite('"prefix": "../"'), ":4: suites[0].prefix: must not lead out of a folder"],
  [withSuite('"root": "tests", "include": "scenarios/*"'), "scenarios/a.in is not below the root"],
  [withSuite('"include": "nowhere/*"'), ":4: no scenario matches nowhere/*"],
  [withSuite('"tags": ["a"] "timeout": 1'), ":4: not valid JSON: comma expected"],
  ["", ":1: not valid JSON"],
])("a broken config is one message with its line: %#", (config, message) => {
  const { code, stderr } = newProject({ "basecheck.config.json": config, "scenarios/a.in": "" }).run("run");
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^basecheck\.config\.json:\d+: [^\n]+\n$/);
  expect(code).toBe(2);
});

test("the config is found upward, or named; its paths start at its own folder", () => {
  const project = suite(
    { "deep/a.in": "", "deep/a.base": "1\n", "bin/solver": "#!/bin/sh\necho 1" },
    {
      engine: { command: ["bin/solver"] },
    },
  );
  expect(project.runWith({ cwd: "scenarios/deep" }, "run", "a.in").code).toBe(0);
  expect(newProject().run("run", "--config", project.path("basecheck.config.json")).code).toBe(0);
  expect(newProject().run("run").stderr).toContain('"basecheck init" writes one');
});

test.each(["ts", "mjs"])("a .%s config is its default export, and its errors have a line", (ending) => {
  const file = `basecheck.config.${ending}`;
  const project = newProject({
    [file]: 'export default { suites: [{ name: "a", prefix: "p/" }] };',
    "scenarios/a.in": "",
  });
  expect(project.run("list").stdout).toBe("p/a\n");
  project.write({ [file]: '\nthrow new Error("no build");' });
  expect(project.run("list")).toMatchObject({ code: 2, stderr: `${file}:2: cannot load it: no build\n` });
});

test("the JSON Schema refuses unknown keys, and describes the settings", () => {
  const text = readFileSync(`${REPOSITORY}/dist/schema.json`, "utf8");
  expect(JSON.parse(text)).toMatchObject({ properties: { suites: {} }, additionalProperties: false });
  expect(text).toContain("Seconds that a case may run");
});

test("init gives a project that passes, and never overwrites", () => {
  const project = newProject({ ".gitignore": "build" });
  expect(project.run("init").code).toBe(0);
  expect(project.read(".gitignore")).toBe("build\n.basecheck/\n");
  expect(project.run("run").code).toBe(0);
  project.remove("basecheck.config.json");
  expect(project.run("init")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("scenarios/example.in"),
  });
  expect(project.exists("basecheck.config.json")).toBe(false);
});
