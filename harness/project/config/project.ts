import { join, resolve } from "node:path";
import { InputError, type Place } from "../../support/errors.ts";
import { literalGlob } from "../../support/find-files.ts";
import { type Path, validate } from "../../support/validate.ts";
import { type Dialect, PRESETS } from "./presets.ts";
import { configSchema, type SuiteConfig, suiteSchema, type ToolConfig } from "./schema.ts";
import type { Layer } from "./settings.ts";
import type { SlurmSettings } from "./slurm.ts";

export const STATE_FOLDER = ".basecheck";

/** A checked config, with its folders made absolute. */
export interface Project {
  root: string;
  /** The only folder that a run writes in. */
  state: string;
  features: string[];
  cacheMegabytes: number;
  tools: Record<string, ToolConfig>;
  slurm: SlurmSettings;
  suites: Suite[];
}

export interface Suite {
  name: string;
  engine: NonNullable<SuiteConfig["engine"]>;
  include: string[];
  exclude: string[];
  root: string;
  baselines: string;
  prefix: string;
  comment: string | false;
  cases?: SuiteConfig["cases"];
  setup: string[][];
  teardown: string[][];
  settings: Layer;
  overrides: { match: string[]; settings: Layer }[];
  /** What a preset does in its own way. */
  dialect?: Dialect;
  /** Where the config gives one of this suite's keys. */
  placeOf: (key: string) => Place;
}

export async function createProject(
  root: string,
  config: unknown,
  placeOf: (path: Path) => Place,
): Promise<Project> {
  const { features, cacheMegabytes, slurm, tools, preset, ...rest } = validate(configSchema, config, placeOf);
  const configs = rest.suites ?? (preset && [suiteSchema.parse({ name: preset })]);
  if (!configs) throw new InputError("suites: is required", placeOf(["suites"]));
  const suites = configs.map((suite, index) =>
    openSuite(root, { preset, ...suite }, (key) => placeOf(["suites", index, key])),
  );
  return {
    root,
    state: join(root, STATE_FOLDER),
    features,
    cacheMegabytes,
    tools,
    slurm,
    suites: await Promise.all(suites),
  };
}

async function openSuite(projectRoot: string, given: SuiteConfig, placeOf: Suite["placeOf"]): Promise<Suite> {
  if (!given.preset) return createSuite(projectRoot, given, placeOf);
  const { config, dialect } = (await PRESETS[given.preset]())(given, projectRoot, placeOf);
  return { ...createSuite(projectRoot, config, placeOf), dialect };
}

function createSuite(projectRoot: string, config: SuiteConfig, placeOf: Suite["placeOf"]): Suite {
  const {
    engine = "study",
    root = "scenarios",
    baselines = "baselines",
    cases,
    setup,
    teardown,
    ...rest
  } = config;
  const { name, preset, include, exclude, prefix, comment, overrides, ...settings } = rest;
  return {
    name,
    engine,
    cases,
    setup,
    teardown,
    include: cases && !include ? [] : [include ?? `${literalGlob(root)}/**/*.in`].flat(),
    exclude: [exclude ?? []].flat(),
    root: resolve(projectRoot, root),
    baselines: resolve(projectRoot, baselines),
    prefix,
    comment,
    settings,
    overrides: overrides.map(({ match, ...settings }) => ({ match: [match].flat(), settings })),
    placeOf,
  };
}
