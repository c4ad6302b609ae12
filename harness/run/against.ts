import { join } from "node:path";
import type { Case } from "../project/case.ts";
import type { Project } from "../project/config/project.ts";
import { Baselines } from "../store/baselines/baselines.ts";
import type { Part } from "../store/baselines/read.ts";
import { ResultStore } from "../store/results/store.ts";
import { CaseError, InputError } from "../support/errors.ts";
import type { Reporter, RunSummary } from "./events.ts";
import { runSelected } from "./run.ts";
import type { Selected } from "./select/open.ts";
import { isMeasuring, type SessionOptions } from "./session.ts";
import { sameBuildWarnings } from "./warnings/same-build.ts";

/** Stands in for the baselines where only the outputs matter: every case that ends cleanly is `new`. */
export class NoBaselines extends Baselines {
  override readonly mode: string = "none";

  override async of(_testCase: Case, _name?: string): Promise<Map<string, Part>> {
    return new Map();
  }
}

/** The outputs of another build, in the place of the baselines. */
export class OtherBuild extends NoBaselines {
  override readonly mode = "against";
  readonly store: ResultStore;

  constructor(project: Project) {
    super();
    this.store = new ResultStore(project, join(project.state, "against"));
  }

  override async of(testCase: Case, caseName = testCase.name): Promise<Map<string, Part>> {
    const result = this.store.read(testCase).find(({ name }) => name === caseName);
    if (result?.verdict !== "new" && result?.verdict !== "pass" && !result?.heldAgainst) {
      const outcome = result ? `ended in ${result.verdict}: ${result.message}` : "has no such case";
      throw new CaseError(`there is nothing to compare with, as the other build ${outcome}`);
    }
    return new Map(
      result.outputs
        .filter(({ tst }) => tst)
        .map(({ name }) => {
          const path = this.store.tstIn(result, name);
          return [
            name,
            { case: caseName, output: name, content: { path }, file: this.store.shown(path), line: 1 },
          ];
        }),
    );
  }
}

/** Runs the selection with the build at `program`, then with the suite's own engine, and compares their outputs. */
export async function runAgainst(
  selected: Selected,
  program: string,
  options: SessionOptions,
  report: Reporter,
  flags: string[],
): Promise<RunSummary> {
  const { project } = selected;
  if (options.update) throw new InputError("--against uses no baselines, so --update has nothing to write");
  const otherBuild = new OtherBuild(project);
  const reference = {
    ...options,
    bail: undefined,
    // Saved timings are those of our own build.
    benchmark: isMeasuring(options),
    benchmarkSave: undefined,
    benchmarkAgainst: undefined,
    program,
    results: otherBuild.store,
    baselines: new NoBaselines(),
  };
  // A test that judges itself has no output to compare, so it runs only once.
  const withOutputs = selected.cases.filter(({ scenario }) => !scenario.judgesItself);
  if (withOutputs.length === 0)
    throw new InputError("--against compares outputs, and no selected case has any");
  await runSelected({ ...selected, cases: withOutputs }, reference, () => {});
  // Only now, since a set-up may have built either.
  const warnings = [...(selected.warnings ?? []), ...(await sameBuildWarnings(withOutputs, program))];
  const compared = { ...options, baselines: otherBuild, otherResults: otherBuild.store };
  return runSelected({ ...selected, warnings }, compared, report, flags);
}
