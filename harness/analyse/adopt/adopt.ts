// Works out a config for the suite in a folder: pair by names, probe, run, fit, and judge. It writes nothing there.

import { join } from "node:path";
import { ANY_LINE, changeBetween, signatureOf } from "../../judge/known/signature.ts";
import type { Case } from "../../project/case.ts";
import type { Selected } from "../../run/select/open.ts";
import { Baselines } from "../../store/baselines/baselines.ts";
import type { KnownFailure, KnownFailures } from "../../store/known-failures.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { InputError } from "../../support/errors.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { plural } from "../../support/text.ts";
import { audit } from "../audit/audit.ts";
import type { Audit } from "../audit/findings.ts";
import { type Findings, type Guess, someOf } from "./draft.ts";
import { fit } from "./fitting.ts";
import { commentGuess, dataGuesses, needsOf, outsideOf } from "./inputs.ts";
import { isErrorMessage } from "./labels.ts";
import { filesBelow, layoutsOf } from "./layouts.ts";
import { filesOfSuite } from "./originals.ts";
import { placing } from "./placing.ts";
import { bySize, probe } from "./probe.ts";
import { linesOf, textAt } from "./texts.ts";
import { type Round, Trial, type TrialOptions } from "./trial.ts";

/** The rest of the time is for a second run, which shows clocks and noise. */
const SHARE_OF_FIRST_RUN = 0.65;

export interface Adoption extends Findings {
  /** Those of the cases that had the time to end. */
  results: CaseResult[];
  knownFailures: KnownFailures;
  /** How many cases are hidden for being slow. */
  untried: number;
  /** Of the cases that pass. */
  audit: Audit;
}

export function adopt(folder: string, command: string[], options: TrialOptions): Promise<Adoption> {
  const files = filesBelow(folder);
  const layouts = layoutsOf(files, command);
  if (layouts.length === 0) {
    throw new InputError(
      "no inputs with references were found in this folder or below it, such as a.inp with a.out, a.dat.ref or gold/a.csv; start from a folder that holds both",
    );
  }
  return withTempFolder(async (tempPath) => {
    const trial = new Trial(folder, tempPath(), options);
    trial.originals.keep(filesOfSuite(layouts, files, folder));
    const probed = await probe(layouts, command, trial);
    const placed = placing(probed, files);
    const needs = new Map(placed.inputs.map((input) => [input, needsOf(input, folder)]));
    const outside = [...needs].flatMap(([input, each]) => outsideOf(input, each));
    if (outside.length > 0) trial.moveToCopy(outside);
    const draft = [
      ...probed.start,
      ...placed.guesses,
      commentGuess([...needs.values()]),
      ...dataGuesses(needs),
    ];

    const order = bySize(placed.inputs, folder).map(({ file }) => file);
    const rounds = await runTwice(draft, order, trial);
    const fitted = await trial.telling("Fitting filters and tolerances", () => fit(draft, rounds, trial));
    const outcome = await trial.telling("Judging the outputs", () =>
      conclude([...draft, ...fitted.guesses], rounds, trial),
    );
    return { ...outcome, doubts: [...placed.doubts, ...fitted.doubts, ...outcome.doubts] };
  });
}

async function runTwice(draft: Guess[], order: string[], trial: Trial): Promise<[Round, Round]> {
  const selected = await trial.open([...draft, { why: "", settings: { timeout: trial.secondsPerCase } }]);
  const ranks = new Map(order.map((file, rank) => [file, rank]));
  const sorted = (cases: Case[], key: (testCase: Case) => number | undefined): Selected => ({
    ...selected,
    cases: cases.toSorted((a, b) => (key(a) ?? 0) - (key(b) ?? 0)),
  });
  const all = sorted(selected.cases, ({ scenario }) => ranks.get(scenario.file));
  const first = await trial.run(all, trial.secondsLeft * SHARE_OF_FIRST_RUN, "Running the cases");
  const ended = selected.cases.filter((testCase) => first.hasEnded(testCase));
  if (ended.length === 0) throw new InputError("no case ended in time; give a larger --budget");
  const quickFirst = sorted(ended, ({ id }) => first.results.get(id)?.durationMs);
  return [first, await trial.run(quickFirst, trial.secondsLeft, "Running them again")];
}

/** Judges both rounds under the finished draft, and sets apart the cases that are slow, unsteady or failing. */
async function conclude(draft: Guess[], [first, second]: [Round, Round], trial: Trial): Promise<Adoption> {
  const guesses = [...draft, ...(await expectedErrors(draft, first, trial))];
  const selected = await trial.open(guesses);
  const [results, again] = [await trial.judge(selected, first), await trial.judge(selected, second)];
  const signature = steadySignatures(results, again, trial.root);
  const isUnsteady = ({ id }: Case) => {
    const [one, other] = [results.get(id), again.get(id)].map((result) => result && signature(result));
    return one && other && (changeBetween(one, other) ?? changeBetween(other, one));
  };
  const filesOf = (cases: Case[]) => cases.map(({ scenario }) => scenario.file);
  const doubts: string[] = [];

  const untried = selected.cases.filter(({ id }) => !results.has(id));
  if (untried.length > 0) {
    const why = `Too slow for the trial: ${plural(untried.length, "case")}. "basecheck run --tag slow" runs them.`;
    guesses.push({ why, settings: { tags: ["slow"], hidden: true }, only: filesOf(untried) });
  }
  const unsteady = selected.cases.filter(isUnsteady);
  if (unsteady.length > 0) {
    const why = `Two runs disagree in ${plural(unsteady.length, "case")}, which may fail.`;
    guesses.push({ why, settings: { mayfail: "differs from run to run" }, only: filesOf(unsteady) });
    doubts.push(
      `These guard nothing until their runs agree, as with a fixed seed: ${someOf(unsteady.map(({ id }) => id))}.`,
    );
  }
  if (again.size < results.size)
    doubts.push(
      `${plural(results.size - again.size, "case")} ran only once, so their clocks and noise may be unseen.`,
    );

  for (const { id } of unsteady) results.set(id, { ...(results.get(id) as CaseResult), verdict: "flaky" });
  const failing = [...results.values()].filter(({ verdict }) => VERDICTS[verdict].fails);
  const passing = selected.cases.filter(({ id }) => results.get(id)?.verdict === "pass");
  return {
    guesses,
    doubts,
    results: [...results.values()],
    knownFailures: new Map(failing.map((result) => [result.id, signature(result)])),
    untried: untried.length,
    audit: await audit({ ...selected, cases: passing }, new Baselines(), [], 0.01),
  };
}

/** A launcher such as MPI's races the engine for the last line. Where that shows, no failure of the kind rests on it. */
function steadySignatures(first: Map<string, CaseResult>, second: Map<string, CaseResult>, root: string) {
  const racing = new Set<string | undefined>();
  for (const [id, result] of second) {
    const [one, other] = [signatureOf(first.get(id) ?? result, root), signatureOf(result, root)];
    // A line of dashes closes a launcher's own notice, and says nothing of the engine.
    const isRule = /^[-=*]{10,}$/.test(one.lastLine ?? "");
    if (one.message === other.message && (isRule || one.lastLine !== other.lastLine)) racing.add(one.message);
  }
  return (result: CaseResult): KnownFailure => {
    const signature = signatureOf(result, root);
    return signature.message && racing.has(signature.message)
      ? { ...signature, lastLine: ANY_LINE }
      : signature;
  };
}

/** A case whose engine exits with an error, and gives its reference all the same, is a test of that error. */
async function expectedErrors(draft: Guess[], round: Round, trial: Trial): Promise<Guess[]> {
  const settings = { exitCode: "nonzero" } as const;
  const selected = await trial.open([...draft, { why: "", settings }]);
  const cases = selected.cases.filter(({ id }) => round.results.get(id)?.exitCode);
  const results = [...(await trial.judge({ ...selected, cases }, round)).values()];
  // An engine that prints its results and then fails in its last step must not pass.
  const showsError = ({ verdict, outputs }: CaseResult) =>
    verdict === "pass" &&
    outputs.some(
      ({ base }) => base && linesOf(textAt(join(trial.root, base.file)) ?? "").some(isErrorMessage),
    );
  const only = results.filter(showsError).map(({ file }) => file);
  const why = `Expected to exit with an error, as their references show one: ${someOf(only)}.`;
  return only.length > 0 ? [{ why, settings, only }] : [];
}
