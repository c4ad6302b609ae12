// Values that have the type which the schema asks for, and that nobody would mean.
import { expect, test } from "vitest";
import * as z from "zod";
import { suiteSchema } from "../../../harness/project/config/schema.ts";
import { InputError, isSystemError } from "../../../harness/support/errors.ts";
import { suiteInProcess } from "../../support/in-process.ts";
import { suite } from "../../support/suite.ts";

const SETTINGS = z.toJSONSchema(suiteSchema, { io: "input", unrepresentable: "any" }).properties;
/** These hold the same settings again. */
const NESTED = ["overrides", "cases", "subtests"];

/** Each value of the schema's shape that has `odd` in one place, and nothing else that is not required. */
function valuesOf(schema, odd) {
  const { type, anyOf, items, properties, additionalProperties, required = [] } = schema;
  if (anyOf) return anyOf.flatMap((form) => valuesOf(form, odd));
  if (schema.enum || "const" in schema) return [];
  if (type === "array") return items ? valuesOf(items, odd).map((item) => [item]) : [];
  if (properties) {
    const least = Object.fromEntries(
      required.map((key) => [key, valuesOf(properties[key], "stdout")[0] ?? 1]),
    );
    return Object.entries(properties).flatMap(([key, part]) =>
      valuesOf(part, odd).map((value) => ({ ...least, [key]: value })),
    );
  }
  if (additionalProperties) {
    const asKey = valuesOf(additionalProperties, "x").map((value) => ({ [odd]: value }));
    return [...asKey, ...valuesOf(additionalProperties, odd).map((value) => ({ x: value }))];
  }
  return [type].flat().includes(typeof odd) || (type === "integer" && typeof odd === "number") ? [odd] : [];
}

test.each([
  ["a NUL", "a\0b"],
  ["a name too long for the disk", "x".repeat(300)],
  ["a very long text", "x".repeat(70_000)],
  ["open brackets", "{[(a"],
  ["a name that every object has", "constructor"],
  ["nothing", ""],
  ["a path through a file", "basecheck.config.json/x"],
  ["a huge number", Number.MAX_SAFE_INTEGER],
  ["a tiny number", 5e-324],
])("%s, in any setting, gives a verdict or a message", async (_, odd) => {
  const project = suiteInProcess({ "a.in": "echo 1", "a.base": "1.0\n" });
  const settings = Object.entries(SETTINGS)
    .filter(([key]) => !NESTED.includes(key))
    .flatMap(([key, schema]) => valuesOf(schema, odd).map((value) => ({ [key]: value })));
  expect(settings.length).toBeGreaterThan(20);
  const bugs = [];
  for (const setting of settings) {
    project.configure(setting);
    await project.run().catch((error) => {
      const shown = JSON.stringify(setting).replace(/x{9,}/g, "xxx");
      if (!(error instanceof InputError || isSystemError(error)))
        bugs.push(`${shown}: ${String(error).slice(0, 90)}`);
    });
  }
  expect(bugs).toEqual([]);
});

test.each([
  ["a\0b", /^basecheck\.config\.json:\d+: suites\[0\]\.baselines: a path cannot hold a NUL character\n$/],
  ["x".repeat(300), /^cannot scandir .*x: name too long\n$/],
])("a folder of baselines that cannot exist is one line and exit 2: %#", (baselines, message) => {
  const { code, stderr } = suite({ "a.in": "echo 1" }, { baselines }).run("run");
  expect(stderr).toMatch(message);
  expect(code).toBe(2);
});
