import type { Rule } from "../../compare/index.ts";
import type { Adapter } from "../../exec/adapters/engine.ts";
import type { BaselineFormat } from "../../store/baselines/file.ts";
import type { Case, Scenario } from "../case.ts";
import type { Project, Suite } from "./project.ts";
import type { SuiteConfig } from "./schema.ts";
import type { Layer } from "./settings.ts";

/** Another harness's way to declare cases, start the engine and store baselines. */
export interface Dialect {
  /** `inherited` comes from the config. */
  casesOf(scenario: Scenario, inherited: Layer[]): Case[];
  openAdapter(suite: Suite, project: Project): Adapter;
  baselineFormat(scenario: Scenario): BaselineFormat;
  baselineEnding: string;
  /** Which files of the baseline folder are the suite's. */
  baselineGlob: string;
  /** The rules that every case gets, which need not match anything. */
  rules: Rule[];
  /** What a run printed before it failed is not filtered, so the filters cannot be at fault. */
  ignoresFailedOutput: boolean;
}

/** Fills in what a suite's config leaves out. */
export type Preset = (
  config: SuiteConfig,
  projectRoot: string,
  placeOf: Suite["placeOf"],
) => { config: SuiteConfig; dialect: Dialect };

export const PRESET_NAMES = ["dakota", "dakota-parallel"] as const;

export const PRESETS: Record<(typeof PRESET_NAMES)[number], () => Promise<Preset>> = {
  dakota: async () => (await import("../../kinds/dakota/preset.ts")).serial,
  "dakota-parallel": async () => (await import("../../kinds/dakota/preset.ts")).parallel,
};
