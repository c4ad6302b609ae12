import { type Judgement, judgeExecution } from "../judge/judge.ts";
import { execute } from "../kinds/input/execute.ts";
import type { Case } from "../project/case.ts";
import { declaredFiles } from "../project/declared-files.ts";
import { hashesOf } from "../project/fingerprint.ts";
import { readInputFile } from "../project/input-file.ts";
import { type Basis, resultOf } from "../store/results/result.ts";
import { CaseError, causeOf, codeOf } from "../support/errors.ts";
import type { RunContext } from "./context.ts";

/** Runs a case once, or finds its output in the cache, and judges it. `folder` makes the folder to run in. */
export async function runCase(testCase: Case, folder: () => string, context: RunContext): Promise<Judgement> {
  try {
    if (testCase.scenario.isCode && context.code) return await context.code.run(testCase, folder);
    const inputs = {
      input: readInputFile(testCase.scenario),
      files: declaredFiles(testCase, context.project),
    };
    const hashes = await hashesOf(testCase, inputs.input.bytes, inputs.files);
    const run = () => execute(testCase, inputs, folder(), context);
    const execution = await (context.cache ? context.cache.through(testCase, inputs, hashes, run) : run());
    return withBasis(await judgeExecution(testCase, execution, context), hashes, context);
  } catch (error) {
    return { results: [resultOf(testCase, "error", faultOf(error))], files: new Map() };
  }
}

export function withBasis(
  judgement: Judgement,
  hashes: Omit<Basis, "mode">,
  { baselines: { mode, variant }, options }: Pick<RunContext, "baselines" | "options">,
): Judgement {
  const basis = { ...hashes, mode, variant };
  return {
    ...judgement,
    results: judgement.results.map((result) => ({ seed: options.seed, ...result, basis })),
  };
}

/** The message for a fault that costs one case, such as a full disk. Any other error is thrown again. */
export function faultOf(error: unknown): string {
  if (error instanceof CaseError) return error.message;
  if (!(error instanceof Error && "syscall" in error) || codeOf(error) === undefined) throw error;
  return `cannot ${String(error.syscall)} ${"path" in error ? String(error.path) : "a file"}: ${causeOf(error)}`;
}
