// What `calibrate`, `audit`, `drift` and the plots see of a comparison, in any format.
import type { VariableErrors } from "../arrays/judge/errors.ts";
import type { Work } from "../input/byte-reader.ts";
import type { Rule } from "../settings.ts";
import type { LinePair, ValuePair } from "../types.ts";

/** The words of a rule that say what it applies to. */
export type RuleScope = Pick<Rule, "output" | "lines" | "column"> & { path?: string; variable?: string };

/** Values that belong together, such as a column of a table, or one field of all the items of an array. */
export interface Series {
  /** The same for all its values. */
  readonly key: string;
  /** What people call it. */
  readonly name: string;
  /** In plain text: what the table's header or the line calls this value. */
  readonly valueName?: string;
  /** The scope of a rule for this value. Where rows have labels, it selects only the rows with this one. */
  readonly scope: RuleScope;
}

export interface SeriesValue extends ValuePair {
  series: Series;
  /** What `absOfMax` is a share of here; 0 when the value's tolerance has none. */
  scale: number;
  /**
   * How many values it stands for; 1 when unset. An array's values come in groups that are alike in verdict and in
   * their power of ten. A group shows its largest errors, and the first of those pairs has its whole count.
   */
  count?: number;
  /** Under a limit on the whole variable: how far this value alone could move and pass, whatever its tolerance. */
  leeway?: number;
}

/** All that decides how far a value may move. */
export type Allowance = Pick<SeriesValue, "tolerance" | "scale" | "leeway">;

/** What the two sides have at one address: two lines, or with `path` two values. One side may lack it. */
export interface AlignedPair extends LinePair {
  path?: string;
  variable?: string;
  /** For a variable whose values cannot be paired: its first NaN or infinity, if the baseline has none. */
  newNonfinite?: string;
}

/** Sees each pair in order, with the numbers in it that were compared. */
export interface SeriesVisitor {
  (values: SeriesValue[], pair: AlignedPair): void;
  /** It only shows things to people, so it also sees the numbers in changed text, and is spared no header. */
  isForReport?: boolean;
  /** The sizes at which the visitor's own judgement of a value changes. No group of values reaches across one. */
  splitsAt?(allowance: Allowance): number[];
  /** Takes each variable of an array file whole, in the place of its groups of values. */
  whole?(errors: VariableErrors): Work;
}

/** Sees each pair in order, and gives the series of each of its values. */
export type SeriesNamer = (values: ValuePair[], pair: AlignedPair) => Series[];
