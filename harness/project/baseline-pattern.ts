// A `*` in `baseline` stands for a part of a name that nobody can predict, such as a date. It is resolved to one path
// with the case, so that everything that asks who reads a file deals with plain paths.

import { existsSync, readdirSync } from "node:fs";
import { join, parse, resolve, sep } from "node:path";
import { relativePath } from "../support/files.ts";
import { hasWildcards } from "../support/find-files.ts";
import { isLink } from "../support/links.ts";
import { fill } from "../support/placeholders.ts";
import { escapeRegex } from "../support/wildcard.ts";
import type { PathPattern, Scenario } from "./case.ts";
import { type DeclaredOutput, OUTPUT_NAME } from "./outputs.ts";

/** Marks a `*` of the setting itself, as one in a placeholder's value stands for itself. */
const STAR = "\u0001";
const MOST_NAMED = 4;

/** The names in each folder that was searched, so that it is read once for all cases. */
export type Listings = Map<string, string[]>;

export function resolveBaseline(
  setting: string,
  values: Record<string, string> & { dir: string },
  output: PathPattern,
  { suite, path: input }: Scenario,
  listings: Listings,
): Pick<DeclaredOutput, "baseline" | "baselineFault"> {
  const pathOf = (text: string) => resolve(values.dir, fill(text, { ...values, output: OUTPUT_NAME }));
  const baseline = pathOf(setting);
  if (!setting.includes("*")) return { baseline };

  const isMany = hasWildcards(output.glob);
  const marked = pathOf(setting.replaceAll("*", STAR));
  const whole = isMany ? marked : marked.replaceAll(OUTPUT_NAME, () => output.name);
  // Many outputs have their baselines in one folder, and it is that which must be found.
  const cut = whole.includes(OUTPUT_NAME) ? whole.lastIndexOf(sep, whole.indexOf(OUTPUT_NAME)) : whole.length;
  const [pattern, rest] = [whole.slice(0, cut), whole.slice(cut)];
  if (isLiteral(whole, listings)) return { baseline };

  const shown = (path: string) => relativePath(suite.projectRoot, path).replaceAll(STAR, "*");
  const refuse = (message: string, isAbsent = false) => ({ baseline, baselineFault: { message, isAbsent } });
  if (rest.includes(STAR))
    return refuse(`with the outputs "${output.name}", a * in "baseline" can stand only in a folder's name`);
  const found = pathsFitting(pattern, listings).filter((path) => path !== input && `${path}.gz` !== input);
  const [first, second] = found;
  if (first === undefined)
    return refuse(`no baseline yet: nothing matches ${shown(pattern)}; put one there`, true);
  if (second === undefined) return { baseline: first + rest };
  const names = found.slice(0, MOST_NAMED).map(shown).join(", ") + (found.length > MOST_NAMED ? ", ..." : "");
  return refuse(`the baseline ${shown(pattern)} must match one file, and matches ${found.length}: ${names}`);
}

/** A file or folder may really have a `*` in its name, and then that is the one that is meant. */
function isLiteral(pattern: string, listings: Listings): boolean {
  const end = pattern.indexOf(sep, pattern.lastIndexOf(STAR));
  const literal = (end < 0 ? pattern : pattern.slice(0, end)).replaceAll(STAR, "*");
  return pathsFitting(literal.replaceAll(OUTPUT_NAME, STAR), listings).length > 0;
}

/** A gzipped file counts under its plain name. */
function pathsFitting(pattern: string, listings: Listings): string[] {
  const { root } = parse(pattern);
  const steps = pattern.slice(root.length).split(sep);
  let paths = [root];
  for (const [at, step] of steps.entries()) {
    if (!step.includes(STAR)) {
      paths = paths.map((path) => join(path, step));
      continue;
    }
    const hidden = step.startsWith(STAR) ? "(?!\\.)" : "";
    const fits = new RegExp(`^${hidden}${step.split(STAR).map(escapeRegex).join(".*")}$`, "s");
    const mayBePacked = at === steps.length - 1 && !step.endsWith(".gz");
    paths = paths.flatMap((folder) =>
      namesIn(folder, listings)
        .map((name) => (mayBePacked && name.endsWith(".gz") ? name.slice(0, -3) : name))
        .filter((name) => fits.test(name))
        .map((name) => join(folder, name)),
    );
  }
  return [...new Set(paths)].filter((path) => [path, `${path}.gz`].some(isThere)).sort();
}

const isThere = (path: string): boolean => existsSync(path) || isLink(path);

function namesIn(folder: string, listings: Listings): string[] {
  let names = listings.get(folder);
  try {
    names ??= readdirSync(folder);
  } catch {
    names = [];
  }
  listings.set(folder, names);
  return names;
}
