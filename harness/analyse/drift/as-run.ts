// Shows moved baselines as a run, so that its reporters can draw them: the old version is the baseline, and today's
// is the result.

import { writeFileSync } from "node:fs";
import type { Source } from "../../compare/index.ts";
import { sourceOf } from "../../judge/baselines.ts";
import { compareOutput } from "../../judge/compare-output.ts";
import type { Sides, SidesReader } from "../../judge/sides.ts";
import type { Case } from "../../project/case.ts";
import type { OutputSpec } from "../../project/outputs.ts";
import type { Part } from "../../store/baselines/read.ts";
import { type CaseResult, type OutputResult, resultOf } from "../../store/results/result.ts";
import type { Drift } from "./drift.ts";
import { describeBaseline } from "./report.ts";

/** A baseline that has moved, with its two versions. */
export interface Move {
  drift: Drift;
  testCase: Case;
  spec: OutputSpec;
  from: Part;
  to: Part;
}

export class DriftAsRun {
  readonly #cases = new Map<string, { result: CaseResult; sides: Sides[] }>();

  /** `tempPath` gives free paths that last until the reports are written. */
  constructor(
    readonly tempPath: () => string,
    private readonly allSteps = false,
  ) {}

  get results(): CaseResult[] {
    return [...this.#cases.values()].map(({ result }) => result);
  }

  readonly readSides: SidesReader = async ({ id }) => this.#cases.get(id)?.sides ?? [];

  async add({ drift, testCase, spec: ownSpec, from, to }: Move): Promise<void> {
    const { id, file, since, total } = drift;
    // A `compareWith` command has had its say in `total`, and has no values to show.
    const spec = { ...ownSpec, compareWith: undefined };
    const old = sourceOf(from);
    const base = { ...old, name: `${since.slice(0, 7)}:${old.name}` };
    const tst = this.#inFile(sourceOf(to));
    const { comparison } = await compareOutput(spec, base, tst);

    // A result of no scenario gets no commands to run or accept it.
    const blank = { ...resultOf(testCase, "pass"), id, scenario: "", file, line: to.line };
    const { result, sides } = this.#cases.get(id) ?? { result: blank, sides: [] };
    this.#cases.set(id, { result, sides });
    // A variant's baseline and the common one may both have moved.
    const isTaken = result.outputs.some(({ name }) => name === drift.output);
    const output: OutputResult = {
      name: isTaken ? `${drift.output} (${file})` : drift.output,
      state: total.withinTolerance ? "same" : "diff",
      base: { file: base.name, line: from.line, hash: "" },
      tst: { file, hash: "" },
      comparison,
    };
    result.outputs.push(output);
    result.notes = [...(result.notes ?? []), ...describeBaseline(drift, this.allSteps)];
    result.message = result.notes[0];
    if (!total.withinTolerance) result.verdict = "diff";
    sides.push({ output, base, tst, spec, isCurrent: async () => true });
  }

  #inFile(source: Source): Source & { path: string } {
    if ("path" in source) return source;
    const path = this.tempPath();
    writeFileSync(path, "bytes" in source ? source.bytes : source.text);
    return { path, name: source.name, firstLine: source.firstLine };
  }
}
