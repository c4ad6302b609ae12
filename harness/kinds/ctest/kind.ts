import { posix } from "node:path";
import type { Case } from "../../project/case.ts";
import type { SuiteConfig } from "../../project/config/schema.ts";
import type { Layer } from "../../project/config/settings.ts";
import type { Fingerprint } from "../../project/fingerprint.ts";
import type { Kind, Preset } from "../../project/kind.ts";
import { hashOfData } from "../../support/content.ts";
import { InputError, type Place } from "../../support/errors.ts";
import { literalGlob } from "../../support/find-files.ts";
import { casesOfTests, type TestDetails } from "./cases.ts";
import { defaultTimeoutOf, listTests } from "./listing.ts";

const TEST_FILE = "CTestTestfile.cmake";

/** The tests' own properties settle all else. */
const SETTINGS: (keyof Layer)[] = [
  ...(["tags", "hidden", "skip", "xfail", "mayfail", "requires", "wrapper", "env"] as const),
  ...(["timeout", "idleTimeout", "maxOutput", "maxCpu", "maxMemory", "dependsOn", "slots", "locks"] as const),
];

/** The tests of a CMake build folder. They are the cases of one scenario, whose id is `ctest`. */
export const ctestKind: Kind<TestDetails> = {
  traits: { asksPrograms: true, judgesItself: true, isFromCTest: true, readsUndeclaredFiles: true },
  ignores: (key) => !SETTINGS.includes(key),
  idOf: (path) => posix.join(posix.dirname(path), "ctest"),
  configure,
  declare: (files) =>
    Promise.all(files.map(async (file) => casesOfTests(await listTests(file), file, defaultTimeoutOf(file)))),
  fingerprint: async (testCase) => fingerprintOfTest(testCase),
  async sourcesOf(scenario) {
    const programs = (await listTests(scenario)).flatMap(({ command }) => command?.[0] ?? []);
    return [scenario.path, ...new Set(programs)];
  },
};

function configure(config: SuiteConfig, projectRoot: string, placeOf: (key: string) => Place): Preset {
  const { engine = { command: ["ctest"] }, root = "build" } = config;
  if (engine === "study" || !("command" in engine))
    throw new InputError('the engine is the command that asks CTest, such as ["ctest"]', placeOf("engine"));
  const fixed = (["include", "exclude", "cases", "group"] as const).find((key) => config[key] !== undefined);
  if (fixed) {
    const hint =
      'to leave some tests out, give CTest a flag, as in "engine": {"command": ["ctest", "-LE", "unit"]}';
    throw new InputError(`"${fixed}" does not go with CTest's tests; ${hint}`, placeOf(fixed));
  }
  return {
    config: { ...config, engine, root, include: `${literalGlob(root)}/${TEST_FILE}`, comment: false },
  };
}

/** Only `inputs` tells of commands and folders, as their paths differ from one shard's machine to the next. */
export function fingerprintOfTest({ name, settings, details }: Case<TestDetails>): Fingerprint {
  const conditions = Object.entries(details?.properties ?? {}).filter(([key]) =>
    /^(PASS|FAIL|SKIP|WILL)_/.test(key),
  );
  return {
    scenario: hashOfData(JSON.stringify([name, conditions])),
    inputs: hashOfData(JSON.stringify([details?.command, details?.properties])),
    settings: hashOfData(JSON.stringify(settings)),
  };
}
