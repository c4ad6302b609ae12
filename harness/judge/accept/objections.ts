import { existsSync } from "node:fs";
import type { Case, Scenarios } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { currentFingerprint } from "../../project/fingerprint.ts";
import { kinds } from "../../project/kind.ts";
import { isStream } from "../../project/outputs.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import { changedEngineInput } from "../../store/results/engine-inputs.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { ownerOf, type ResultStore } from "../../store/results/store.ts";
import { hashOf, isBlank } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { hadInSomeCheckout } from "./line-ends.ts";

/** A result that is offered as a baseline, and the case that it came from. */
export interface Proposal {
  testCase: Case;
  result: CaseResult;
}

export const RUN_AGAIN = "run it again";

/** Why a result must not become a baseline, whatever the baseline holds now. */
export async function objectionTo(
  proposal: Proposal,
  store: ResultStore,
  { variant }: Baselines,
): Promise<string | undefined> {
  const { basis, heldAgainst } = proposal.result;
  if (heldAgainst) return `it disagrees with ${heldAgainst}, which no baseline can mend`;
  if (basis?.mode !== "baselines") return `it was not held against the baselines; ${RUN_AGAIN}`;
  if (basis.variant !== variant) {
    const flag = basis.variant === undefined ? "no --variant" : `--variant ${basis.variant}`;
    return `it ran with ${flag}; accept it that way, or ${RUN_AGAIN}`;
  }
  return (await changeSince(proposal, store)) ?? (await faultInOutputs(proposal, store));
}

async function changeSince(
  { testCase, result: { basis } }: Proposal,
  store: ResultStore,
): Promise<string | undefined> {
  try {
    const now = await currentFingerprint(testCase);
    if (!basis || (now.scenario !== basis.scenario && !(await hadInSomeCheckout(testCase, basis.scenario))))
      return `the scenario or its files changed after the run; ${RUN_AGAIN}`;
    const input = changedEngineInput(testCase, basis);
    if (input) return `its input ${input} changed after the run; ${RUN_AGAIN}`;
    const kind = await kinds.load(testCase.scenario.kind);
    const rawPathOf = (output: string) =>
      isStream(output)
        ? store.pathOf(ownerOf(testCase), output)
        : store.pathOf(ownerOf(testCase), "raw", output);
    const same =
      now.settings === basis.settings || (await kind.stillHolds?.(testCase, basis.settings, rawPathOf));
    return same ? undefined : `its settings changed after the run; ${RUN_AGAIN}`;
  } catch (error) {
    if (error instanceof CaseError) return error.message;
    throw error;
  }
}

async function faultInOutputs(
  { testCase, result }: Proposal,
  store: ResultStore,
): Promise<string | undefined> {
  const produced = result.outputs.filter(({ tst }) => tst);
  const blank: typeof produced = [];
  for (const output of produced) {
    const path = store.tstIn(result, output.name);
    if (!existsSync(path) || (await hashOf({ path })) !== output.tst?.hash) {
      return `${store.shown(path)} is not what the run left; ${RUN_AGAIN}`;
    }
    if (await isBlank({ path })) blank.push(output);
  }
  // An empty stdout or stderr is normal, as long as some other output has content.
  const empty = blank.find(
    ({ name, state }) => state !== "same" && (!isStream(name) || blank.length === produced.length),
  );
  if (!empty || testCase.settings.allowEmpty) return undefined;
  return `${empty.name} is empty, so it would check nothing; if that is right, set allowEmpty`;
}

/** Where results are taken from, and the baselines that they are for. */
export interface Stores {
  project: Project;
  baselines: Baselines;
  store: ResultStore;
  /** All scenarios, and the cases that the user chose. When unset, those are the ones that have changes. */
  selected?: { scenarios: Scenarios; cases: Case[] };
}
