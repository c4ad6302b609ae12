// Reads what another case of the same run left in the results.

import { existsSync } from "node:fs";
import type { Case } from "../../project/case.ts";
import { isStream, type OutputSpec } from "../../project/outputs.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { ownerOf, type StoredRun } from "../../store/results/store.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { prepare } from "../extract/prepare.ts";
import type { JudgeContext } from "../judge.ts";
import type { RunStep } from "../workers/step.ts";

/** Why a case cannot be judged by the cases that have these results. One that differs from its baseline will do. */
export function obstacleIn(
  results: CaseResult[],
): { verdict: "skip" | "notrun"; message: string } | undefined {
  const failed = results.find(({ verdict, outputs }) => verdict !== "skip" && !ranToItsEnd(verdict, outputs));
  if (failed) return { verdict: "notrun", message: `needs ${failed.id}, whose verdict is ${failed.verdict}` };
  const skipped = results.find(({ verdict }) => verdict === "skip");
  return skipped && { verdict: "skip", message: `needs ${skipped.id}, which was skipped` };
}

function ranToItsEnd(verdict: CaseResult["verdict"], outputs: CaseResult["outputs"]): boolean {
  return outputs.length > 0 || ["pass", "flaky"].includes(verdict);
}

export class OtherCase {
  readonly result: CaseResult;
  readonly #run: StoredRun;

  /** Throws a `CaseError` unless the case ran to its end in the context's run. */
  constructor(
    readonly testCase: Case,
    private readonly context: JudgeContext,
  ) {
    const result = this.#resultOfThisRun();
    const run = context.results.runOf(testCase);
    const obstacle = obstacleIn([result]);
    if (obstacle || !run) throw new CaseError(obstacle?.message ?? `${testCase.id} has no stored output`);
    this.result = result;
    this.#run = run;
  }

  /** The names of the outputs that it produced. */
  get outputs(): string[] {
    return this.#run.raw;
  }

  /** Its streams are kept whether or not it compares them. */
  has(output: string): boolean {
    return isStream(output) || this.outputs.includes(output);
  }

  /** One of its outputs, after the conversion, filters and values of `spec`. */
  async prepared(output: string, spec: OutputSpec, runStep: RunStep): Promise<Content> {
    const { results, workspace } = this.context;
    const owner = ownerOf(this.testCase);
    const path = isStream(output) ? results.pathOf(owner, output) : results.pathOf(owner, "raw", output);
    const raw = output === "stderr" && !existsSync(path) ? { bytes: Buffer.alloc(0) } : { path };
    try {
      const { content } = await prepare(spec, raw, this.#run.folders, () => workspace.tempPath(), {
        runStep,
      });
      // Another run may have replaced the file meanwhile.
      this.#resultOfThisRun();
      return content;
    } catch (error) {
      if (error instanceof CaseError) error.message = `in ${this.testCase.id}: ${error.message}`;
      throw error;
    }
  }

  #resultOfThisRun(): CaseResult {
    const [result] = this.context.results.read(this.testCase);
    const { id } = this.testCase;
    // Only a case in a check records its run.
    if (result?.basis && result.runId === undefined)
      throw new CaseError(`${id} last ran before it was in this check; run them again`);
    if (result && (result.runId === this.context.runId || !result.basis)) return result;
    throw new CaseError(`${id} has no result of the same run; run them again`);
  }
}
