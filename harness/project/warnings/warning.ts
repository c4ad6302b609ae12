import { formatPlace, type Place } from "../../support/errors.ts";
import { groupBy } from "../../support/group-by.ts";
import { plural } from "../../support/text.ts";

/** Something that the user wrote which may be meant, but probably does not do what they think. */
export interface Warning {
  fault: string;
  place: Place;
}

/** How all parts of discovery report a warning. */
export type Warn = (fault: string, place: Place) => void;

export const ignoreWarnings: Warn = () => {};

/** One line for each fault, however many places have it. */
export function describeWarnings(warnings: Warning[]): string[] {
  return [...groupBy(warnings, ({ fault }) => fault)].map(([fault, alike]) => {
    const [first, ...others] = new Set(alike.map(({ place }) => formatPlace(place)));
    return `${first}: ${fault}${others.length > 0 ? ` (also in ${plural(others.length, "other place")})` : ""}`;
  });
}
