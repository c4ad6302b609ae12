// An option of a run takes effect, or the run says that it did not.

import type { Case } from "../../project/case.ts";
import { requiredFeatures } from "../../project/config/settings.ts";
import { mayUseSeed } from "../../project/seed.ts";
import { checkExclude } from "../../project/warnings/check-exclude.ts";
import { describeWarnings } from "../../project/warnings/warning.ts";
import { didYouMean } from "../../support/suggest.ts";
import { plan } from "../plan.ts";
import type { Selected } from "../select/open.ts";
import { isMeasuring, runsAlone, type SessionOptions } from "../session.ts";
import { missingVariant } from "./missing-variant.ts";
import { unseenByEngine } from "./unseen-by-engine.ts";

type Options = SessionOptions & { against?: string };

/** A threshold as large as this was probably meant as a percentage. */
const DOUBTFUL_THRESHOLD = 5;

/** The selection, with a warning for each option or setting of a run that cannot apply. */
export function withOptionWarnings(selected: Selected, options: Options): Selected {
  const { cases } = plan(selected.cases, selected.scenarios);
  const warnings = [
    ...(selected.warnings ?? []),
    ...unusedExcludes(cases),
    ...unseenByEngine(cases),
    ...unusedCodeOptions(cases, options),
    ...unusedEngine(cases, options),
    ...doubtfulOptions(options),
    ...unusedFeatures(cases, options),
    ...unusedSeed(cases, options),
    ...(options.update || options.against ? [] : missingVariant(selected.project, options.variant)),
  ];
  return { ...selected, warnings };
}

function unusedExcludes(cases: Case[]): string[] {
  const suites = new Set(cases.map(({ scenario }) => scenario.suite));
  return describeWarnings([...suites].flatMap(checkExclude));
}

function unusedCodeOptions(cases: Case[], options: Options): string[] {
  if (cases.some(({ scenario }) => scenario.hasSections && !scenario.judgesItself)) return [];
  const compiled = cases.filter(({ scenario }) => scenario.runsInBatches);
  const why = "it is for code scenarios, and none is selected";
  const { isolate, success } = options;
  return flagsGiven({
    isolate: isolate && (isolate === "none" || compiled.length === 0),
    success: success && !compiled.some(({ scenario }) => scenario.hasSections),
  }).map((flag) => `${flag} has no effect: ${why}`);
}

function unusedEngine(cases: Case[], { program }: Options): string[] {
  const isUnused = program !== undefined && cases.every(({ scenario }) => scenario.judgesItself);
  return isUnused ? ["--engine has no effect: each of these cases has a program of its own"] : [];
}

function doubtfulOptions(options: Options): string[] {
  const { jobs = 1, benchmarkThreshold: threshold, benchmarkAgainst, against, variant } = options;
  const warnings: string[] = [];
  if (jobs > 1 && runsAlone(options)) {
    const cause = isMeasuring(options) ? "measuring benchmarks" : "--isolate none";
    warnings.push(`--jobs has no effect: ${cause} runs one case at a time`);
  }
  if (threshold !== undefined && benchmarkAgainst === undefined)
    warnings.push("--benchmark-threshold has no effect without --benchmark-against");
  else if (threshold !== undefined && threshold >= DOUBTFUL_THRESHOLD)
    warnings.push(`--benchmark-threshold is a share, so ${threshold} allows ${threshold + 1} times the time`);
  if (against && variant) warnings.push("--variant has no effect: --against uses no baselines");
  return warnings;
}

function unusedFeatures(cases: Case[], { features = [] }: Options): string[] {
  if (features.length === 0) return [];
  const required = new Set(cases.flatMap(({ settings }) => requiredFeatures(settings)));
  return features
    .filter((name) => !required.has(name))
    .map(
      (name) => `--feature ${name} has no effect: no selected case requires it${didYouMean(name, required)}`,
    );
}

function unusedSeed(cases: Case[], { seed, order, wrapper }: Options): string[] {
  if (seed === undefined || order === "random") return [];
  if (cases.some((testCase) => mayUseSeed(testCase, wrapper))) return [];
  return ["--seed has no effect: no command, args or env of these cases has {seed}"];
}

function flagsGiven(values: Record<string, unknown>): string[] {
  return Object.entries(values).flatMap(([name, value]) => (value ? `--${name}` : []));
}
