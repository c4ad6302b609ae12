import { dirname, join } from "node:path";
import { type Case, caseId, type Scenario } from "../../project/case.ts";
import { type Layer, resolveSettings } from "../../project/config/settings.ts";
import { isFile } from "../../support/files.ts";
import { itemsOf, layersOf } from "./header.ts";
import { lineOf, nameOf, type Subtest } from "./subtest.ts";

/** Dakota's script looks at the output once every TimeoutDelay, so it lets up to twice that pass in silence. */
export const idleTimeoutFor = (delay: number): number => 2 * delay;

export function caseOf(
  subtest: Subtest,
  scenario: Scenario,
  inherited: Layer[],
  defines?: Set<string>,
): Case {
  const name = nameOf(subtest);
  const configured = inherited.flatMap((layer) => [layer, layer.subtests?.[name] ?? {}]);
  const own = headerLayer(subtest, scenario, defines);
  own.files = [...resolveSettings(configured).files, ...(own.files ?? [])];
  const settings = resolveSettings([...configured, own]);
  return {
    id: caseId(scenario.id, name),
    name,
    scenario,
    line: lineOf(subtest),
    subtest: name,
    params: {},
    settings,
  };
}

function headerLayer(
  { file, kind, number, options }: Subtest,
  scenario: Scenario,
  defines?: Set<string>,
): Layer {
  const lacking = itemsOf(options.DakotaConfig).filter((name) => defines?.has(name) === false);
  const positive = (text?: string) => (text === undefined ? undefined : Math.max(1, Number(text)));
  const delay = positive(options.TimeoutDelay);
  // A build tree holds the files that CMake generates, and the source tree the others.
  const locate = (name: string) => (isFile(join(dirname(scenario.path), name)) ? name : `{project}/${name}`);
  return {
    tags: layersOf(file.header, kind, number).flatMap(({ Label }) => itemsOf(Label)),
    skip: lacking.length > 0 ? `this Dakota lacks ${lacking.join(", ")}` : undefined,
    xfail: options.WillFail ? "WillFail" : undefined,
    timeout: positive(options.TimeoutAbsolute),
    idleTimeout: delay && idleTimeoutFor(delay),
    files: itemsOf(options.ReqFiles).map(locate),
    outputs: [options.CheckOutput || "stdout"],
    slots: kind === "p" ? positive(options.MPIProcs) : undefined,
    group: true,
  };
}
