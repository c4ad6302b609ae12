// Every command loads this file, so what it needs for code scenarios alone is imported on demand.

import { baseFileName } from "../../project/baseline-name.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import type { Kind } from "../../project/kind.ts";
import { OPTION_NAMES } from "./api/registry.ts";
import type { CodeDetails } from "./collect.ts";
import { CODE_FILE, codeGlob, ownsCodeFile } from "./files.ts";

/** A file of `scenario()` calls. Each call is a case. */
export const codeKind: Kind<CodeDetails> = {
  traits: { hasSections: true, sharesWorker: true },
  ending: CODE_FILE,
  // Another harness's folder holds only what that harness knows.
  ownGlobs: (suite) => (suite.presetSettings ? [] : [codeGlob(suite)]),
  belongsTo: ownsCodeFile,
  async declare(files, warn) {
    for (const { listed = [], file, suite } of files) {
      if (listed.some(({ input, order, ...settings }) => Object.keys(settings).length > 0))
        warn(`cases: ${file} is a code scenario, so give its settings in "overrides"`, suite.places.cases);
    }
    return (await import("./collect.ts")).collectCases(files, warn);
  },
  ignores: (key) => !OPTION_NAMES.some((name) => name === key),
  fingerprint: fingerprintOfFiles,
  async sourcesOf({ path, suite }) {
    return (await import("../../support/imported-files.ts")).withImports(path, suite.projectRoot);
  },
  baselines: { nameOf: baseFileName },
};
