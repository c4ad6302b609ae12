import { sep } from "node:path";
import type { Case, Scenarios } from "../../project/case.ts";
import { allCases } from "../../project/case.ts";
import { orNone } from "../../support/errors.ts";
import type { BaselineFile } from "./file.ts";
import { baselineFileOf } from "./file.ts";
import { goldFileOf, goldFilesOf } from "./gold.ts";

/** The baseline files that an engine could write over by mistake. */
export class GuardedFiles {
  readonly #scenarios: Scenarios;
  readonly #variants: (string | undefined)[];
  #everyFile?: { baselineFile: BaselineFile; reader: Case }[];

  constructor(scenarios: Scenarios, variant: string | undefined) {
    this.#scenarios = scenarios;
    this.#variants = variant === undefined ? [undefined] : [undefined, variant];
  }

  /** The files that hold the case's baselines, or would if they existed. */
  own(testCase: Case): BaselineFile[] {
    const gold = testCase.outputs.filter(({ baseline }) => baseline !== undefined);
    return distinct(
      this.#variants.flatMap((variant) => [
        ...(gold.length < testCase.outputs.length ? [baselineFileOf(testCase.scenario, variant)] : []),
        ...orNone(() => goldFilesOf(testCase, variant)),
        ...orNone(() => gold.flatMap(({ name }) => goldFileOf(testCase, name, variant) ?? [])),
      ]),
    );
  }

  /** The baselines of other cases that lie where this one runs. */
  neighbours(testCase: Case, workdir: string): BaselineFile[] {
    if (testCase.settings.workdir !== "scenario") return [];
    this.#everyFile ??= allCases(this.#scenarios).flatMap((reader) =>
      this.own(reader).map((baselineFile) => ({ baselineFile, reader })),
    );
    const own = new Set(this.own(testCase).map(({ path }) => path));
    const near = this.#everyFile.filter(
      ({ baselineFile: { path }, reader }) =>
        path.startsWith(workdir + sep) && !own.has(path) && !mayWriteFor(testCase, reader),
    );
    return distinct(near.map(({ baselineFile }) => baselineFile));
  }
}

function distinct(files: BaselineFile[]): BaselineFile[] {
  return [...new Map(files.map((baselineFile) => [baselineFile.path, baselineFile])).values()];
}

/** A case may be meant to write the file that a later one is held against, as a serial run does for a parallel one. */
function mayWriteFor(writer: Case, { scenario, settings }: Case): boolean {
  const isInItsGroup =
    settings.group === true
      ? scenario === writer.scenario
      : settings.group && settings.group === writer.settings.group;
  return Boolean(isInItsGroup || settings.dependsOn?.length);
}
