import { dirname, join } from "node:path";
import type { Case } from "../../project/case.ts";
import { type Layer, resolveSettings, type Settings } from "../../project/config/settings.ts";
import type { DeclaredCase, ScenarioFile } from "../../project/kind.ts";
import { isFile } from "../../support/files.ts";
import type { Parallelism } from "./header.ts";
import { itemsOf, layersOf } from "./header.ts";
import { withPrerequisites } from "./prerequisites.ts";
import { lineOf, nameOf, readTestFile, type Subtest, subtestsOf } from "./subtest.ts";
import { isVarianceRule, varianceRules } from "./tolerances.ts";

/** Dakota's script looks at the output once every TimeoutDelay, so it lets up to twice that pass in silence. */
export const idleTimeoutFor = (delay: number): number => 2 * delay;

export const subtestOf = ({ details }: Case): Subtest => details as Subtest;

/** `defines` say what this Dakota was built with, where that is known. */
export function casesOfTestFile(
  scenario: ScenarioFile,
  parallelism: Parallelism,
  nearest: Layer,
  defines?: Set<string>,
): DeclaredCase<Subtest>[] {
  const subtests = subtestsOf(readTestFile(scenario), parallelism);
  const inherited = [scenario.suite.presetSettings ?? {}, ...scenario.inherited, nearest];
  return withPrerequisites(subtests, subtests, scenario.file).map((subtest) => {
    const name = nameOf(subtest);
    const configured = inherited.flatMap((layer) => [layer, layer.subtests?.[name] ?? {}]);
    const own = headerLayer(subtest, scenario, defines);
    own.files = [...resolveSettings(configured).files, ...(own.files ?? [])];
    const settings = withVarianceRules(resolveSettings([...configured, own]));
    return { name, line: lineOf(subtest), subtest: name, params: {}, settings, details: subtest };
  });
}

/** A rule replaces the general tolerance, so the preset's must follow one that the config sets. */
function withVarianceRules(settings: Settings): Settings {
  const at = settings.rules.findIndex(isVarianceRule);
  return { ...settings, rules: settings.rules.toSpliced(at, 1, ...varianceRules(settings.tolerance ?? {})) };
}

function headerLayer(
  { file, parallelism, number, options }: Subtest,
  scenario: ScenarioFile,
  defines?: Set<string>,
): Layer {
  const lacking = itemsOf(options.DakotaConfig).filter((name) => defines?.has(name) === false);
  const positive = (text?: string) => (text === undefined ? undefined : Math.max(1, Number(text)));
  const delay = positive(options.TimeoutDelay);
  // A build tree holds the files that CMake generates, and the source tree the others.
  const locate = (name: string) => (isFile(join(dirname(scenario.path), name)) ? name : `{project}/${name}`);
  return {
    tags: layersOf(file.header, parallelism, number).flatMap(({ Label }) => itemsOf(Label)),
    skip: lacking.length > 0 ? `this Dakota lacks ${lacking.join(", ")}` : undefined,
    xfail: options.WillFail ? "WillFail" : undefined,
    timeout: positive(options.TimeoutAbsolute),
    idleTimeout: delay && idleTimeoutFor(delay),
    files: itemsOf(options.ReqFiles).map(locate),
    outputs: [options.CheckOutput || "stdout"],
    slots: parallelism === "p" ? positive(options.MPIProcs) : undefined,
    group: true,
  };
}
