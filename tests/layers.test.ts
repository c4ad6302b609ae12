// The linter sees only imports that exist at run time, so the order of the layers is checked here.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { findFiles } from "../harness/support/find-files.ts";
import { REPOSITORY } from "./support/project.ts";

/** Each may import from itself and from those before it. docs/developing.md says what they do. */
const LAYERS = [
  "engine/",
  "harness/support/",
  "harness/compare/",
  "harness/project/",
  "harness/exec/",
  "harness/store/",
  "harness/judge/",
  "harness/run/",
  "harness/kinds/",
  "harness/analyse/",
  "reporters/",
  "harness/app/",
  "harness/index.ts",
];

/** The libraries that one file wraps for all the others. */
const WRAPPERS = {
  "fast-glob": "harness/support/find-files.ts",
  "proper-lockfile": "harness/support/lock.ts",
};

const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));

/** What is wrong with the imports of a file: static, dynamic and type-only ones, and those that it exports again. */
function faultsIn(file, source) {
  const specifiers = [...source.matchAll(/\b(?:from|import|require|module)\s*\(?\s*["'`]([^"'`\s]+)["'`]/g)];
  return specifiers.flatMap(([, specifier]) => {
    if ((WRAPPERS[specifier] ?? file) !== file) return `${file} must use ${WRAPPERS[specifier]}`;
    if (/^basecheck(\/|$)/.test(specifier)) return `${file} must not import the package`;
    if (!specifier.startsWith(".")) return [];
    const target = posix.join(posix.dirname(file), specifier);
    if (target === "package.json") return [];
    if (layerOf(target) < 0 || layerOf(target) > layerOf(file)) return `${file} must not import ${target}`;
    const entersEngine = target.startsWith("engine/") && !file.startsWith("engine/");
    return entersEngine && target !== "engine/index.ts" ? `${file} must use engine/index.ts` : [];
  });
}

test("every import follows the order of the layers", () => {
  const files = findFiles(REPOSITORY, "{engine,harness,reporters}/**/*.ts");
  expect(files.length).toBeGreaterThan(300);
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(files.flatMap((file) => faultsIn(file, readFileSync(join(REPOSITORY, file), "utf8")))).toEqual([]);
});

// A step that is left out would work on small outputs, and fail only on large ones.
test("the judging worker has every step", () => {
  const sourceOf = (file) => readFileSync(join(REPOSITORY, file), "utf8");
  const steps = findFiles(REPOSITORY, "harness/**/*.ts").flatMap(
    (file) => sourceOf(file).match(/(?<=const )\w+(?=: Step<.*= \{$|: Step<$)/gm) ?? [],
  );
  const [, listed] = /const STEPS\b.*?= \[(.*?)\]/s.exec(sourceOf("harness/app/judge-worker.entry.ts"));
  expect(new Set(listed.match(/\w+/g))).toEqual(new Set(steps));
});

test("the harness's tests lie in folders of the same names", () => {
  const folders = readdirSync(join(REPOSITORY, "tests/harness"));
  expect(folders.filter((folder) => !LAYERS.includes(`harness/${folder}/`))).toEqual([]);
});

test.each([
  ["harness/store/a.ts", 'import { a } from "../judge/judge.ts";'],
  ["harness/store/a.ts", 'import type {\n  A,\n} from "../judge/judge.ts";'],
  ["harness/store/a.ts", 'await import("../kinds/code/kind.ts")'],
  ["harness/store/a.ts", 'let a: import("../run/context.ts").Session;'],
  ["harness/store/a.ts", 'export * from "../../reporters/index.ts";'],
  ["harness/store/a.ts", 'import "../app/kinds.ts";'],
  ["harness/store/a.ts", 'import { run } from "basecheck";'],
  ["harness/store/a.ts", 'import glob from "fast-glob";'],
  ["harness/app/a.ts", 'import { a } from "../../engine/study.ts";'],
  ["harness/app/a.ts", 'import { a } from "../../tests/support/suite.ts";'],
  ["reporters/a.ts", 'import { a } from "../harness/app/review/screen.ts";'],
  ["engine/a.ts", 'import { a } from "../harness/support/text.ts";'],
])("in %s, this is caught: %s", (file, source) => {
  expect(faultsIn(file, source)).toHaveLength(1);
});
