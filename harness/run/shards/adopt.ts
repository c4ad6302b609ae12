// Brings a case's results from a shard's folder into the project's own. Nothing in that folder is taken on trust.

import { constants, copyFileSync, cpSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { baseOf, comparableBaselines } from "../../judge/baselines.ts";
import { unexcused, withKnownFailure } from "../../judge/known/known-failures.ts";
import type { Case } from "../../project/case.ts";
import { currentFingerprint } from "../../project/fingerprint.ts";
import { changedEngineInput } from "../../store/results/engine-inputs.ts";
import { type CaseResult, type OutputResult, resultOf, type Tail } from "../../store/results/result.ts";
import { ownerOf, type ResultStore } from "../../store/results/store.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import type { Content } from "../../support/content.ts";
import { hashOf } from "../../support/content.ts";
import { CaseError, InputError, messageOfCaseFault } from "../../support/errors.ts";
import type { Session } from "../session.ts";
import { conditionsOf, type JournalEntry } from "./journal.ts";

/** Stores and announces what a shard found for a case, or an `error` if that does not hold here. */
export async function adopt(
  testCase: Case,
  journalEntry: JournalEntry,
  folder: string,
  session: Session,
): Promise<CaseResult[]> {
  try {
    await checkBasis(testCase, journalEntry);
    const files = await copyFiles(testCase, journalEntry, folder, session);
    const results: CaseResult[] = [];
    for (const result of journalEntry.results)
      results.push(
        withKnownFailure(
          await localResult(testCase, unexcused(result), journalEntry, files, session),
          session.knownFailures,
          session.project,
        ),
      );
    session.results.save(testCase, results, files, session.workspace.tempPath(), journalEntry.run);
    for (const result of results) session.emit({ type: "caseEnd", result });
    return results;
  } catch (error) {
    return giveUp(
      testCase,
      "error",
      error instanceof InputError ? error.message : messageOfCaseFault(error),
      session,
    );
  }
}

/** Stores and announces that a case has no result, so that no older one can pass for it. */
export function giveUp(
  testCase: Case,
  verdict: "error" | "notrun",
  message: string,
  session: Session,
): CaseResult[] {
  const result = resultOf(testCase, verdict, message);
  try {
    session.results.save(testCase, [result], new Map(), session.workspace.tempPath());
  } catch (error) {
    result.message += `; ${messageOfCaseFault(error)}`;
  }
  session.emit({ type: "caseEnd", result });
  return [result];
}

const stale = (what: string) => new CaseError(`the shard's result is stale: ${what} not the same here`);

async function checkBasis(testCase: Case, { results, conditions }: JournalEntry): Promise<void> {
  if (conditions !== conditionsOf(testCase)) throw stale("its settings are");
  const judged = results.filter(
    ({ basis, verdict, actual }) =>
      basis || !(verdict === "skip" || VERDICTS[actual?.verdict ?? verdict].fails),
  );
  if (judged.length === 0) return;
  const now = await currentFingerprint(testCase);
  for (const { basis } of judged) {
    if (basis?.mode !== "baselines") throw new CaseError("the shard did not hold it against the baselines");
    if (basis.scenario !== now.scenario) throw stale("the scenario or its files are");
    const input = changedEngineInput(testCase, basis);
    if (input) throw stale(`its input ${input} is`);
    if (basis.settings !== now.settings) throw stale("its settings are");
  }
}

/** Copies of the case's files, by their place in the store. A name must be the case's own, and no link is followed. */
async function copyFiles(
  testCase: Case,
  journalEntry: JournalEntry,
  folder: string,
  { results: store, workspace }: Session,
) {
  const kept = store.pathOf(ownerOf(testCase), "work");
  const home = dirname(kept);
  const source = join(realpathSync(folder), relative(store.folder, home));
  const statOf = (name: string) => {
    const stat = lstatSync(join(source, name), { throwIfNoEntry: false });
    return stat && realpathSync(source) === source ? stat : undefined;
  };
  const stems = journalEntry.results.map(({ name }) =>
    basename(store.pathOf({ scenario: testCase.scenario.id, name }, "")).slice(0, -1),
  );
  const isOwn = (name: string) =>
    stems.some((stem) => name.startsWith(stem) && /^(@[^\\/]*)?\.\w+$/.test(name.slice(stem.length)));

  const files = new Map<string, Content>();
  for (const [name, hash] of Object.entries(journalEntry.files)) {
    if (!isOwn(name)) throw new CaseError(`the shard lists "${name}", which is not a file of this case`);
    if (!statOf(name)?.isFile()) throw new CaseError(`${name} is missing from ${folder}`);
    const path = workspace.tempPath();
    copyFileSync(join(source, name), path, constants.COPYFILE_FICLONE);
    if ((await hashOf({ path })) !== hash)
      throw new CaseError(`${name} in ${folder} is not what the shard left`);
    files.set(join(home, name), { path });
  }
  // No verdict rests on a failed case's folder, and an artefact may well leave it out.
  if (journalEntry.results.some((result) => result.folder) && statOf(basename(kept))?.isDirectory()) {
    const path = workspace.tempPath();
    const filter = (file: string) => lstatSync(file).isFile() || lstatSync(file).isDirectory();
    cpSync(join(source, basename(kept)), path, { recursive: true, filter, mode: constants.COPYFILE_FICLONE });
    files.set(kept, { path });
  }
  return files;
}

/** The result with every path worked out afresh. Throws when other baselines judged it. */
async function localResult(
  testCase: Case,
  shardResult: CaseResult,
  journalEntry: JournalEntry,
  files: Map<string, Content>,
  { results: store, baselines }: Session,
): Promise<CaseResult> {
  if (!`${shardResult.id}/`.startsWith(`${testCase.id}/`))
    throw new CaseError(`the shard gives it the result of ${shardResult.id}`);
  const result = { ...shardResult, scenario: testCase.scenario.id, file: testCase.scenario.file };
  const compared = result.outputs.length > 0 || result.verdict === "pass" || result.verdict === "flaky";
  const parts = new Map(compared ? await comparableBaselines(baselines, testCase, result) : []);
  const agreed = result.outputs.every(({ state }) => state === "same");
  const outputs: OutputResult[] = [];
  for (const output of result.outputs) {
    const part = parts.get(output.name);
    parts.delete(output.name);
    const base = result.heldAgainst ? partnerBase(result, output, store) : part && (await baseOf(part));
    // A disagreement stands whatever the baseline holds, but a pass by agreement means that there was none.
    const isStale = result.heldAgainst ? part && agreed : base?.hash !== output.base?.hash;
    if (isStale) throw stale("its baseline is");
    const path = store.tstIn(result, output.name);
    if (output.tst && journalEntry.files[basename(path)] !== output.tst.hash)
      throw new CaseError(`the shard's ${basename(path)} is not the one that it compared`);
    const file = store.shown(path);
    const names = {
      tstName: file,
      baseName: base?.file ?? "",
    };
    const { tst, comparison } = output;
    outputs.push({
      ...output,
      base,
      tst: tst && { ...tst, file },
      comparison: comparison && { ...comparison, ...names },
    });
  }
  if (parts.size > 0 && (agreed || !result.heldAgainst)) throw stale("its baseline is");

  const local = (tail?: Tail) =>
    tail && {
      ...tail,
      file: store.shown(store.pathOf(result, tail.stream === "stdout" ? "stdout" : "stderr")),
    };
  const kept = store.pathOf(ownerOf(testCase), "work");
  const folder = result.folder && files.has(kept) ? store.shown(kept) : undefined;
  return { ...result, outputs, tail: local(result.tail), stdoutTail: local(result.stdoutTail), folder };
}

function partnerBase(
  result: CaseResult,
  { name, base }: OutputResult,
  store: ResultStore,
): OutputResult["base"] {
  const index = result.partners?.indexOf(result.heldAgainst ?? "") ?? 0;
  return base && { ...base, file: store.shown(store.partnerFileOf(result, index, name)) };
}
