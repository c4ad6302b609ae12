// Why a case that has a baseline may only seem to be gone from its scenario.

import { ByteReader } from "../../../compare/input/byte-reader.ts";
import { checkIsOutput, checkMerged, checkNotPointer } from "../../../compare/input/not-output.ts";
import type { Scenario, Scenarios } from "../../../project/case.ts";
import type { Project } from "../../../project/config/project.ts";
import { rediscover } from "../../../project/discover.ts";
import { readInputFile } from "../../../project/input-file.ts";
import { overrideMatcher } from "../../../project/override-match.ts";
import { describeWarnings, type Warning } from "../../../project/warnings/warning.ts";
import { CaseError, formatPlace, InputError } from "../../../support/errors.ts";
import { groupBy } from "../../../support/group-by.ts";
import { ResultStore } from "../../results/store.ts";
import type { BaselineFile } from "../file.ts";
import { readParts } from "../read.ts";
import type { BaselineReaders } from "../readers.ts";

/** For each of the `unused` cases of a file that must keep its parts, the reason. */
export async function doubtsAboutCases(
  baselineFile: BaselineFile,
  unused: string[],
  project: Project,
  readers: BaselineReaders,
): Promise<Map<string, string>> {
  const { scenarios } = readers;
  const owners = readers.ownersOf(baselineFile.path).map(({ scenario }) => scenario);
  for (const scenario of owners) {
    const slip = (await slipIn(scenario, project)) ?? idleOverride(scenario, scenarios);
    if (slip) return new Map(unused.map((name) => [name, `its case may be hidden by ${slip}`]));
  }

  const partsByCase = groupBy(await readParts(baselineFile), (part) => part.case);
  const lacking = liveNames(owners, scenarios, project).filter((name) => !partsByCase.has(name));
  const heirs = new Map(lacking.map((name) => [looseName(name), name]));
  const doubts = new Map<string, string>();
  for (const name of unused) {
    const heir = heirs.get(looseName(name));
    if (heir !== undefined)
      doubts.set(
        name,
        `"${heir}" has no baseline here; if it is the same case, put that name in the heading`,
      );
    // The text may run on into the part of a live case.
    for (const { content, file, line } of partsByCase.get(name) ?? []) {
      if (!content || !("bytes" in content)) continue;
      await checkIsOutput({ ...content, name: file, firstLine: line }).catch((error: unknown) =>
        doubts.set(name, messageOfFault(error)),
      );
    }
  }
  return doubts;
}

/** What keeps the scenario's file from being read as it was meant. */
async function slipIn(scenario: Scenario, project: Project): Promise<string | undefined> {
  const warnings: Warning[] = [];
  try {
    const input = ByteReader.of(scenario.file, readInputFile(scenario).bytes);
    checkNotPointer(input);
    checkMerged({ input, firstLine: 1 });
    if (scenario.takesHeader)
      await rediscover(scenario, project, { warn: (fault, place) => warnings.push({ fault, place }) });
  } catch (error) {
    return messageOfFault(error);
  }
  return describeWarnings(warnings)[0];
}

/** An override that would declare cases, had its `match` no slip. */
function idleOverride({ suite }: Scenario, scenarios: Scenarios): string | undefined {
  const idle = suite.overrides.find(
    ({ match, settings }) =>
      (settings.matrix || settings.subtests) && ![...scenarios.keys()].some(overrideMatcher(match)),
  );
  return idle && `${formatPlace(idle.place)}: this override matches no scenario`;
}

/** The names of the cases, and of the sections that their last runs found. */
function liveNames(owners: Scenario[], scenarios: Scenarios, project: Project): string[] {
  const store = new ResultStore(project);
  return owners
    .flatMap((scenario) => scenarios.get(scenario) ?? [])
    .flatMap((testCase) => [testCase, ...(testCase.scenario.hasSections ? store.readAll(testCase) : [])])
    .map(({ name }) => name);
}

/** The same for names that differ only in letter case, or in the order of a matrix's names. */
function looseName(name: string): string {
  return name.normalize().toLowerCase().split(",").sort().join(",");
}

function messageOfFault(error: unknown): string {
  if (error instanceof InputError || error instanceof CaseError) return error.message;
  throw error;
}
