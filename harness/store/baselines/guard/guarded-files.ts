import { dirname } from "node:path";
import type { Case, Scenarios } from "../../../project/case.ts";
import { allCases } from "../../../project/case.ts";
import type { BaselineFile } from "../file.ts";
import { baselineFileOf } from "../file.ts";
import { possibleGoldFilesOf } from "../gold.ts";
import { usesBaseFile } from "../readers.ts";

interface FileWithReaders {
  baselineFile: BaselineFile;
  readers: Case[];
}

/** The baseline files that an engine could write over by mistake. */
export class GuardedFiles {
  readonly #scenarios: Scenarios;
  readonly #variants: (string | undefined)[];
  #byPath?: Map<string, FileWithReaders>;
  #byFolder?: Map<string, FileWithReaders[]>;

  constructor(scenarios: Scenarios, variant: string | undefined) {
    this.#scenarios = scenarios;
    this.#variants = variant === undefined ? [undefined] : [undefined, variant];
  }

  /** The files that hold the case's baselines, or would if they existed. */
  own(testCase: Case): BaselineFile[] {
    return distinct(
      this.#variants.flatMap((variant) => [
        ...(usesBaseFile(testCase) ? [baselineFileOf(testCase.scenario, variant)] : []),
        ...possibleGoldFilesOf(testCase, variant),
      ]),
    );
  }

  /** The baselines of other cases that lie where this one runs. */
  neighbours(testCase: Case, workdir: string): BaselineFile[] {
    if (testCase.settings.workdir !== "scenario") return [];
    this.#byFolder ??= this.#listByFolder();
    const own = new Set(this.own(testCase).map(({ path }) => path));
    return (this.#byFolder.get(workdir) ?? [])
      .filter(
        ({ baselineFile, readers }) =>
          !own.has(baselineFile.path) && readers.some((reader) => !mayWriteFor(testCase, reader)),
      )
      .map(({ baselineFile }) => baselineFile);
  }

  readersOf(path: string): Case[] {
    this.#byPath ??= this.#listByPath();
    return this.#byPath.get(path)?.readers ?? [];
  }

  #listByPath(): Map<string, FileWithReaders> {
    const files = new Map<string, FileWithReaders>();
    for (const reader of allCases(this.#scenarios)) {
      for (const baselineFile of this.own(reader)) {
        const file = files.get(baselineFile.path) ?? { baselineFile, readers: [] };
        file.readers.push(reader);
        files.set(baselineFile.path, file);
      }
    }
    return files;
  }

  /** Lists each file under every folder above it. */
  #listByFolder(): Map<string, FileWithReaders[]> {
    this.#byPath ??= this.#listByPath();
    const byFolder = new Map<string, FileWithReaders[]>();
    for (const [path, file] of this.#byPath) {
      for (let below = path; below !== dirname(below); below = dirname(below)) {
        const inFolder = byFolder.get(dirname(below)) ?? [];
        inFolder.push(file);
        byFolder.set(dirname(below), inFolder);
      }
    }
    return byFolder;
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
