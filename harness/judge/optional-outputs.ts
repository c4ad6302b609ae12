// An output with `ifBaseline` is compared only in the cases that have a baseline for it.

import type { Case } from "../project/case.ts";
import { declarationOf } from "../project/outputs.ts";
import { Baselines } from "../store/baselines/baselines.ts";
import { isBlank } from "../support/content.ts";
import { CaseError, InputError } from "../support/errors.ts";
import type { Execution } from "./execution.ts";

/**
 * The run without the outputs that are not asked for. Where that would leave nothing to compare, all stay, and the
 * case is `new`. The project's own baselines decide, also where the run is held against another build.
 */
export async function withoutUnaskedOutputs(
  testCase: Case,
  execution: Execution,
  variant?: string,
): Promise<Execution> {
  if (!testCase.outputs.some(({ ifBaseline }) => ifBaseline)) return execution;
  const produced = execution.raw.map(({ name }) => name);
  const stored = await new Baselines(variant).of(testCase, testCase.name, produced).catch((error) => {
    throw error instanceof InputError ? new CaseError(error.message) : error;
  });
  const withBaseline = new Set([...stored.keys()].map((name) => declarationOf(testCase, name)?.name));
  const isOptional = (name: string) => declarationOf(testCase, name)?.ifBaseline;
  const isRequired = (name: string) => testCase.requiredFiles.some((file) => file.name === name);
  const raw = execution.raw.filter(({ name }) => !isOptional(name) || stored.has(name));
  const missing = execution.missing.filter(
    (name) => isRequired(name) || withBaseline.has(name) || !testCase.outputs.some(isOptionalNamed(name)),
  );

  const blank = await Promise.all(raw.map(({ content }) => isBlank(content)));
  const isEmptyMeant = raw.length > 0 && testCase.settings.allowEmpty;
  if (blank.includes(false) || isEmptyMeant) return { ...execution, raw, missing };
  return produced.length > 0 ? { ...execution, missing } : execution;
}

const isOptionalNamed = (name: string) => (output: Case["outputs"][number]) =>
  output.name === name && output.ifBaseline;
