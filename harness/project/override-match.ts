import { globMatcher } from "../support/glob-matcher.ts";
import type { Scenario } from "./case.ts";

export type ScenarioNames = Pick<Scenario, "file" | "id">;

/** `!glob` leaves out what it matches. `!(a|b)` is a glob like any other. */
export const isNegated = (glob: string): boolean => /^!(?!\()/.test(glob);

/** Whether a scenario's id or path fits one of an override's globs, and none of those that start with `!`. */
export function overrideMatcher(globs: string[]): (scenario: ScenarioNames) => boolean {
  const wanted = globs.filter((glob) => !isNegated(glob));
  const isWanted = wanted.length === 0 ? () => true : globMatcher(wanted);
  const isLeftOut = globMatcher(globs.filter(isNegated).map((glob) => glob.slice(1)));
  return ({ file, id }) => (isWanted(file) || isWanted(id)) && !isLeftOut(file) && !isLeftOut(id);
}
