// What the globs of a rule's `variable` select. A part of a variable has several names, and any of them counts.
import { globMatcher } from "../../support/glob-matcher.ts";

type Matcher = (names: string[]) => boolean;

export interface VariableScope {
  hasVariable: Matcher;
  /** By the globs that have an `@`. */
  hasAttribute: Matcher;
  /** By those that start with `!`. */
  excludes: Matcher;
}

/** `!(a|b)` is a pattern of its own. */
export const isExclusion = (glob: string): boolean => /^![^(]/.test(glob);

export function variableScope(globs: string[]): VariableScope {
  const wanted = globs.filter((glob) => !isExclusion(glob));
  const includes = matcherOf(wanted.length > 0 ? wanted : ["**"]);
  const excludes = matcherOf(globs.filter(isExclusion).map((glob) => glob.slice(1)));
  return {
    hasVariable: (names) => includes(names) && !excludes(names),
    hasAttribute: matcherOf(wanted.filter((glob) => glob.includes("@"))),
    excludes,
  };
}

function matcherOf(written: string[]): Matcher {
  // HDF5's own tools write a path with its first slash.
  const globs = written.flatMap((glob) => (/^\/./.test(glob) ? [glob, glob.slice(1)] : glob));
  const matches = globMatcher(globs, { windows: false });
  return (names) => globs.includes("**") || names.some((name) => globs.includes(name) || matches(name));
}
