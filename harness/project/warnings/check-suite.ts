// Warns of what a suite's config says in vain: globs that match nothing, and settings that reach no case.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import picomatch from "picomatch";
import type { Place } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { findFiles, literalGlob } from "../../support/find-files.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Scenario } from "../case.ts";
import type { Suite } from "../config/project.ts";
import type { Layer } from "../config/settings.ts";
import { kinds } from "../kind.ts";
import { isNegated, overrideMatcher } from "../override-match.ts";
import type { Warn } from "./warning.ts";

/** Whether a glob finds a file that the suite does not exclude. */
type Finds = (glob: string) => boolean;

export async function checkSuite(suite: Suite, scenarios: Scenario[], finds: Finds, warn: Warn) {
  if (scenarios.length === 0) {
    const why = suite.include.length > 0 ? `: no file is found by ${suite.include.join(", ")}` : "";
    warn(`suite "${suite.name}" has no scenarios${why}`, suite.places.include);
    return;
  }
  checkInclude(suite, scenarios, finds, warn);
  await checkReach(suite.settings, scenarios, suite.places.suite ?? suite.places.include, warn);
  for (const { match, settings, place } of suite.overrides) {
    for (const glob of match) {
      if (scenarios.some(overrideMatcher([isNegated(glob) ? glob.slice(1) : glob]))) continue;
      const ids = scenarios.map(({ id }) => id);
      const hint = glob.includes("#") ? '; a subtest\'s settings go in "subtests"' : didYouMean(glob, ids);
      warn(`the override "${glob}" matches no scenario of suite "${suite.name}"${hint}`, place);
    }
    await checkReach(settings, scenarios.filter(overrideMatcher(match)), place, warn);
  }
}

function checkInclude(suite: Suite, scenarios: Scenario[], finds: Finds, warn: Warn): void {
  // A suite may hold only code scenarios, which are found without it.
  const usual = `${literalGlob(relativePath(suite.projectRoot, suite.root) || ".")}/**/*.in`;
  for (const glob of suite.include.filter((glob) => glob !== usual && !isNegated(glob))) {
    const matches = picomatch(glob);
    if (scenarios.some(({ file }) => matches(file)) || finds(glob)) continue;
    warn(`include: "${glob}" finds no scenario`, suite.places.include);
  }
}

/** This searches the folders again, so it is left to a run and is no part of discovery. */
export function checkExclude({ exclude, include, projectRoot, root, places }: Suite, warn: Warn): void {
  // A path that exists is no slip. A folder may have been excluded because it is huge, so we do not look into it.
  const doubtful = exclude.filter((glob) => !existsSync(resolve(projectRoot, glob.replace(/\/\*\*$/, ""))));
  if (doubtful.length === 0) return;
  const globs = [...include, `${literalGlob(relativePath(projectRoot, root) || ".")}/**/*.scenario.*`];
  const ignore = ["**/node_modules/**", ...exclude.filter((glob) => !doubtful.includes(glob))];
  const find = (more: string[]) =>
    findFiles(projectRoot, globs, { ignore: [...ignore, ...more], skipDotFiles: true, skipUnreadable: true });
  const all = find([]);
  for (const glob of doubtful.filter((glob) => !glob.includes("node_modules"))) {
    const matches = picomatch(glob);
    if (all.some((file) => matches(file)) || find([glob]).length < all.length) continue;
    warn(
      `exclude: "${glob}" leaves out no scenario; it is a path from the config's folder`,
      places.exclude ?? places.include,
    );
  }
}

/** Warns of the settings that none of the scenarios takes. */
async function checkReach(layer: Layer, scenarios: Scenario[], place: Place, warn: Warn): Promise<void> {
  if (scenarios.length === 0) return;
  const names = [...new Set(scenarios.map(({ kind }) => kind))];
  const ofKinds = await Promise.all(names.map((name) => kinds.load(name)));
  const keys = (Object.keys(layer) as (keyof Layer)[]).filter((key) => layer[key] !== undefined);
  const ignored = keys.filter((key) => ofKinds.every((kind) => kind.ignores?.(key)));
  for (const key of ignored) warn(`"${key}" has no effect on ${names.join(" or ")} scenarios`, place);
  if (ignored.includes("subtests")) return;
  const subtests = new Set(scenarios.flatMap((scenario) => scenario.subtests));
  for (const name of Object.keys(layer.subtests ?? {}).filter((name) => !subtests.has(name)))
    warn(`subtests: no scenario has a subtest "${name}"`, place);
}
