// Holds a case's outputs against those of its partners.

import type { Case } from "../../project/case.ts";
import { declarationOf, isBrought, specOf } from "../../project/outputs.ts";
import type { Part } from "../../store/baselines/read.ts";
import type { OutputResult } from "../../store/results/result.ts";
import { ownerOf } from "../../store/results/store.ts";
import { type Content, isBlank } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import type { JudgeContext, Outcome } from "../judge.ts";
import { type Candidate, judgeOutputs, verdictOfOutputs } from "../outputs.ts";
import type { RunStep } from "../workers/step.ts";
import { nonFiniteStep } from "./non-finite-step.ts";
import { OtherCase } from "./other-case.ts";

/** A case's outputs while they are judged. */
export interface Judging {
  testCase: Case;
  candidates: Candidate[];
  /** The files to keep, by their place in the result store. */
  files: Map<string, Content>;
  context: JudgeContext;
  runStep: RunStep;
}

export function isInCheck({ partners, checkedBy }: Case): boolean {
  return partners !== undefined || checkedBy !== undefined;
}

/** The outcome of a case in a check between cases. `own` is what its baselines alone would give. */
export async function withPartners(
  own: Outcome & { outputs: OutputResult[] },
  judging: Judging,
): Promise<Outcome> {
  const { testCase, context } = judging;
  const hasBaseline = own.outputs.some(({ base }) => base);
  if (!testCase.partners?.length) return hasBaseline ? own : leftToOthers(own, testCase, context);
  if (judging.candidates.length === 0)
    throw new CaseError("agreesWith has nothing to compare: the case has no outputs");

  const others = testCase.partners.map((partner) => new OtherCase(partner, context));
  const partners = others.map((other) => other.result.id);
  const compared: Outcome[] = [];
  for (const [index, other] of others.entries()) {
    const outputs = await compareWith(other, index, judging);
    compared.push({ ...verdictOfOutputs(outputs), outputs, partners, heldAgainst: other.result.id });
  }
  const [differing, ...more] = compared.filter(({ verdict }) => verdict === "diff");
  if (differing) {
    const where = `the comparison is with ${differing.heldAgainst}, and not with a baseline`;
    const notes = [
      where,
      ...more.map(({ heldAgainst, message }) => `it also disagrees with ${heldAgainst}: ${message}`),
      ...(own.verdict === "diff" ? [`it also differs from its baseline: ${own.message}`] : []),
    ];
    return { ...differing, message: `disagrees with ${differing.heldAgainst}: ${differing.message}`, notes };
  }
  if (hasBaseline) return { ...own, partners };
  const doubt = await whyAgreementIsNoProof(judging);
  if (doubt) return { ...own, partners, message: `no baseline yet, and it needs one: ${doubt}` };
  const named = others.map(({ result: { id, verdict } }) =>
    verdict === "diff" ? `${id} (itself a diff)` : id,
  );
  return { ...compared[0], verdict: "pass", message: `agrees with ${named.join(" and ")}` };
}

/** A case with no baseline and no partner passes only in a run in which another case checks it. */
function leftToOthers(own: Outcome, { checkedBy = [] }: Case, { runsCase }: JudgeContext): Outcome {
  const [checker] = checkedBy;
  if (!checker) throw new CaseError("agreesWith names only the case itself, and it has no baseline");
  if (checkedBy.some(runsCase)) return { ...own, verdict: "pass", message: undefined, isLeftToOthers: true };
  if (own.verdict !== "new") return own;
  return { ...own, message: `no baseline yet, and ${checker}, which would check it, does not run` };
}

/** Both sides go through this case's filters, whatever the partner's own are. */
async function compareWith(other: OtherCase, index: number, judging: Judging): Promise<OutputResult[]> {
  const { testCase, candidates, files, context, runStep } = judging;
  const theirNames = new Map(
    candidates.map(({ spec: { name } }) => [name, counterpartOf(name, testCase, other)]),
  );
  const paired = new Set(theirNames.values());
  for (const name of other.outputs) {
    const declared = declarationOf(testCase, name);
    if (!paired.has(name) && declared && !declared.ifBaseline && !isBrought(testCase, name))
      theirNames.set(name, name);
  }

  const parts = new Map<string, Part>();
  for (const [output, theirs] of theirNames) {
    if (!other.has(theirs)) continue;
    const content = await other.prepared(theirs, specOf(testCase, output), runStep);
    const path = context.results.partnerFileOf(ownerOf(testCase), index, output);
    files.set(path, content);
    parts.set(output, { case: testCase.name, output, content, file: context.results.shown(path), line: 1 });
  }
  const outputs = await judgeOutputs(testCase, testCase.name, candidates, { of: async () => parts }, runStep);
  const { id } = other.result;
  return outputs.map(({ wholeLog, ...output }) => {
    if (output.state === "new")
      return { ...output, state: "diff", report: [`${id} has no output ${output.name}`] };
    if (output.state === "vanished")
      return { ...output, state: "diff", report: [`only ${id} wrote ${output.name}`] };
    return output;
  });
}

/** `out_{ranks}.dat` is one output, though each case has its own name for it. */
function counterpartOf(name: string, { outputs }: Case, other: OtherCase): string {
  const template = outputs.find((output) => output.name === name)?.template;
  return other.testCase.outputs.find((output) => output.template === template)?.name ?? name;
}

/** Two runs that printed nothing agree, and so do two that blew up. A person must approve those. */
async function whyAgreementIsNoProof({
  testCase,
  candidates,
  runStep,
}: Judging): Promise<string | undefined> {
  const blank = await Promise.all(candidates.map(({ content }) => isBlank(content)));
  if (blank.every(Boolean) && !testCase.settings.allowEmpty)
    throw new CaseError(
      "its outputs are empty, so their agreement checks nothing; if that is right, set allowEmpty",
    );
  for (const { spec, content } of candidates) {
    const found = !spec.compareWith && (await runStep(nonFiniteStep, { content, options: spec.options }));
    if (found) return `${spec.name} holds ${found}, as its partner's does`;
  }
  return undefined;
}
