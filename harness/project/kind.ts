// A kind of scenario, as far as finding its cases goes. run/runner.ts has the half that runs them.

import type { Content } from "../support/content.ts";
import type { Place } from "../support/errors.ts";
import { Plugins } from "../support/plugins.ts";
import type { Case, Scenario, Traits } from "./case.ts";
import type { Project, Suite } from "./config/project.ts";
import type { SuiteConfig } from "./config/schema.ts";
import type { Layer, Settings } from "./config/settings.ts";
import type { Fingerprint } from "./fingerprint.ts";
import type { Listed } from "./listed-cases.ts";
import type { Warn } from "./warnings/warning.ts";

export interface Kind<Details = unknown> {
  /** Its scenarios carry these, so that no other code needs to ask for their kind. */
  traits: Traits;
  /** The ending that makes a file one of its own. When unset, it takes any file that no earlier kind takes. */
  ending?: RegExp;
  /** A scenario's id, from its path below the root. When unset, it is that path without its ending. */
  idOf?(path: string): string;
  /** The suite as this kind would have it, when the config names the kind. It may refuse the config. */
  configure?(config: SuiteConfig, projectRoot: string, placeOf: (key: string) => Place): Preset;
  /** Globs for the files that it finds whatever the suite's `include` says. */
  ownGlobs?(suite: Suite): string[];
  /** Whether a file that several suites find is this suite's. When unset, it is a scenario in each. */
  belongsTo?(suite: Suite, path: string, project: Project): boolean;
  /** The cases of each file, in the order that they run. It gets all files at once, to load them together. */
  declare(files: ScenarioFile[], warn: Warn): Promise<DeclaredCase<Details>[][]>;
  /** What a suite's command for its `cases` prints. The kind of input files does this for all. */
  printedBy?(command: string[], suite: Suite): Promise<string>;
  /** Whether this setting of a suite or an override means nothing to its scenarios. When unset, they take all. */
  ignores?(key: keyof Layer): boolean;
  /** Hashes the case's files and settings as they are now. */
  fingerprint(testCase: Case<Details>): Promise<Fingerprint>;
  /** Whether a result may be accepted though its hash of the settings is another, as an earlier release's may be. */
  stillHolds?(
    testCase: Case<Details>,
    settingsHash: string,
    rawPathOf: (output: string) => string,
  ): Promise<boolean>;
  /** The files that a scenario is made of. When unset, that is its own alone. */
  sourcesOf?(scenario: Scenario): Promise<string[]>;
  /** Unset for a kind that judges itself. */
  baselines?: BaselineLayout;
}

export interface Preset {
  config: SuiteConfig;
  presetSettings?: Layer;
  details?: unknown;
}

/** A scenario whose cases are to be found, with what the config says of it. */
export interface ScenarioFile {
  id: string;
  suite: Suite;
  path: string;
  file: string;
  naming?: Scenario["naming"];
  /** The config's settings for it, from the farthest on. */
  inherited: Layer[];
  /** The cases that the config lists for it, if it lists any. */
  listed?: Listed[];
  /** Read this in place of the file, to try out a change. */
  bytes?: Buffer;
}

/** A file that was found, and the name of its kind. */
export type FoundFile = ScenarioFile & { kind: string };

/** A case as its kind finds it. `resolveScenario` works out the rest. */
export interface DeclaredCase<Details = unknown>
  extends Pick<
    Case<Details>,
    "name" | "file" | "line" | "subtest" | "order" | "params" | "suites" | "ties" | "details"
  > {
  settings: Settings;
}

export interface BaselineLayout {
  /** The path of a scenario's baseline file, from the suite's baseline folder. */
  nameOf(id: string, suite: Suite): string;
  /** The files of that folder that are the suite's. When unset, another of the suite's kinds says. */
  glob?: string;
  /** Whether the other harness reads this file, so that it is no orphan even when no scenario here does. */
  isInUse?: (path: string, suite: Suite) => boolean;
  /** How the parts lie in a file. When unset, they stand under our own headings. */
  format?: BaselineFormat;
}

/** How another harness keeps a scenario's baselines in one file: one part for each case. */
export interface BaselineFormat {
  parse(bytes: Buffer, file: string): (ForeignPart & { line: number })[];
  format(parts: ForeignPart[]): Promise<Buffer>;
}

export interface ForeignPart {
  case: string;
  content?: Content;
  /** Its heading and text as they stand in the file. */
  stored?: Buffer;
}

/** Filled by app/kinds.ts. */
export const kinds = new Plugins<Kind>();
