import type { Place } from "../../support/errors.ts";
import type { UnguardedValues } from "./guard.ts";

/** Each kind of finding under its heading, in the order of the report. */
export const HEADINGS = {
  unguarded: "Changes that would pass",
  empty: "Baselines that check nothing",
  missing: "Baselines that are missing or unreadable",
  nonfinite: "NaN and infinities in baselines",
  filter: "Filters that keep nothing",
  loose: 'Tolerances far looser than the noise seen ("basecheck calibrate" proposes tighter ones)',
  unjudged: "Not audited",
};

export interface Finding extends Place, Partial<UnguardedValues> {
  kind: keyof typeof HEADINGS;
  case?: string;
  output?: string;
  message: string;
}

/** The outcome of `audit` as plain data. docs/json.md gives its fields. */
export interface Audit {
  by: number;
  cases: number;
  /** The values that were changed, and those of them for which every change fails. */
  values: number;
  guarded: number;
  /** Null when there are no values. */
  share: number | null;
  zeros: number;
  /** Those of `values` that filters took out of the last raw outputs. */
  filteredValues: number;
  /** All that masks hid in those outputs, clocks too, and the lines that were dropped. */
  maskedValues: number;
  droppedLines: number;
  /** The filtered outputs of which no raw text is stored. */
  unseenOutputs: number;
  /** How many stored results showed the noise. */
  results: number;
  findings: Finding[];
}
