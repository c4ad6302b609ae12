import { formatPlace, type Place } from "../../support/errors.ts";
import { groupBy } from "../../support/group-by.ts";
import { plural } from "../../support/text.ts";
import type { Case } from "../case.ts";

/** Something that the user wrote which may be meant, but probably does not do what they think. */
export interface Warning {
  fault: string;
  place: Place;
}

/** How all parts of discovery report a warning. */
export type Warn = (fault: string, place: Place) => void;

export const ignoreWarnings: Warn = () => {};

/** A warning, at the case's place, for each fault that `faultsOf` finds. */
export function warningsOfCases(cases: Case[], faultsOf: (testCase: Case) => string[]): Warning[] {
  // The points of a matrix share their settings, so one stands for all.
  const bySettings = new Map(cases.map((testCase) => [testCase.settings, testCase]));
  return [...bySettings.values()].flatMap((testCase) => {
    const place = { file: testCase.scenario.file, line: testCase.line };
    return faultsOf(testCase).map((fault) => ({ fault, place }));
  });
}

/** One line for each fault, however many places have it. */
export function describeWarnings(warnings: Warning[]): string[] {
  return [...groupBy(warnings, ({ fault }) => fault)].map(([fault, alike]) => {
    const [first, ...others] = new Set(alike.map(({ place }) => formatPlace(place)));
    return `${first}: ${fault}${others.length > 0 ? ` (also in ${plural(others.length, "other place")})` : ""}`;
  });
}
