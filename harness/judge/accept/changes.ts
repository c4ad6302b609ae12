import { checkIsOutput } from "../../compare/input/not-output.ts";
import { specOf } from "../../project/outputs.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import { type BaselineFile, baselineFileOf } from "../../store/baselines/file.ts";
import { goldFileOf } from "../../store/baselines/gold.ts";
import type { Part } from "../../store/baselines/read.ts";
import type { NewPart } from "../../store/baselines/write.ts";
import type { OutputResult } from "../../store/results/result.ts";
import type { ResultStore } from "../../store/results/store.ts";
import type { Content } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { baseOf, comparableBaselines, comparableParts, sourceOf } from "../baselines.ts";
import { contentsOf, storedOutputs } from "../compare-command.ts";
import { compareOutput } from "../compare-output.ts";
import { hashesInCheckouts } from "./line-ends.ts";
import { type Proposal, RUN_AGAIN } from "./objections.ts";

/** One output that is to become a baseline, or to stop having one. */
export interface Change {
  proposal: Proposal;
  output: OutputResult;
  baselineFile: BaselineFile;
  /** What the file is to hold for the output. When unset, the output is removed from the file. */
  part?: NewPart;
  /** A text that agrees with the output, and is stored in its place. */
  revision?: Buffer;
  note?: string;
}

/** The outputs that still differ from their baselines. Throws when a baseline is no longer the one that judged it. */
export async function pendingOutputs(
  { testCase, result }: Proposal,
  baselines: Baselines,
  only?: OutputResult[],
): Promise<OutputResult[]> {
  const among = only ?? result.outputs;
  const names = among.map(({ name }) => name);
  // A case may have thousands of gold files, and each is checked again as it is written.
  const isGoldOnly = only && names.every((name) => goldFileOf(testCase, name));
  const parts = isGoldOnly
    ? await comparableParts(await baselines.gold(testCase, names), testCase)
    : await comparableBaselines(baselines, testCase, result);
  const known = new Map((isGoldOnly ? among : result.outputs).map((output) => [output.name, output]));
  const hashes = new Map<string, string>();
  for (const [name, part] of parts) hashes.set(name, await hashAsKnownTo(known.get(name), part));
  const isDone = ({ name, tst }: OutputResult) => hashes.get(name) === tst?.hash;
  const baselineChanged =
    among.some((output) => hashes.get(output.name) !== output.base?.hash && !isDone(output)) ||
    [...hashes.keys()].some((name) => !known.has(name));
  if (baselineChanged) throw new InputError(`its baseline changed after the run; ${RUN_AGAIN}`);
  return among.filter((output) => output.state !== "same" && !isDone(output));
}

/** The baseline's hash, under the line ends of the checkout that made the result. */
async function hashAsKnownTo(output: OutputResult | undefined, part: Part): Promise<string> {
  const { hash } = await baseOf(part);
  const judgedBy = output?.base?.hash;
  if (!judgedBy || !part.content || hash === judgedBy || hash === output.tst?.hash) return hash;
  return (await hashesInCheckouts(part.content)).includes(judgedBy) ? judgedBy : hash;
}

export async function changesOf(
  proposal: Proposal,
  baselines: Baselines,
  store: ResultStore,
): Promise<Change[]> {
  const { testCase, result } = proposal;
  const { variant } = baselines;
  const changes: Change[] = [];
  const stored = await baselines.of(
    testCase,
    result.name,
    result.outputs.map(({ name }) => name),
  );
  for (const output of await pendingOutputs(proposal, baselines)) {
    const { name, tst } = output;
    const baselineFile = goldFileOf(testCase, name, variant) ?? baselineFileOf(testCase.scenario, variant);
    const compared = tst && { path: store.tstIn(result, name), hash: tst.hash };
    const content = tst?.wholeHash
      ? { path: store.pathOf(result, "whole", name), hash: tst.wholeHash }
      : compared;
    // The hash of a raw baseline is of its filtered text, so it misses a merge in the other lines.
    const old = stored.get(name);
    if (old?.raw) await checkIsOutput(sourceOf(old), content);
    const needed = await needsStoring(output, compared, proposal, baselines, store);
    if (needed && !content && baselineFile.gold) {
      throw new InputError(`a variant cannot lack ${name}, whose common baseline is a file of its own`);
    }
    changes.push({
      proposal,
      output,
      baselineFile,
      part: needed ? { case: result.name, output: name, content } : undefined,
    });
  }
  return changes;
}

/** A variant stores only what differs from the common baseline, and that includes an output which it lacks. */
async function needsStoring(
  { name, settings }: OutputResult,
  content: Content | undefined,
  { testCase, result }: Proposal,
  baselines: Baselines,
  store: ResultStore,
) {
  if (!baselines.variant) return Boolean(content);
  const common = (await comparableParts(await baselines.common(testCase, result.name, [name]), testCase)).get(
    name,
  );
  if (!common || !content) return Boolean(common || content);
  const spec = specOf(testCase, name, settings);
  if (spec.compareWith) {
    const tst = storedOutputs(result, store);
    spec.caseFiles = {
      base: contentsOf(await baselines.common(testCase, result.name, [...tst.keys()])),
      tst,
    };
  }
  const { same } = await compareOutput(spec, sourceOf(common), content);
  return !same;
}
