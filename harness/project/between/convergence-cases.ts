// Makes a case of each `converges` line, for each setting of the matrix's other axes.

import { InputError } from "../../support/errors.ts";
import { groupBy } from "../../support/group-by.ts";
import { didYouMean } from "../../support/suggest.ts";
import { type Case, type ConvergenceCheck, caseId, runsEngineOnInput } from "../case.ts";
import type { Converges } from "../config/converges.ts";

const DEFAULT_WITHIN = 0.1;

/** A scenario's cases, followed by those that check their orders of convergence. */
export function withConvergenceCases(cases: Case[]): Case[] {
  const asked = cases
    .filter((testCase) => testCase.settings.converges && runsEngineOnInput(testCase))
    .flatMap((level) => checksOf(level).map((check) => ({ level, check })));
  const byName = groupBy(asked, ({ level, check }) => nameOf(level, check));
  const added = [...byName].flatMap(([name, [first, ...rest]]) =>
    first
      ? convergenceCase(
          name,
          first.check,
          first.level,
          rest.map(({ level }) => level),
        )
      : [],
  );
  return [...cases, ...added];
}

/** Of two checks of one value over one axis, the nearer wins. */
function checksOf({ settings: { converges = [] } }: Case): Converges[] {
  return [...new Map([converges].flat().map((check) => [`${check.value} ${check.over}`, check])).values()];
}

function otherAxes({ params }: Case, { over }: Converges): [string, string][] {
  return Object.entries(params).filter(([axis]) => axis !== over);
}

function nameOf(level: Case, check: Converges): string {
  const pairs = [...otherAxes(level, check), ["converges", check.value]].map((pair) => pair.join("="));
  return [level.subtest ?? [], pairs].flat().join(",");
}

function convergenceCase(name: string, check: Converges, first: Case, rest: Case[]): Case {
  const { scenario, line, subtest, placeholders, outputDefaults } = first;
  const id = caseId(scenario.id, name);
  const levels = [first, ...rest];
  for (const level of levels) level.checkedBy = [...(level.checkedBy ?? []), id];
  // It starts no program, so it needs no folder, no cores and no locks.
  const { group, dependsOn, locks, workdir, agreesWith, ...settings } = first.settings;
  return {
    id,
    name,
    scenario,
    line,
    subtest,
    params: Object.fromEntries(otherAxes(first, check)),
    placeholders,
    convergence: resolveCheck(check, first, levels),
    settings: { ...settings, slots: 1 },
    files: [],
    outputs: [],
    outputDefaults,
    requiredFiles: [],
  };
}

function resolveCheck(check: Converges, first: Case, cases: Case[]): ConvergenceCheck {
  const { value, over, order, within = DEFAULT_WITHIN, exact = 0 } = check;
  const refuse = (fault: string) =>
    new InputError(`converges: ${fault}`, { file: first.scenario.file, line: first.line });
  const axes = Object.keys(first.params);
  if (!axes.includes(over)) throw refuse(`the matrix has no axis "${over}"${didYouMean(over, axes)}`);
  const names = first.outputDefaults.values.map(({ name }) => name);
  if (!names.includes(value)) {
    const hint = didYouMean(value, names) || `; add "value name=${value} match=..."`;
    throw refuse(`no value is named "${value}"${hint}`);
  }
  if (within >= order) throw refuse(`within=${within} would pass an error that does not fall at all`);

  const sizes = cases.map((testCase) => {
    const size = sizeOf(testCase.params[over] ?? "");
    if (size > 0 && Number.isFinite(size)) return { testCase, size };
    throw refuse(`${over}=${testCase.params[over]} is not a positive number`);
  });
  if (new Set(sizes.map(({ size }) => size)).size < sizes.length)
    throw refuse(`two values of ${over} are equal`);
  const { axis = sizes.every(({ size }) => Number.isInteger(size)) ? "count" : "step" } = check;
  const levels = sizes
    .map(({ testCase, size }) => ({ testCase, step: axis === "count" ? 1 / size : size }))
    .sort((a, b) => b.step - a.step);
  return { value, over, order, within, exact, axis, levels };
}

/** Reads `16`, `0.05`, Fortran's `5d-2` and `1/20`. */
function sizeOf(text: string): number {
  const [top = Number.NaN, bottom = 1, extra] = text
    .split("/")
    .map((part) => Number(part.replace(/d/i, "e")));
  return extra === undefined ? top / bottom : Number.NaN;
}
