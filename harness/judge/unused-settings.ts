// Only a run can tell which outputs a folder or a glob stands for, and which format each has.

import {
  boundlessLimits,
  FORMAT_SETTINGS,
  formatTakes,
  isArrayFormat,
  TEXT_TOLERANCE_KEYS,
} from "../compare/index.ts";
import type { Case } from "../project/case.ts";
import { declarationOf, forOutput, type OutputHandling } from "../project/outputs.ts";
import { describeWarnings, type Warning } from "../project/warnings/warning.ts";
import type { CaseResult } from "../store/results/result.ts";

type Output = CaseResult["outputs"][number];

interface Setting {
  /** The same for all the cases that inherit the setting from one place. */
  identity: unknown;
  describe: (output: Output) => string;
  appliesTo: (output: Output) => boolean;
}

const NO_LINES = ', as an array file has no lines; a rule with "variable" can ignore a part of it';

const isArray = ({ comparison }: Output): boolean =>
  comparison !== undefined && isArrayFormat(comparison.format);

/** Filters also work on an array file that is written as text, as VTK's may be. */
const hasLines = (output: Output): boolean => !isArray(output) || output.filtered !== undefined;

/** Warns of each setting that applied to no output of the cases that have it. `all` are the project's cases. */
export function unusedSettings(judged: Map<Case, CaseResult[]>, all: Case[]): string[] {
  const unused = new Map<unknown, Warning>();
  const used = new Set<unknown>();
  const loose: Warning[] = [];
  const unseen = new Set(all);
  for (const [testCase, results] of judged) {
    const place = { file: testCase.scenario.file, line: testCase.line };
    for (const output of results.flatMap((result) => result.outputs)) {
      unseen.delete(testCase);
      const handling = declarationOf(testCase, output.name) ?? testCase.outputDefaults;
      for (const { identity, describe, appliesTo } of settingsOf(handling, testCase)) {
        if (appliesTo(output)) used.add(identity);
        else if (!unused.has(identity)) unused.set(identity, { fault: describe(output), place });
      }
      // Discovery has seen all other tolerances, but not a record's own.
      loose.push(...boundlessLimits(output.settings ?? {}).map((fault) => ({ fault, place })));
    }
  }
  for (const identity of used) unused.delete(identity);
  // A case that did not run may have a use for it.
  for (const testCase of unused.size > 0 ? unseen : []) {
    for (const handling of [testCase.outputDefaults, ...testCase.outputs])
      for (const { identity } of settingsOf(handling, testCase)) unused.delete(identity);
  }
  return describeWarnings([...unused.values(), ...loose, ...tolerancesWithoutRecords(judged, unseen)]);
}

/** In a code scenario, the `tolerance` option is easily taken for that of its assertions. */
function tolerancesWithoutRecords(judged: Map<Case, CaseResult[]>, withoutOutputs: Set<Case>): Warning[] {
  const inCode = [...judged].filter(([{ scenario }]) => scenario.hasSections);
  const recording = new Set(
    inCode.flatMap(([testCase]) => (withoutOutputs.has(testCase) ? [] : testCase.scenario)),
  );
  return inCode.flatMap(([{ scenario, outputDefaults, sections, line }, results]) => {
    const { suite, file } = scenario;
    const { tolerance } = outputDefaults.compare;
    const layers = [suite.settings, ...suite.overrides.map(({ settings }) => settings)];
    const isOwn = tolerance && layers.every((layer) => layer.tolerance !== tolerance);
    const ranWhole = !sections && results.every(({ verdict }) => verdict === "pass");
    if (!isOwn || !ranWhole || recording.has(scenario)) return [];
    return {
      fault: '"tolerance" is for records, and none was made; toBeWithin takes its own',
      place: { file, line },
    };
  });
}

function settingsOf(
  { filters, values, compare, compareWith }: OutputHandling,
  { scenario }: Case,
): Setting[] {
  const { presetSettings: preset, name: suite } = scenario.suite;
  const none = "applies to none of the outputs";
  const because = compareWith ? ", as compareWith judges the output as it is" : "";
  const ofOutputs = (what: string, items: { output?: string }[]) =>
    items.map(
      (item): Setting => ({
        identity: item,
        describe: (output) =>
          `the ${what} ${JSON.stringify(item)} ${none}${because || (isArray(output) ? NO_LINES : "")}`,
        appliesTo: (output) => !compareWith && hasLines(output) && forOutput(output.name, [item]).length > 0,
      }),
    );
  const ofFormats = FORMAT_SETTINGS.flatMap((key): Setting[] => {
    const value = compare[key];
    if (value === undefined || value === preset?.[key]) return [];
    return [
      {
        identity: typeof value === "object" ? value : JSON.stringify([suite, key, value]),
        describe: () => `"${key}" ${none}${because || ', as their format has no use for it; see "format"'}`,
        appliesTo: ({ comparison }) => !compareWith && (!comparison || formatTakes(comparison, key)),
      },
    ];
  });
  const ofText = TEXT_TOLERANCE_KEYS.filter((key) => compare.tolerance?.[key] !== undefined).map(
    (key): Setting => ({
      identity: JSON.stringify([suite, key, compare.tolerance]),
      describe: () => `"${key}" ${none}, as an array file has neither printed digits nor columns`,
      appliesTo: (output) => !isArray(output),
    }),
  );
  const ownFilters = preset?.filters ? filters.slice(preset.filters.length) : filters;
  return [...ofOutputs("filter", ownFilters), ...ofOutputs("value", values), ...ofFormats, ...ofText];
}
