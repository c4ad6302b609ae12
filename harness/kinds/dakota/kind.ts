import { basename, join, resolve } from "node:path";
import { findProgram } from "../../exec/find-program.ts";
import { baselineStem } from "../../project/baseline-name.ts";
import type { SuiteConfig } from "../../project/config/schema.ts";
import type { Layer } from "../../project/config/settings.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import type { Kind, Preset } from "../../project/kind.ts";
import { forEachListing } from "../../project/listed-cases.ts";
import type { Place } from "../../support/errors.ts";
import { InputError } from "../../support/errors.ts";
import { literalGlob } from "../../support/find-files.ts";
import { baselineFormat, ENDINGS } from "./baseline-format.ts";
import { casesOfTestFile, idleTimeoutFor } from "./cases.ts";
import type { Installation } from "./command-line.ts";
import { commandOf, installationOf, programOf, searchPathOf } from "./command-line.ts";
import { findDefines } from "./defines.ts";
import { EXTRACTION } from "./extraction.ts";
import type { Parallelism } from "./header.ts";
import { holdsAsReleased } from "./released-results.ts";
import type { Subtest } from "./subtest.ts";
import { isJsonTest, isTestFile, TEST_FILES } from "./test-files.ts";
import { dakotaTolerance, RULES, varianceRules } from "./tolerances.ts";

/** Dakota's serial or parallel tests. A suite's `details` are its `Installation`, and a case's are its `Subtest`. */
export function dakotaKind(parallelism: Parallelism): Kind<Subtest> {
  const ending = ENDINGS[parallelism];
  return {
    traits: { readsUndeclaredFiles: true },
    ignores: (key) => ["outputs", "matrix", "group"].includes(key),
    configure,
    belongsTo: (suite, path) => isTestFile(path, suite),
    async declare(files) {
      const suites = [...new Set(files.map(({ suite }) => suite))];
      const defines = new Map(suites.map((suite) => [suite, definesOf(installationOf(suite))]));
      return files.map((file) =>
        forEachListing(file, (nearest) =>
          casesOfTestFile(file, parallelism, nearest, defines.get(file.suite)),
        ),
      );
    },
    fingerprint: fingerprintOfFiles,
    stillHolds: holdsAsReleased,
    baselines: {
      // Dakota's harness knows nothing of prefixes.
      nameOf: (id, { prefix }) => `${baselineStem(id.slice(prefix.length))}.${ending}`,
      // The folders below hold .base files of other tools.
      glob: `{,@*/}dakota_*.${ending}`,
      // A config that was written for 6.16 may include only the .in files.
      isInUse: (path, suite) =>
        isJsonTest(join(suite.root, basename(path).replace(/\.p?base(\.gz)?$/, ".json")), suite),
      format: baselineFormat(parallelism),
    },
  };
}

function configure(config: SuiteConfig, projectRoot: string, placeOf: (key: string) => Place): Preset {
  const { engine = { command: ["dakota"] }, root = ".", baselines = root } = config;
  const command = commandOf(engine, projectRoot, placeOf("engine"));
  const fixed = (["outputs", "matrix", "group", "workdir"] as const).find((key) => config[key] !== undefined);
  if (fixed) throw new InputError(`with this preset, the test files settle "${fixed}"`, placeOf(fixed));
  const include = config.include ?? `${literalGlob(root)}/${TEST_FILES}`;
  return {
    config: { ...config, engine, root, baselines, include, comment: false },
    presetSettings: dakotaSettings(),
    details: { command, folder: resolve(projectRoot, root) } satisfies Installation,
  };
}

export function dakotaSettings(): Layer {
  const tolerance = dakotaTolerance();
  return {
    timeout: 1200,
    idleTimeout: idleTimeoutFor(60),
    // Some builds print NUL bytes in a banner.
    format: "text",
    filters: EXTRACTION,
    tolerance,
    rules: [...RULES, ...varianceRules(tolerance)],
  };
}

function definesOf(installation: Installation): Set<string> | undefined {
  const [program = ""] = programOf(installation);
  const { folder } = installation;
  return findDefines(folder, findProgram(program, folder, searchPathOf(installation)));
}
