import { resolve } from "node:path";
import { findProgram } from "../../exec/process.ts";
import type { SuiteConfig } from "../../project/config/schema.ts";
import type { Layer } from "../../project/config/settings.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import type { Kind, Preset } from "../../project/kind.ts";
import { baselineStem } from "../../project/kind.ts";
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
import type { Subtest } from "./subtest.ts";
import { dakotaTolerance, RULES } from "./tolerances.ts";

export const TEST_FILES = "dakota_*.in";

/** Dakota's serial or parallel tests. A suite's `details` are its `Installation`, and a case's are its `Subtest`. */
export function dakotaKind(parallelism: Parallelism): Kind<Subtest> {
  const ending = ENDINGS[parallelism];
  return {
    traits: { readsUndeclaredFiles: true },
    ignores: (key) => ["outputs", "matrix", "group"].includes(key),
    configure,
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
    baselines: {
      // Dakota's harness knows nothing of prefixes.
      nameOf: (id, { prefix }) => `${baselineStem(id.slice(prefix.length))}.${ending}`,
      // The folders below hold .base files of other tools.
      glob: `{,@*/}dakota_*.${ending}`,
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
  return {
    timeout: 1200,
    idleTimeout: idleTimeoutFor(60),
    // Some builds print NUL bytes in a banner.
    format: "text",
    filters: EXTRACTION,
    tolerance: dakotaTolerance(),
    rules: RULES,
  };
}

function definesOf(installation: Installation): Set<string> | undefined {
  const [program = ""] = programOf(installation);
  const { folder } = installation;
  return findDefines(folder, findProgram(program, folder, searchPathOf(installation)));
}
