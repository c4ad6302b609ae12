import { resolve } from "node:path";
import type { Preset } from "../../project/config/presets.ts";
import { InputError } from "../../support/errors.ts";
import { literalGlob } from "../../support/find-files.ts";
import { commandOf } from "./command-line.ts";
import { DakotaDialect } from "./dialect.ts";
import type { Parallelism } from "./header.ts";

export const TEST_FILES = "dakota_*.in";

function presetOf(kind: Parallelism): Preset {
  return (config, projectRoot, placeOf) => {
    const { engine = { command: ["dakota"] }, root = ".", baselines = root } = config;
    const command = commandOf(engine, projectRoot, placeOf("engine"));
    const fixed = (["outputs", "matrix", "group", "workdir"] as const).find(
      (key) => config[key] !== undefined,
    );
    if (fixed) throw new InputError(`with this preset, the test files settle "${fixed}"`, placeOf(fixed));
    const include = config.include ?? `${literalGlob(root)}/${TEST_FILES}`;
    const dialect = new DakotaDialect(kind, { command, folder: resolve(projectRoot, root) });
    return { config: { ...config, engine, root, baselines, include, comment: false }, dialect };
  };
}

export const serial = presetOf("s");
export const parallel = presetOf("p");
