// Warns of settings that are valid, but cannot do what they seem to do.

import { boundlessLimits } from "../../compare/idle-settings.ts";
import { didYouMean, hasSameLetters } from "../../support/suggest.ts";
import { type Case, commandsOf } from "../case.ts";
import type { Project } from "../config/project.ts";
import { BUILT_IN_PLACEHOLDERS, requiredFeatures } from "../config/settings.ts";
import { type Warning, warningsOfCases } from "./warning.ts";

const CHECKS = [
  looseTolerances,
  emptyChecks,
  lateIdleTimeout,
  alwaysSkipped,
  agreesWithItself,
  misspeltPlaceholders,
  misspeltFeatures,
];

export function checkCases(cases: Case[], project: Project): Warning[] {
  return warningsOfCases(
    cases.filter(({ convergence }) => !convergence),
    (testCase) => CHECKS.flatMap((check) => check(testCase, project)),
  );
}

function looseTolerances({ outputs, outputDefaults }: Case): string[] {
  const compared = new Set([outputDefaults, ...outputs].map(({ compare }) => compare));
  const ofValues = outputDefaults.values.map(({ tolerance }) => ({ tolerance }));
  return [...compared, ...ofValues].flatMap(boundlessLimits);
}

function emptyChecks({ settings: { mustMatch = [] } }: Case): string[] {
  return mustMatch
    .filter((source) => ["", "\0"].every((text) => new RegExp(source).test(text)))
    .map((source) => `mustMatch: /${source}/ matches any output, even none`);
}

function lateIdleTimeout({ settings: { idleTimeout = 0, timeout }, scenario }: Case): string[] {
  if (idleTimeout <= timeout || scenario.suite.presetSettings) return [];
  return [`idleTimeout=${idleTimeout} has no effect, as timeout=${timeout} comes first`];
}

function alwaysSkipped({ settings: { exitCode, skipExitCode } }: Case): string[] {
  return exitCode === skipExitCode
    ? [`exitCode=${exitCode} is the skipExitCode too, so the case cannot pass`]
    : [];
}

function agreesWithItself({ partners, checkedBy }: Case): string[] {
  return partners?.length === 0 && !checkedBy
    ? ["agreesWith has no effect: it names only the case itself"]
    : [];
}

/** Other braces are passed on as they are, so only a name that is close to one of ours counts. */
function misspeltPlaceholders(testCase: Case): string[] {
  const known = [...BUILT_IN_PLACEHOLDERS, ...Object.keys(testCase.params)];
  const text = [...commandsOf(testCase).flat(), ...Object.values(testCase.settings.env)].join(" ");
  return [...text.matchAll(/(?<![$%{])\{(\w{4,})\}/g)].flatMap(([whole, name = ""]) => {
    const hint = known.includes(name) ? "" : didYouMean(name, known);
    return hint ? `${whole} is no placeholder, and is passed on as it is${hint}` : [];
  });
}

/** A feature that this build lacks is no fault, so only a near miss of one that it has counts. */
function misspeltFeatures({ settings }: Case, { features }: Project): string[] {
  return requiredFeatures(settings).flatMap((name) => {
    const meant = features.includes(name) ? undefined : features.find((other) => hasSameLetters(other, name));
    return meant ? `requires: no feature is named "${name}"; did you mean "${meant}"?` : [];
  });
}
