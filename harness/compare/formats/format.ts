// The seam between a file format and all that uses a comparison. index.ts lists the formats.
import type { Work } from "../input/byte-reader.ts";
import type { Side } from "../input/open.ts";
import type { Span } from "../numbers/tokens.ts";
import type { Findings } from "../report/findings.ts";
import type { Rulebook } from "../rules/rulebook.ts";
import type { AlignedPair, RuleScope, SeriesNamer } from "../series/series.ts";
import type { CompareSettings } from "../settings.ts";
import type { StartScanners } from "../split/scanners.ts";
import type { CompareOptions } from "../types.ts";

export interface FormatReader {
  /** The endings of its files' names, in lower case. */
  endings: string[];
  /** Whether a file that starts with these bytes is of this format, whatever its name. */
  recognises?(start: Buffer): boolean;
  /** What a difference is found at: a line and column, a path, a variable and index, or only a byte's offset. */
  address: "line" | "path" | "variable" | "offset";
  /** Pairs the two sides' values, and hands them to `findings`: one by one, or a whole line in bulk. */
  compare(job: CompareJob): Work;
  /** A new namer for one comparison. */
  seriesNamer(settings: CompareSettings): SeriesNamer;
  /** The scope of a rule that selects this stretch of the baseline's text, and no number beside it. */
  scopeOfText(pair: AlignedPair, span: Span): RuleScope | undefined;
}

export interface CompareJob {
  base: Side;
  tst: Side;
  settings: CompareOptions & {
    /** A filter may have dropped lines, so either side may be less than a whole document. */
    lacksLines?: boolean;
    /** Some filter applies, and may have masked a number. */
    isFiltered?: boolean;
  };
  rulebook: Rulebook;
  findings: Findings;
  /** The two sides have the same bytes. */
  identical: boolean;
  /** Lets other cores share the work. */
  startScanners?: StartScanners;
  /** To be called at a control code in what was taken for text. It throws if the files prove to be binary. */
  onControlCode(): void;
}
