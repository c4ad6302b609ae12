// Adds to `accept` what the commands offer: rejections, `--within` and `--minimal`.

import { isAcceptable } from "../../store/results/verdicts.ts";
import { CaseError, InputError } from "../../support/errors.ts";
import { compareOutput } from "../compare-output.ts";
import type { Sides } from "../sides.ts";
import { sidesOf } from "../sides.ts";
import { type Acceptance, accept } from "./accept.ts";
import type { Change } from "./changes.ts";
import { minimalText } from "./minimal.ts";
import type { Stores } from "./objections.ts";
import { objectionTo, type Proposal } from "./objections.ts";
import { isRejected } from "./rejections.ts";
import { whyNotWithin } from "./within.ts";

export interface ApproveOptions {
  /** Say what would happen, and write nothing. */
  dryRun?: boolean;
  /** Only cases in which nothing but numbers changed, by at most this relative error. */
  within?: number;
  /** Lines that still agree keep their old text. */
  minimal?: boolean;
  /** Accept in spite of doubts. */
  force?: boolean;
}

/** What became of each proposal that is `diff` or `new`, in their order. */
export async function approve(
  proposals: Proposal[],
  stores: Stores,
  options: ApproveOptions = {},
): Promise<Acceptance[]> {
  const { store } = stores;
  const { dryRun, within, minimal, force } = options;
  const acceptable = proposals.filter(({ result }) => isAcceptable(result.verdict));
  const refusals = new Map(acceptable.map((proposal) => [proposal, refusalOf(proposal, store, within)]));
  const wanted = acceptable.filter((proposal) => refusals.get(proposal) === undefined);
  const revise = minimal ? (change: Change) => keepOldLines(change, stores) : undefined;
  const outcomes = await accept(wanted, stores, { dryRun, force, revise });
  const outcomeOf = new Map(wanted.map((proposal, at) => [proposal, outcomes[at]]));

  const acceptances: Acceptance[] = [];
  for (const proposal of acceptable) {
    const { id } = proposal.result;
    const acceptance = outcomeOf.get(proposal) ?? { id, outcome: "refused", note: refusals.get(proposal) };
    const isCurrent = acceptance.outcome === "refused" && (await agreesNow(proposal, stores));
    acceptances.push(isCurrent ? { id, outcome: "current" } : acceptance);
  }
  return acceptances;
}

function refusalOf({ result }: Proposal, store: Stores["store"], within?: number): string | undefined {
  if (isRejected(result, store)) return 'it was rejected; "review --rejected" or a new run can undo that';
  return within === undefined ? undefined : whyNotWithin(within, result);
}

async function keepOldLines(change: Change, { baselines, store }: Stores): Promise<void> {
  const { proposal, output, part } = change;
  if (!part || output.state !== "diff") return;
  const sides = (await sidesOf(proposal.testCase, proposal.result, baselines, store)).find(
    (sides) => sides.output === output,
  );
  // Only filtered lines are aligned, and a raw baseline must keep the others too.
  const text = sides && !output.tst?.wholeHash ? await minimalText(sides) : "its baseline is raw";
  if (typeof text === "string") change.note = `all of ${output.name} is stored, as ${text}`;
  else change.revision = text;
}

/** Whether the baseline has come to agree with the result since the run, as it has after `--minimal`. */
async function agreesNow(proposal: Proposal, { baselines, store }: Stores): Promise<boolean> {
  try {
    const all = await sidesOf(proposal.testCase, proposal.result, baselines, store);
    for (const sides of all) if (!(await sidesAgree(sides))) return false;
    return (await objectionTo(proposal, store, baselines)) === undefined;
  } catch (error) {
    if (error instanceof InputError || error instanceof CaseError) return false;
    throw error;
  }
}

async function sidesAgree({ base, tst, spec, output, isCurrent }: Sides): Promise<boolean> {
  if (await isCurrent()) return output.state === "same";
  if (base && tst) return (await compareOutput(spec, base, tst)).same;
  // An output that vanished agrees once its baseline is gone too.
  return !base && !output.tst;
}
