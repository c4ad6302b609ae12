import { sourceOf } from "../../judge/outputs.ts";
import type { Case } from "../../project/case.ts";
import { declarationOf } from "../../project/outputs.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { hashOf } from "../../support/content.ts";
import { isFile } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import type { Origin } from "../evidence/stores.ts";
import type { Evidence, Obstacle } from "./examine.ts";
import type { Text } from "./survey.ts";

/** A case, or one section of a code scenario, with all that is known of its outputs. */
export interface Subject {
  id: string;
  it: Case;
  outputs: Evidence[];
  obstacles: Obstacle[];
  /** The hash of the inputs that each origin ran it with. */
  inputs: [origin: string, hash: string | undefined][];
}

type Sighting = Origin & { result: CaseResult };

/** Under `mayfail`, a difference and a wrong exit code have one verdict, but only the first has outputs. */
const endedCleanly = ({ verdict, outputs }: CaseResult): boolean =>
  ["pass", "flaky", "diff", "new"].includes(verdict) || (verdict === "xfail" && outputs.length > 0);
const SILENT = ["skip", "notrun"];

export async function subjectsOf(it: Case, origins: Origin[], baselines: Baselines): Promise<Subject[]> {
  // Its difference is a known fault, which no tolerance may come to cover.
  if (it.settings.xfail) return [];
  const sightings = origins
    .flatMap((origin) => origin.store.read(it).map((result) => ({ ...origin, result })))
    .filter(({ result }) => !SILENT.includes(result.verdict));
  const subjects: Subject[] = [];
  for (const [id, seen] of groupBy(sightings, ({ result }) => result.id)) {
    const inputs = seen.map(({ name, result }): Subject["inputs"][number] => [name, result.basis?.inputs]);
    const failed = seen.find(({ result }) => !endedCleanly(result));
    const found = failed
      ? refusal("failed", `${failed.result.verdict} in ${failed.name}: ${failed.result.message}`)
      : await outputsOf(it, seen, baselines);
    subjects.push({ id, it, inputs, ...found });
  }
  return subjects;
}

type Found = Pick<Subject, "outputs" | "obstacles">;

const refusal = (kind: Obstacle["kind"], message: string): Found => ({
  outputs: [],
  obstacles: [{ kind, message }],
});

async function outputsOf(it: Case, seen: Sighting[], baselines: Baselines): Promise<Found> {
  const parts = await baselines.of(it.scenario, seen[0]?.result.name ?? it.name);
  const produced = seen.flatMap(({ result }) =>
    result.outputs.filter(({ tst }) => tst).map(({ name }) => name),
  );
  const outputs: Evidence[] = [];
  for (const output of new Set([...parts.keys(), ...produced])) {
    // No tolerance of ours reaches what another program compares.
    if (declarationOf(output, it)?.compareWith) continue;
    const unlike = new Map<string, Text>();
    for (const { name: from, store, result } of seen) {
      const path = store.tstIn(result, output);
      const hash = result.outputs.find(({ name }) => name === output)?.tst?.hash;
      if (!hash)
        return refusal(produced.includes(output) ? "text" : "changed", `${from} did not produce ${output}`);
      if (!isFile(path)) return refusal("failed", `${store.shown(path)} is missing`);
      if (!unlike.has(hash)) unlike.set(hash, { source: { path, name: store.shown(path) }, from });
    }
    const [first, ...rest] = unlike.values();
    if (!first) continue;
    const part = parts.get(output);
    const baseline = part && { source: sourceOf(part), from: "the baseline" };
    const steady = rest.length === 0 && (!part?.content || unlike.has(await hashOf(part.content)));
    const own = seen[0]?.result.outputs.find(({ name }) => name === output)?.settings;
    outputs.push({ output, own, baseline, samples: [first, ...rest], steady });
  }
  return { outputs, obstacles: [] };
}
