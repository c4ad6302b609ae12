// Asks CTest for the tests of a build folder.
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import * as z from "zod";
import { requireProgram } from "../../exec/adapters/command.ts";
import { failureOf, faultOfRun, runSideCommand } from "../../exec/side-command.ts";
import type { Scenario } from "../../project/case.ts";
import { resolveSettings } from "../../project/config/settings.ts";
import { bytesOf } from "../../support/content.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { plural } from "../../support/text.ts";
import { validate } from "../../support/validate.ts";
import { isKnownProperty, type Properties, propertiesSchema } from "./properties.ts";

export interface Test {
  name: string;
  /** Unset while CTest cannot find the program. */
  command?: string[];
  properties: Properties;
  /** Its properties that mean something to this CTest and nothing to us. */
  unknown: string[];
  /** Where the project calls `add_test`. */
  place?: { path: string; line: number };
}

/** The CTestTestfile.cmake of a build folder. */
export type TestFile = Pick<Scenario, "suite" | "path" | "file">;

const index = z.int().min(0);
const listingSchema = z.object({
  version: z.object({ major: z.literal(1) }),
  backtraceGraph: z.object({
    files: z.array(z.string()),
    nodes: z.array(z.object({ file: index.optional(), line: z.int().optional() })),
  }),
  tests: z.array(
    z.object({
      name: z.string(),
      command: z.array(z.string()).optional(),
      backtrace: index.optional(),
      properties: z.array(z.object({ name: z.string(), value: z.unknown() })).default([]),
    }),
  ),
});

export async function listTests(testFile: TestFile): Promise<Test[]> {
  refuseCustomSteps(testFile);
  const place = { file: testFile.file };
  const json = await ask(testFile, "--show-only=json-v1");
  const { tests, backtraceGraph } = validate(listingSchema, parse(json, testFile), () => place);
  await checkNoneMissing(tests.length, testFile);
  const names = tests.flatMap(({ properties }) => properties.map(({ name }) => name));
  const meansSomething = names.every(isKnownProperty) ? () => false : await builtInProperties(testFile);

  return tests.map(({ name, command, properties, backtrace = -1 }) => {
    const values = Object.fromEntries(properties.map(({ name, value }) => [name, value]));
    const { file = -1, line } = backtraceGraph.nodes[backtrace] ?? {};
    const path = backtraceGraph.files[file];
    return {
      name,
      command,
      properties: validate(propertiesSchema, values, () => ({ file: `${place.file} (test ${name})` })),
      unknown: Object.keys(values).filter((key) => !isKnownProperty(key) && meansSomething(key)),
      place: path && line ? { path: resolve(dirname(testFile.path), path), line } : undefined,
    };
  });
}

/** The limit that `include(CTest)` gives every test without a TIMEOUT, in seconds. */
export function defaultTimeoutOf(testFile: TestFile): number | undefined {
  const [, seconds] = /^TimeOut:[ \t]*([\d.]+)/m.exec(textBeside(testFile, "DartConfiguration.tcl")) ?? [];
  return Number(seconds) || undefined;
}

async function ask({ suite, path }: TestFile, question: string): Promise<string> {
  const { engine, projectRoot, places } = suite;
  const command = typeof engine === "object" && "command" in engine ? engine.command : [];
  const { env, maxOutput } = resolveSettings([suite.settings]);
  requireProgram(command[0] ?? "", projectRoot, places.engine, env.PATH);
  return withTempFolder(async (tempPath) => {
    const run = await runSideCommand({
      command: [...command, question],
      params: { project: projectRoot },
      workdir: dirname(path),
      // This keeps basecheck_discover_tests() from listing our own cases a second time.
      settings: { ...resolveSettings([]), maxOutput, env: { ...env, BASECHECK_LISTS_CTEST: "1" } },
      tempPath,
    });
    const fault = faultOfRun(run);
    if (fault) throw new InputError(failureOf("asking CTest", run, fault).message, places.suite);
    return (await bytesOf(run.streams.stdout)).toString();
  });
}

function parse(json: string, { file }: TestFile): unknown {
  try {
    // A script of the project may print something first.
    return JSON.parse(json.slice(Math.max(0, json.search(/^\{/m))));
  } catch (error) {
    throw new InputError(`cannot read CTest's list of tests: ${messageOf(error)}`, { file });
  }
}

/** CTest fails a test that the chosen configuration lacks, but leaves it out of the JSON. */
async function checkNoneMissing(listed: number, testFile: TestFile): Promise<void> {
  const [, total] = /^Total Tests: (\d+)/m.exec(await ask(testFile, "--show-only")) ?? [];
  const missing = Number(total ?? 0) - listed;
  if (missing > 0) {
    const cure = 'name one, as in "engine": {"command": ["ctest", "-C", "Release"]}';
    const fault = `CTest cannot run ${plural(missing, "test")} without the right configuration; ${cure}`;
    throw new InputError(fault, testFile.suite.places.suite);
  }
  if (listed === 0) throw new InputError("CTest finds no tests in this folder", { file: testFile.file });
}

/** A project may give a test properties of its own, which CTest lists too. When in doubt, a name is CTest's. */
async function builtInProperties(testFile: TestFile): Promise<(name: string) => boolean> {
  const names = (await ask(testFile, "--help-property-list").catch(() => "")).split(/\r?\n/);
  return (name) => names.includes(name) || !names.includes("WILL_FAIL");
}

/** CTest would run these each time that it is asked for its list, and not around our tests. */
function refuseCustomSteps(testFile: TestFile): void {
  for (const name of ["CTestCustom.cmake", "CTestCustom.ctest"]) {
    const steps = /^[^#\n]*(?:set\s*\(|append)\s*(CTEST_CUSTOM_(?:PRE|POST)_TEST)\b/im;
    const [, variable] = steps.exec(textBeside(testFile, name)) ?? [];
    if (!variable) continue;
    const fault = `${variable} is not supported; move its commands to the suite's "setup" or "teardown"`;
    throw new InputError(fault, { file: join(dirname(testFile.file), name) });
  }
}

function textBeside({ path }: TestFile, name: string): string {
  const file = join(dirname(path), name);
  return isFile(file) ? readFileSync(file, "utf8") : "";
}
