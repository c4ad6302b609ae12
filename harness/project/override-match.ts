import { globMatcher } from "../support/glob-matcher.ts";
import { wildcard } from "../support/wildcard.ts";
import type { Scenario } from "./case.ts";
import type { Suite } from "./config/project.ts";
import type { Layer } from "./config/settings.ts";

export type ScenarioNames = Pick<Scenario, "file" | "id">;

/** `!glob` leaves out what it matches. `!(a|b)` is a glob like any other. */
export const isNegated = (glob: string): boolean => /^!(?!\()/.test(glob);

/** Whether an override's pattern names cases, as in `unit#slow *`. Only `*` is special in it. */
export const namesCases = (pattern: string): boolean => pattern.includes("#") && !isNegated(pattern);

/** Gives the settings of the overrides that name a case, for a kind whose cases have no header to hold their own. */
export function caseOverrides(overrides: Suite["overrides"]): (caseId: string) => Layer[] {
  const all = overrides.map(({ match, settings }) => ({
    patterns: match.filter(namesCases).map(wildcard),
    settings,
  }));
  return (caseId) =>
    all
      .filter(({ patterns }) => patterns.some((pattern) => pattern.test(caseId)))
      .map(({ settings }) => settings);
}

/** Whether a scenario's id or path fits one of an override's globs, and none of those that start with `!`. */
export function overrideMatcher(globs: string[]): (scenario: ScenarioNames) => boolean {
  const wanted = globs.filter((glob) => !isNegated(glob));
  const isWanted = wanted.length === 0 ? () => true : globMatcher(wanted);
  const isLeftOut = globMatcher(globs.filter(isNegated).map((glob) => glob.slice(1)));
  return ({ file, id }) => (isWanted(file) || isWanted(id)) && !isLeftOut(file) && !isLeftOut(id);
}
