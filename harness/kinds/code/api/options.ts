import { didYouMean } from "../../../support/suggest.ts";

/** What is wrong with the options of a call. Scenario files are not type-checked, so a misspelt one would do nothing. */
export function faultInOptions(call: string, options: unknown, known: string[]): string | undefined {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    return `${call} takes its options as an object`;
  // Other keys are let be, as a row of a table may well serve as the options too.
  const misspelt = Object.keys(options).find((key) => !known.includes(key) && didYouMean(key, known));
  return misspelt && `${call} has no option "${misspelt}"${didYouMean(misspelt, known)}`;
}
