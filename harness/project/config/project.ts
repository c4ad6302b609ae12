import { join, posix, resolve } from "node:path";
import { InputError, type Place } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { literalGlob } from "../../support/find-files.ts";
import { type Path, validate } from "../../support/validate.ts";
import type { Traits } from "../case.ts";
import { kinds } from "../kind.ts";
import { globOfPattern } from "../name-pattern.ts";
import type { Warning } from "../warnings/warning.ts";
import { configSchema, type SuiteConfig, suiteSchema, type ToolConfig } from "./schema.ts";
import type { Layer } from "./settings.ts";
import type { SlurmSettings } from "./slurm.ts";

export const STATE_FOLDER = ".basecheck";

/** A checked config, with its folders made absolute. */
export interface Project {
  root: string;
  /** The file that it was loaded from, if any. */
  configPath?: string;
  /** The only folder that a run writes in. */
  state: string;
  features: string[];
  cacheMegabytes: number;
  tools: Record<string, ToolConfig>;
  slurm: SlurmSettings;
  suites: Suite[];
  /** The cases that suites list, or their functions that find them. They stand here so that a suite is plain data. */
  listedCases: Map<Suite, SuiteConfig["cases"]>;
  /** What is doubtful in the config's text. */
  warnings?: Warning[];
}

export interface Suite {
  name: string;
  /** The kinds that its scenarios can be of. A file is of the first that takes it. */
  kinds: string[];
  /** Those of the kind that the config names, if it names one. */
  traits: Traits;
  engine: NonNullable<SuiteConfig["engine"]>;
  include: string[];
  exclude: string[];
  namePattern?: string;
  projectRoot: string;
  root: string;
  baselines: string;
  prefix: string;
  comment: string | false;

  setup: string[][];
  teardown: string[][];
  settings: Layer;
  overrides: { match: string[]; settings: Layer; place: Place }[];
  /** A preset's own settings. They serve any scenario that it may meet, so they need not match anything here. */
  presetSettings?: Layer;
  /** What only a preset's kind understands. */
  details?: unknown;
  /** Where the config gives these keys. */
  places: Record<"include" | "cases" | "engine", Place> & Partial<Record<"suite" | "exclude", Place>>;
}

export async function createProject(
  root: string,
  config: unknown,
  placeOf: (path: Path) => Place,
): Promise<Project> {
  const { features, cacheMegabytes, slurm, tools, preset, ...rest } = validate(configSchema, config, placeOf);
  const configs = rest.suites ?? (preset && [suiteSchema.parse({ name: preset })]);
  if (!configs) throw new InputError("suites: is required", placeOf(["suites"]));
  const suites = await Promise.all(
    configs.map((suite, index) =>
      openSuite(root, suite.kind ? suite : { preset, ...suite }, (...path) =>
        placeOf(["suites", index, ...path]),
      ),
    ),
  );
  const listedCases = new Map(suites.map((suite, index) => [suite, configs[index]?.cases]));
  return {
    root,
    state: join(root, STATE_FOLDER),
    features,
    cacheMegabytes,
    tools,
    slurm,
    suites,
    listedCases,
  };
}

/** The project with its results in another folder, such as a build's. */
export function withOutputDir(project: Project, folder: string | undefined): Project {
  return folder === undefined ? project : { ...project, state: resolve(folder, STATE_FOLDER) };
}

const defaultInclude = (root: string): string => `${literalGlob(root)}/**/*.in`;

/** Whether this is the glob that the suite gets by default. It finds nothing in a sound suite of code scenarios. */
export function isDefaultInclude(glob: string, { projectRoot, root }: Suite): boolean {
  const spellings = [relativePath(projectRoot, root) || ".", root];
  return spellings.some((folder) => posix.normalize(defaultInclude(folder)) === posix.normalize(glob));
}

type PlaceOfKey = (...path: Path) => Place;

async function openSuite(projectRoot: string, given: SuiteConfig, placeOf: PlaceOfKey): Promise<Suite> {
  const name = given.kind ?? given.preset;
  if (given.preset && given.preset !== name)
    throw new InputError('"preset" is another name for "kind"; keep one', placeOf("preset"));
  const kind = name && (await kinds.load(name));
  const { config = given, ...ofPreset } = kind?.configure?.(given, projectRoot, placeOf) ?? {};
  const traits = kind?.traits ?? {};
  // A code scenario needs the suite's engine and its folder of baselines.
  const possible = [...(traits.judgesItself ? [] : ["code"]), name ?? "input"];
  return { ...createSuite(projectRoot, config, placeOf), kinds: possible, traits, ...ofPreset };
}

function createSuite(
  projectRoot: string,
  config: SuiteConfig,
  placeOf: PlaceOfKey,
): Omit<Suite, "kinds" | "traits"> {
  const {
    engine = "study",
    root = "scenarios",
    baselines = "baselines",
    cases,
    setup,
    teardown,
    ...rest
  } = config;
  const { name, kind, preset, include, exclude, namePattern, prefix, comment, overrides, ...settings } = rest;
  return {
    name,
    engine,
    projectRoot,
    setup,
    teardown,
    include:
      cases && !include
        ? []
        : [include ?? (namePattern ? globOfPattern(root, namePattern) : defaultInclude(root))].flat(),
    namePattern,
    exclude: [exclude ?? []].flat(),
    root: resolve(projectRoot, root),
    baselines: resolve(projectRoot, baselines),
    prefix,
    comment,
    settings,
    overrides: overrides.map(({ match, ...settings }, index) => ({
      match: [match].flat(),
      settings,
      place: placeOf("overrides", index),
    })),
    places: {
      suite: placeOf(),
      include: placeOf("include"),
      exclude: placeOf("exclude"),
      cases: placeOf("cases"),
      engine: placeOf("engine"),
    },
  };
}
