import type { LineOrigins } from "./report/line-origins.ts";
import type { CompareSettings, Format, Rule, Tolerance } from "./settings.ts";

/** One side of a comparison. */
export type Source = ({ path: string } | { bytes: Uint8Array } | { text: string }) & {
  /** What reports call it; its path when unset. */
  name?: string;
  /** The number of its first line, when it is a part of a larger file; 1 when unset. */
  firstLine?: number;
  /** For a baseline that filters made out of the file `name`: where its lines stand in that file. */
  origins?: LineOrigins;
};

export interface CompareOptions extends CompareSettings {
  /** Picks the format by its extension, and the rules by their `output`; the sources' names when unset. */
  outputName?: string;
  /** How many differences to list; 20 when unset. All are counted. */
  maxDifferences?: number;
  /** Read equal files too, to count their values in `values.compared`. */
  countEqual?: boolean;
  /** Sees every aligned pair of numbers that is not ignored, equal ones too. It slows the comparison. */
  onValue?: (value: ValuePair) => void;
  /** Sees every aligned pair of lines, and every line without a partner. An array file has none. It slows the comparison. */
  onLine?: (line: LinePair) => void;
  /**
   * Whether the visitors can do without a line of the result, given the largest share of the tolerance on it. A line
   * that they skip is still judged, and much faster. It may be asked about a line twice, or not at all.
   */
  maySkip?: (tstLine: number, share: number) => boolean;
}

/** How two numbers compare. Figures are finite, to survive JSON: `Number.MAX_VALUE` stands for "unbounded". */
export interface NumberComparison {
  agree: boolean;
  absError: number;
  /** The absolute error as a share of the larger value. */
  relError: number;
  /** The share of its tolerance that the pair uses: above 1 when it does not agree. */
  share: number;
  /** The distance in doubles or singles, when the tolerance has `ulp`. */
  ulps?: number;
  /** Why the tolerance could not help: two integers, a NaN or an infinity, or an `exact` rule. */
  strict?: "integers" | "nonfinite" | "exact";
  /** The second reading of text such as `2.5-250`, when the pair fails only under that one. */
  readAs?: { base: string; tst: string };
}

/** Two numbers that stand in the same place. */
export interface ValuePair extends NumberComparison {
  /** Both are 0 in an array file. */
  baseLine: number;
  tstLine: number;
  /** The column's position in the baseline's line, from 1. */
  field: number;
  column?: string;
  /** In plain text, for a value that is listed: what its table's header or its own line calls it. */
  label?: string;
  /** A JSON path, or the place in an array file: `fields/T[7,5]`. */
  path?: string;
  /** In an array file: the variable, and the flat index in it with the last axis fastest. */
  variable?: string;
  index?: number;
  /** The numbers as they were written. Those of an array have the fewest digits that give them back. */
  base: string;
  tst: string;
  /** The nearest doubles, held within the finite range; null for NaN and the infinities. */
  baseValue: number | null;
  tstValue: number | null;
  tolerance: Tolerance;
  /** The rule that applied, as an index of `options.rules`. */
  rule?: number;
  /** Under `oneSign`, the result's number was judged with the opposite sign, which `tstValue` has. */
  flipped?: boolean;
  /** The two are not values of the files, but figures of a column under a rule with `mean`. */
  statistic?: "mean" | "spread";
  /** How many values such a figure is of. */
  pooled?: number;
}

export interface LinePair {
  kind: "same" | "changed" | "added" | "removed";
  baseLine?: number;
  tstLine?: number;
  base?: string;
  tst?: string;
}

/** A changed, added or removed line; in JSON, a value; in an array file, a variable; in a table's header, a column. Long texts are cut. */
export interface Difference extends LinePair {
  kind: "changed" | "added" | "removed";
  path?: string;
  variable?: string;
  /** The first few numbers that do not agree. */
  values: ValuePair[];
  /** How many more there are. */
  moreValues?: number;
  /** What differs other than numbers, in words. */
  note?: string;
}

/** A variable of an array file whose numbers are not all equal. */
export interface VariableComparison {
  name: string;
  same: boolean;
  values: number;
  /** How many values fail. Outliers that a rule allows do not. */
  differing: number;
  /** The pair with the largest share of its tolerance. */
  worst: ValuePair;
  /** The norm of the error as a share of the baseline's. It is taken under `l2`, or if a value misses its tolerance. */
  l2?: { error: number; allowed?: number; agree: boolean };
  /** Under `outliers`: how many values or pixels miss the tolerance, and how many may. */
  outliers?: { count: number; allowed: number };
}

export type Pattern =
  | { kind: "rounding" }
  | { kind: "sign" }
  | { kind: "factor"; factor: number }
  | { kind: "offset"; offset: number }
  | { kind: "nan"; line: number }
  | { kind: "growth"; line: number; agreesUntil?: string };

/** A file that an index such as a .pvd names. */
export interface NamedFile {
  /** Its path from the index. */
  name: string;
  /** Absent for a file that is missing or ignored. */
  comparison?: Comparison;
  /** The paths at which it should be, and is not. */
  missing?: string[];
  /** The index of the rule that ignores it. */
  ignoredBy?: number;
  /** Both sides name the very same file. */
  isShared?: boolean;
}

/** The result of a comparison: small, and plain JSON. */
export interface Comparison {
  same: boolean;
  /** The bytes are equal. Values are then not counted, unless rules or a visitor made it read them. */
  identical: boolean;
  baseName: string;
  tstName: string;
  format: Format;
  /** Why XML, YAML or VTK files were compared as text. */
  readAsText?: string;
  /** Why two files with the same bytes could not be read in their format. They agree all the same. */
  unreadable?: string;
  /** `matchMesh` is set, and the baseline is an array file without a mesh. */
  lacksMesh?: boolean;
  /** The indexes of `options.rules` that matched something. */
  usedRules: number[];
  /** The rules that `differences` and `worst` name, by index. */
  rules: Record<number, Rule>;
  /** The first differences, up to `maxDifferences`. */
  differences: Difference[];
  /** Past those: the first difference of each other kind, and the ones that hold `worst` and `worstMeasured`. */
  notable?: Difference[];
  /** How many differences there are in all. */
  counts: { changed: number; added: number; removed: number };
  /** `ignored` counts the result's numbers under `ignore`. A result that an earlier release stored lacks it. */
  values: { compared: number; differing: number; ignored?: number };
  /** How many of the result's numbers stand in changed text, where no partner was found for them. */
  unpairedValues?: number;
  /** In an array file: the first 100 variables that are not equal, with those that fail before the others. */
  variables?: VariableComparison[];
  /** How many values or pixels missed their tolerance, and were allowed by `outliers`. */
  outliers?: number;
  /** How many of the compared values count only by the mean and spread of their column. */
  pooled?: number;
  /** How many of the result's lines the rules left out whole. A result that an earlier release stored lacks it. */
  ignoredLines?: number;
  /** The rules ignore all of it. That is an error, unless other outputs or files beside it are compared. */
  nothingCompared?: boolean;
  /** Nothing differs but numbers. */
  onlyNumbers: boolean;
  /** The largest figures of any pair, whether it agrees or not. */
  largestShare: number;
  largestRelError: number;
  largestAbsError: number;
  /** The pair with the largest share, unless all are equal. */
  worst?: ValuePair;
  /** Where no tolerance could cover `worst`: the worst failing pair that one could. */
  worstMeasured?: ValuePair;
  /**
   * For a failure, the smallest `rel` and the smallest `abs` that would pass alone, rounded up to three
   * digits, and the smallest `rel` that would pass beside the other limits in force. Null when none would.
   */
  wouldPass?: { rel: number; abs: number; raisedRel: number } | null;
  /** What `wouldPass` would be with `integers` in the tolerance, when only that is in the way. */
  wouldPassWithIntegers?: { rel: number; abs: number; raisedRel: number };
  pattern?: Pattern;
  /** The files that an index names. The verdict and the totals above take them in. */
  files?: NamedFile[];
  /** Where the search for lines that agree first gave up. The verdict does not depend on it. */
  alignmentGaveUp?: { baseLine: number; tstLine: number };
}
