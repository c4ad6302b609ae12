import { changeParts, type NewPart } from "../../store/baselines/write.ts";
import { isAcceptable } from "../../store/results/verdicts.ts";
import { CaseError, InputError } from "../../support/errors.ts";
import { groupBy } from "../../support/group-by.ts";
import { type Change, changesOf, pendingOutputs } from "./changes.ts";
import { byRealFile, findConflicts, leadingChanges } from "./conflicts.ts";
import { Doubts } from "./doubts.ts";
import { noteIgnoredByGit } from "./ignored-by-git.ts";
import type { Stores } from "./objections.ts";
import { objectionTo, type Proposal } from "./objections.ts";
import { partKey } from "./shared-files.ts";
import { nameOwnersInVariants } from "./variant-owners.ts";

/** What became of a result that is `diff` or `new`. `current` means that it was accepted before. */
export interface Acceptance {
  id: string;
  outcome: "accepted" | "current" | "refused";
  note?: string;
  /** The baseline files that were written. */
  file?: string;
  /** It was refused only for a doubt, which `force` overrules. */
  needsForce?: true;
}

export interface AcceptOptions {
  /** Say what would happen, and write nothing. */
  dryRun?: boolean;
  /** Accept in spite of doubts, which then become notes. */
  force?: boolean;
  /** May give a change a `revision`, or a `note` that says why not. */
  revise?: (change: Change) => Promise<void>;
}

/** Makes the results that are `diff` or `new` the baselines. Every other part of a file keeps its bytes. */
export async function accept(
  proposals: Proposal[],
  stores: Stores,
  { dryRun, force, revise }: AcceptOptions = {},
): Promise<Acceptance[]> {
  const { baselines, store } = stores;
  const acceptable = proposals.filter(({ result }) => isAcceptable(result.verdict));
  const refusals = new Map<Proposal, string>();
  const refuse = (refused: Proposal[]) => (error: unknown) => {
    if (!(error instanceof InputError || error instanceof CaseError)) throw error;
    for (const proposal of refused) refusals.set(proposal, error.message);
  };

  const planned = new Map<Proposal, Change[]>();
  for (const proposal of acceptable) {
    const objection = await objectionTo(proposal, store, baselines);
    if (objection) refusals.set(proposal, objection);
    else planned.set(proposal, (await changesOf(proposal, baselines, store).catch(refuse([proposal]))) ?? []);
  }
  const changes = [...planned.values()].flat();
  for (const [proposal, note] of await findConflicts(changes, stores, force)) refusals.set(proposal, note);
  const doubts = new Doubts(stores);
  const doubted = new Map<Proposal, string>();
  for (const [proposal, own] of planned) {
    if (refusals.has(proposal)) continue;
    const doubt = (await doubts.about(proposal, own).catch(refuse([proposal])))?.join("; ");
    if (doubt) doubted.set(proposal, doubt);
    if (doubt && !force) refusals.set(proposal, `${doubt}; --force accepts it all the same`);
  }
  if (revise) {
    const unrefused = changes.filter(({ proposal }) => !refusals.has(proposal));
    for (const change of unrefused) await revise(change).catch(refuse([change.proposal]));
    const clashing = await findConflicts(unrefused, stores, force);
    for (const change of unrefused.filter(({ proposal, revision }) => revision && clashing.has(proposal))) {
      change.revision = undefined;
      change.note = `all of ${change.output.name} is stored, as its old lines would fail a case that shares them`;
    }
  }

  for (const group of dryRun ? [] : byRealFile(changes)) {
    const stillWanted = () => group.filter(({ proposal }) => !refusals.has(proposal));
    const involved = [...new Set(stillWanted().map(({ proposal }) => proposal))];
    const baselineFile = stillWanted()[0]?.baselineFile;
    if (!baselineFile) continue;
    await changeParts(baselineFile, async (before) => {
      // Check again under the lock: another process may have changed the file since the first check.
      for (const [proposal, ownChanges] of groupBy(stillWanted(), (change) => change.proposal)) {
        const outputs = ownChanges.map(({ output }) => output);
        await pendingOutputs(proposal, baselines, outputs).catch(refuse([proposal]));
      }
      return stillWanted().length > 0 ? partsAfter(leadingChanges(stillWanted()), before) : undefined;
    }).catch(refuse(involved));
  }
  const written = dryRun ? [] : changes.filter(({ proposal }) => !refusals.has(proposal));
  await nameOwnersInVariants(written, stores);
  await noteIgnoredByGit(written);
  return acceptable.map((proposal) => {
    const doubt = doubted.get(proposal);
    const outcome = outcomeOf(proposal, planned.get(proposal) ?? [], refusals.get(proposal), doubt);
    return doubt && !force ? { ...outcome, needsForce: true } : outcome;
  });
}

function partsAfter(changes: Change[], before: NewPart[]): NewPart[] {
  const revised = changes.map(({ revision, part, ...rest }) => ({
    ...rest,
    part: part && revision ? { ...part, content: { bytes: revision } } : part,
  }));
  const [first] = revised;
  if (first?.baselineFile.gold) return first.part ? [first.part] : [];
  const parts = new Map(before.map((part) => [partKey(part.case, part.output), part]));
  for (const { proposal, output, part } of revised) {
    const key = partKey(proposal.result.name, output.name);
    if (part) parts.set(key, part);
    else parts.delete(key);
  }
  return [...parts.values()];
}

function outcomeOf(
  { testCase, result: { id } }: Proposal,
  changes: Change[],
  refusal?: string,
  doubt?: string,
): Acceptance {
  if (refusal !== undefined) return { id, outcome: "refused", note: refusal };
  if (changes.length === 0) return { id, outcome: "current" };
  const file = [...new Set(changes.map(({ baselineFile }) => baselineFile.file))].join(", ");
  const xfailNote = testCase.settings.xfail && "it is marked xfail, and passes now; remove the mark";
  const filteredNote =
    !doubt &&
    changes.some(({ output }) => output.wholeLog) &&
    "the old baseline had text that the filters take out; rawBaseline keeps a whole log";
  const notes = [doubt, filteredNote, ...changes.map(({ note }) => note), xfailNote].filter(Boolean);
  return { id, outcome: "accepted", file, note: notes.join("; ") || undefined };
}
