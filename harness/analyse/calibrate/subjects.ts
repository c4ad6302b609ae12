import { comparableBaselines, comparableTst, sourceOf } from "../../judge/baselines.ts";
import { rehearseRules } from "../../judge/compare-output.ts";
import type { Case } from "../../project/case.ts";
import { declarationOf, specOf } from "../../project/outputs.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { hashOf } from "../../support/content.ts";
import { isFile } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import type { NamedResults } from "../evidence/stores.ts";
import type { Obstacle, OutputSamples } from "./examine.ts";
import type { Sample } from "./survey.ts";

/** A case, or one section of a code scenario, with all that is known of its outputs. */
export interface Subject {
  id: string;
  testCase: Case;
  outputs: OutputSamples[];
  obstacles: Obstacle[];
  /** The hash of the inputs that each run, build or folder had. */
  inputs: [runName: string, hash: string | undefined][];
}

type NamedResult = NamedResults & { result: CaseResult };

/** Under `mayfail`, a difference and a wrong exit code have one verdict, but only the first has outputs. */
const endedCleanly = ({ verdict, outputs }: CaseResult): boolean =>
  ["pass", "flaky", "diff", "new"].includes(verdict) || (verdict === "xfail" && outputs.length > 0);
const WITHOUT_EVIDENCE = ["skip", "notrun"];

export async function subjectsOf(
  testCase: Case,
  resultSets: NamedResults[],
  baselines: Baselines,
): Promise<Subject[]> {
  // A tolerance must not hide a known fault, and has no bearing on an order of convergence.
  if (testCase.settings.xfail || testCase.convergence) return [];
  const results = resultSets
    .flatMap((resultSet) => resultSet.store.read(testCase).map((result) => ({ ...resultSet, result })))
    .filter(({ result }) => !WITHOUT_EVIDENCE.includes(result.verdict));
  const subjects: Subject[] = [];
  for (const [id, seen] of groupBy(results, ({ result }) => result.id)) {
    const inputs = seen.map(({ name, result }): Subject["inputs"][number] => [name, result.basis?.inputs]);
    const failed = seen.find(({ result }) => !endedCleanly(result));
    const found = failed
      ? refusal("failed", `${failed.result.verdict} in ${failed.name}: ${failed.result.message}`)
      : await outputsOf(testCase, seen, baselines);
    subjects.push({ id, testCase, inputs, ...found });
  }
  return subjects;
}

type Found = Pick<Subject, "outputs" | "obstacles">;

const refusal = (kind: Obstacle["kind"], message: string): Found => ({
  outputs: [],
  obstacles: [{ kind, message }],
});

async function outputsOf(testCase: Case, seen: NamedResult[], baselines: Baselines): Promise<Found> {
  const { name: caseName = testCase.name, outputs: listed = [] } = seen[0]?.result ?? {};
  // By their names alone, so that every baseline is converted.
  const names = listed.map(({ name }) => ({ name }));
  const parts = await comparableBaselines(baselines, testCase, { name: caseName, outputs: names });
  const produced = seen.flatMap(({ result }) =>
    result.outputs.filter(({ tst }) => tst).map(({ name }) => name),
  );
  const outputs: OutputSamples[] = [];
  for (const output of new Set([...parts.keys(), ...produced])) {
    // Tolerances do not apply to an output that another program compares.
    if (declarationOf(testCase, output)?.compareWith) continue;
    const samplesByHash = new Map<string, Sample>();
    for (const { name: from, store, result } of seen) {
      const path = store.tstIn(result, output);
      const hash = result.outputs.find(({ name }) => name === output)?.tst?.hash;
      if (!hash)
        return refusal(produced.includes(output) ? "text" : "changed", `${from} did not produce ${output}`);
      if (!isFile(path)) return refusal("failed", `${store.shown(path)} is missing`);
      const text = await comparableTst(testCase, result, output, store);
      const textHash = text === path ? hash : await hashOf({ path: text });
      if (!samplesByHash.has(textHash))
        samplesByHash.set(textHash, { source: { path: text, name: store.shown(path) }, from });
    }
    for (const [hash, sample] of await partnerSamples(output, seen))
      if (!samplesByHash.has(hash)) samplesByHash.set(hash, sample);
    const [first, ...rest] = samplesByHash.values();
    if (!first) continue;
    const part = parts.get(output);
    const baseline = part && { source: sourceOf(part), from: "the baseline" };
    const steady = rest.length === 0 && (!part?.content || samplesByHash.has(await hashOf(part.content)));
    const own = seen[0]?.result.outputs.find(({ name }) => name === output)?.settings;
    for (const { source } of [...samplesByHash.values(), ...(baseline ? [baseline] : [])])
      await rehearseRules(specOf(testCase, output, own), source);
    outputs.push({ output, own, baseline, samples: [first, ...rest], steady });
  }
  return { outputs, obstacles: [] };
}

/** What the case's partners gave counts as more results of its own. Each comes with its hash. */
async function partnerSamples(output: string, seen: NamedResult[]): Promise<[string, Sample][]> {
  const samples: [string, Sample][] = [];
  for (const { name, store, result } of seen) {
    for (const [index, partner] of result.partners?.entries() ?? []) {
      const path = store.partnerFileOf(result, index, output);
      const sample = { source: { path, name: store.shown(path) }, from: `${partner} in ${name}` };
      if (isFile(path)) samples.push([await hashOf({ path }), sample]);
    }
  }
  return samples;
}
