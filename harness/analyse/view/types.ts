// What a person is shown of one output. It is plain data, which both the terminal and the HTML page draw.

/** A piece of a line. `fault` is what fails the comparison; `noise` differs too, but is allowed to. */
export type Piece = [text: string, highlight?: "fault" | "noise"];

export interface ViewLine {
  /** None for a JSON value that only one side has. */
  number?: number;
  pieces: Piece[];
  /** The length of a line that is too long to be shown whole. */
  cutFrom?: number;
}

export interface ViewRow {
  kind: "same" | "changed" | "added" | "removed";
  base?: ViewLine;
  tst?: ViewLine;
  /** The path of a value, where rows are values and not lines. */
  place?: string;
  /** What differs, in words: each failing value with its errors and its tolerance. */
  notes?: string[];
  /** The largest share of its tolerance that a failing value uses. */
  share?: number;
  /** Lines are left out before this one. */
  afterGap?: boolean;
  /** It holds the value with the largest share of its tolerance or, where no value fails, the first difference. */
  worst?: boolean;
}

/** A pair of numbers. `x` is the line of the result or, in JSON, the pair's place in the order of reading. */
export interface Point {
  x: number;
  line: number;
  /** Its path in JSON or in an array file, such as `$.u[7]` or `T[7]`. */
  place?: string;
  /** As they were written. */
  base: string;
  tst: string;
  /** Null for NaN and the infinities. */
  baseValue: number | null;
  tstValue: number | null;
  /** The share of its tolerance that it uses; `Number.MAX_VALUE` where no tolerance applies. */
  share: number;
  /** It is the value that the summary calls the worst. Others may tie with it. */
  worst?: true;
}

export interface Plot {
  title: string;
  points: Point[];
  /** How many values the points were picked from, where that is known. */
  values?: number;
}

export interface Plots {
  /** What `x` is: `line`, `value`, or in an array `index` or a coordinate. */
  axis: string;
  /** The worst pair of each stretch of the output. */
  errors: Point[];
  /** The columns that differ, worst first. */
  columns: Plot[];
  /** How many more columns differ. */
  moreColumns: number;
  /** There were too many columns to count them all. */
  hasUncounted?: boolean;
  /** How many values the points were picked from. */
  values?: number;
}

/** The variables of an array file that differ, worst first. */
export interface Pictures {
  shown: Picture[];
  /** How many more differ. */
  more: number;
}

export type Picture = (Plot & Pick<Plots, "axis">) | PanelPicture;

/** A field, a mesh or an image: the baseline, the result and their difference. */
export interface PanelPicture {
  title: string;
  panels: Panel[];
  /** The width of a panel over its height; that of its own pixels when unset. */
  aspect?: number;
  /** Where the worst value lies, as shares of the width and the height from the top left. */
  worst?: [x: number, y: number];
  caption?: string;
}

export interface Panel {
  title: string;
  /** A PNG, as a `data:` URL. */
  url: string;
  legends: Legend[];
}

/** What some colours mean. They are in CSS, and run from the low end of the range to the high one. */
export interface Legend {
  label: string;
  colours: string[];
  range?: [low: number, high: number];
}

export interface OutputView {
  name: string;
  state: "same" | "diff" | "new" | "vanished";
  summary: string;
  /** Sentences under a label, such as the pattern that was found. */
  facts: [label: string, text: string][];
  baseName?: string;
  tstName?: string;
  rows: ViewRow[];
  /** The last line of the result that was compared, where rows are lines. */
  lastLine?: number;
  /** What the rows leave out, in words. */
  omitted?: string;
  plots?: Plots;
  /** The rows that hold the points of the plots, in no order. */
  plottedRows?: ViewRow[];
  pictures?: Pictures;
}
