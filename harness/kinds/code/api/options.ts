import { didYouMean } from "../../../support/suggest.ts";

/** What is wrong with the options of a call. Scenario files are not type-checked, so a misspelt one would do nothing. */
export function faultInOptions(call: string, options: unknown, known: string[]): string | undefined {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    return `${call} takes its options as an object`;
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return undefined;
  return `${call} has no option "${unknown}"${didYouMean(unknown, known) || `; it has ${known.join(", ")}`}`;
}
