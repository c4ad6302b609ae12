// Finds the two texts that a stored result compared, for commands and reporters that look at them again.

import type { Source } from "../compare/index.ts";
import type { Case, Scenarios } from "../project/case.ts";
import type { Project } from "../project/config/project.ts";
import type { CaseFiles, OutputSpec } from "../project/outputs.ts";
import { specOf } from "../project/outputs.ts";
import { withSections } from "../project/section-filter.ts";
import { Baselines } from "../store/baselines/baselines.ts";
import type { Part } from "../store/baselines/read.ts";
import type { CaseResult, OutputResult } from "../store/results/result.ts";
import { ResultStore } from "../store/results/store.ts";
import { hashOf } from "../support/content.ts";
import { isFile } from "../support/files.ts";
import { baseOf, comparableBaselines, comparableTst, filteredPart, sourceOf } from "./baselines.ts";
import { contentsOf, storedOutputs } from "./compare-command.ts";

/** One output of a result, ready for `compareOutput(spec, base, tst)`. */
export interface Sides {
  output: OutputResult;
  /** The baseline as it is now, or what a partner gave. A new output has none. */
  base?: Source;
  /** An output that vanished has none, and neither has one whose file is gone. */
  tst?: Source & { path: string };
  spec: OutputSpec;
  /** Whether both sides are still the ones that the run compared. It reads them through. */
  isCurrent: () => Promise<boolean>;
}

/** The sides of each of a result's outputs. Throws an `InputError` when the baseline cannot be read. */
export async function sidesOf(
  testCase: Case,
  result: CaseResult,
  baselines: Baselines,
  store: ResultStore,
): Promise<Sides[]> {
  const parts = result.heldAgainst
    ? partnerParts(result, result.heldAgainst, store)
    : await comparableBaselines(baselines, testCase, result);
  const hasCommand = testCase.outputs.some(({ compareWith }) => compareWith);
  const caseFiles = hasCommand ? await caseFilesOf(testCase, result, baselines, store) : undefined;
  const sides: Sides[] = [];
  for (const output of result.outputs) {
    const { name } = output;
    const part = parts.get(name);
    const path = store.tstIn(result, name);
    const hasTst = output.tst && isFile(path);
    sides.push({
      output,
      base: part && sourceOf(part.raw === "whole" ? await filteredPart(part, testCase) : part),
      tst: hasTst
        ? { path: await comparableTst(testCase, result, name, store), name: store.shown(path) }
        : undefined,
      spec: { ...specOf(testCase, name, output.settings), caseFiles },
      isCurrent: async () =>
        (part && (await baseOf(part)).hash) === output.base?.hash &&
        (hasTst ? await hashOf({ path }) : undefined) === output.tst?.hash,
    });
  }
  return sides;
}

async function caseFilesOf(
  testCase: Case,
  result: CaseResult,
  baselines: Baselines,
  store: ResultStore,
): Promise<CaseFiles> {
  const names = result.outputs.map(({ name }) => name);
  return {
    base: contentsOf(await baselines.of(testCase, result.name, names)),
    tst: storedOutputs(result, store),
  };
}

/** The outputs of one of a result's partners, as they were compared. */
function partnerParts(result: CaseResult, partner: string, store: ResultStore): Map<string, Part> {
  const parts = new Map<string, Part>();
  for (const { name } of result.outputs) {
    const path = store.partnerFileOf(result, result.partners?.indexOf(partner) ?? 0, name);
    if (isFile(path))
      parts.set(name, {
        case: result.name,
        output: name,
        content: { path },
        file: store.shown(path),
        line: 1,
      });
  }
  return parts;
}

/** `sidesOf` for callers that have only results, such as reporters. A result of no known scenario has no sides. */
export type SidesReader = (result: CaseResult) => Promise<Sides[]>;

export function sidesReader(scenarios: Scenarios, baselines: Baselines, store: ResultStore): SidesReader {
  const byId = new Map([...scenarios].map(([{ id }, cases]) => [id, cases]));
  return async (result) => {
    const cases = byId.get(result.scenario) ?? [];
    // A code scenario is one case, whose results have the names of their sections added.
    const testCase =
      cases.find(({ name }) => withSections(name, result.sections ?? []) === result.name) ?? cases[0];
    return testCase ? sidesOf(testCase, result, baselines, store) : [];
  };
}

/** The reader for a project's own results. */
export function lastRunSides(
  { project, scenarios }: { project: Project; scenarios: Scenarios },
  variant?: string,
): SidesReader {
  return sidesReader(scenarios, new Baselines(variant), new ResultStore(project));
}
