// What `calibrate`, `audit`, `drift` and the plots see of a comparison, in any format.
import type { Rule } from "../settings.ts";
import type { LinePair, ValuePair } from "../types.ts";

/** The words of a rule that say what it applies to. */
export type RuleScope = Pick<Rule, "output" | "lines" | "column"> & { path?: string };

/** Values that belong together, such as a column of a table, or one field of all the items of an array. */
export interface Series {
  /** The same for all its values. */
  readonly key: string;
  /** What people call it. */
  readonly name: string;
  /** The scope of a rule for this value. Where rows have labels, it selects only the rows with this one. */
  readonly scope: RuleScope;
}

export interface SeriesValue extends ValuePair {
  series: Series;
  /** What `absOfMax` is a share of here; 0 when the value's tolerance has none. */
  scale: number;
}

/** What the two sides have at one address: two lines, or with `path` two values. One side may lack it. */
export interface AlignedPair extends LinePair {
  path?: string;
}

/** Sees each pair in order, with the numbers in it that were compared. */
export type SeriesVisitor = (values: SeriesValue[], pair: AlignedPair) => void;

/** Sees each pair in order, and gives the series of each of its values. */
export type SeriesNamer = (values: ValuePair[], pair: AlignedPair) => Series[];
