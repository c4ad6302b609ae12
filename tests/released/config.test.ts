import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newProject, REPOSITORY } from "../support/project.ts";
import { releasedText } from "./support.ts";

/** Every node of a JSON schema, with the path of the config value that it describes. */
function nodesOf(schema, node = schema, path = "") {
  const below = (child, step = "") => (typeof child === "object" ? nodesOf(schema, child, path + step) : []);
  return [
    { path, node },
    ...below(node.$ref && schema.definitions[node.$ref.split("/").at(-1)]),
    ...[node.allOf, node.anyOf, node.oneOf].flat().flatMap((child) => below(child)),
    ...Object.entries(node.properties ?? {}).flatMap(([key, child]) => below(child, `.${key}`)),
    ...below(node.additionalProperties, ".*"),
    ...below(node.items, "[]"),
  ];
}

/** The types, words and defaults that a schema offers. */
function offersOf({ path, node }): string[] {
  const words = node.enum ?? (node.const === undefined ? undefined : [node.const]);
  const defaults = node.default === undefined ? [] : [`by default ${JSON.stringify(node.default)}`];
  const values = words?.map((word) => JSON.stringify(word)) ?? [node.type ?? []].flat();
  return [...values, ...defaults].map((offer) => `${path}: ${offer}`);
}

const released = nodesOf(JSON.parse(releasedText("schema.json")));
const today = nodesOf(JSON.parse(readFileSync(join(REPOSITORY, "dist/schema.json"), "utf8")));

test("the schema has every released key, with its types, words and default", () => {
  const [then, now] = [released.flatMap(offersOf), new Set(today.flatMap(offersOf))];
  expect(then).toContain('.suites[].overrides[].subtests.*.filters[].hide: "dates"');
  expect(then.filter((offer) => !now.has(offer))).toEqual([]);
});

test("a released object needs no new key", () => {
  // A new kind of engine, say, has required keys of its own. So one form of each object must ask for no more than before.
  const stricter = released.filter(({ path, node }) => {
    const forms = today.filter((form) => form.path === path && form.node.properties);
    const fits = (form) => (form.node.required ?? []).every((key) => node.required?.includes(key));
    return node.properties && !forms.some(fits);
  });
  expect(stricter.map(({ path }) => path)).toEqual([]);
});

test("a config with every key loads", () => {
  const project = newProject({
    "basecheck.config.ts": releasedText("consumer/config.ts"),
    "inputs/a.in": "",
    "dakota/dakota_a.in": "serial #s0\n# parallel #p0\n",
  });
  mkdirSync(project.path("node_modules"));
  symlinkSync(REPOSITORY, project.path("node_modules/basecheck"));
  const { stdout, stderr } = project.run("list");
  expect(stderr).toBe("");
  expect(stdout.trim().split("\n").sort()).toEqual([
    "command/a#fine,n=8,scheme=rk4",
    "dakota_a#s0",
    "found/a",
    "listed/a#one,n=8,scheme=rk4",
    "mpi/dakota_a#p0",
  ]);
});

test("a header with every setting loads", () => {
  const project = newProject({
    "basecheck.config.json": { suites: [{ name: "main" }] },
    "scenarios/header.in": releasedText("consumer/header.in"),
    "scenarios/mesh.in": "",
  });
  const { stdout, stderr } = project.run("list", "--json");
  expect(stderr).toBe("");
  expect(JSON.parse(stdout).cases.filter(({ id }) => id !== "mesh")).toMatchObject([
    { id: "header#s0,n=8,scheme=rk4", tags: ["a", "b", "first"] },
    { id: "header#fine,n=8,scheme=rk4", tags: ["a", "b", "second"] },
  ]);
});

test.each(["js", "mjs"])("a config can be a .%s file", (ending) => {
  const project = newProject({
    [`basecheck.config.${ending}`]: 'export default { suites: [{ name: "main" }] };',
    "scenarios/a.in": "",
  });
  expect(project.run("list").stdout).toBe("a\n");
});
