// Warns of a suite's globs that match nothing, and of its settings that reach no case.

import type { Place } from "../../support/errors.ts";
import { globMatcher } from "../../support/glob-matcher.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Scenario } from "../case.ts";
import { isDefaultInclude, type Suite } from "../config/project.ts";
import type { Layer } from "../config/settings.ts";
import { kinds } from "../kind.ts";
import { isNegated, namesCases, overrideMatcher } from "../override-match.ts";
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
  if (suite.namePattern && !scenarios.some(({ naming }) => naming))
    warn(
      `namePattern: "${suite.namePattern}" fits no input file`,
      suite.places.suite ?? suite.places.include,
    );
  await checkReach(suite.settings, scenarios, suite.places.suite ?? suite.places.include, warn);
  for (const { match, settings, place } of suite.overrides) {
    const ofCases = suite.traits.runsInBatches ? match.filter(namesCases) : [];
    if (ofCases.length > 0) await checkReach(settings, scenarios, place, warn);
    for (const glob of match.filter((pattern) => !ofCases.includes(pattern))) {
      if (scenarios.some(overrideMatcher([isNegated(glob) ? glob.slice(1) : glob]))) continue;
      const ids = scenarios.map(({ id }) => id);
      const hint = glob.includes("#") ? '; a subtest\'s settings go in "subtests"' : didYouMean(glob, ids);
      warn(`the override "${glob}" matches no scenario of suite "${suite.name}"${hint}`, place);
    }
    await checkReach(settings, scenarios.filter(overrideMatcher(match)), place, warn);
  }
}

function checkInclude(suite: Suite, scenarios: Scenario[], finds: Finds, warn: Warn): void {
  for (const glob of suite.include.filter((glob) => !isDefaultInclude(glob, suite) && !isNegated(glob))) {
    const matches = globMatcher(glob);
    if (scenarios.some(({ file }) => matches(file)) || finds(glob)) continue;
    warn(`include: "${glob}" finds no scenario`, suite.places.include);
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
