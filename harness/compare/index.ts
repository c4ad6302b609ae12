export type { MeshAxis } from "./arrays/dataset.ts";
export type { VariableErrors } from "./arrays/judge/errors.ts";
export { compareSeries, formatOfSource, nothingComparedFault } from "./compare.ts";
export { compareFolders, type FileComparison } from "./folders.ts";
export { columnsOfLine } from "./formats/columns.ts";
export type { FormatReader } from "./formats/format.ts";
export { addressOf, FORMAT_READERS, isArrayFormat, recogniseFormat } from "./formats/index.ts";
export {
  boundlessLimits,
  boundlessShare,
  FORMAT_SETTINGS,
  formatTakes,
  TEXT_TOLERANCE_KEYS,
} from "./idle-settings.ts";
export type { Work } from "./input/byte-reader.ts";
export { checkIsOutput } from "./input/not-output.ts";
export { isBinary, SNIFF_BYTES, signsOfData } from "./input/sniff.ts";
export { compare, compareSync } from "./named-files/compare-with-named.ts";
export { compareNumbers } from "./numbers/compare-numbers.ts";
export { isInteger, UNBOUNDED } from "./numbers/judge.ts";
export { overlaps, type Span } from "./numbers/span.ts";
export { findNumbers } from "./numbers/tokens.ts";
export {
  atLine,
  describeComparison,
  describeMoreValues,
  describePattern,
  describeRemedy,
  describeRule,
  describeTextChange,
  describeValue,
  describeWorst,
  summarizeComparison,
} from "./report/describe.ts";
export { describeVariable } from "./report/describe-variable.ts";
export type { LineOrigins } from "./report/line-origins.ts";
export {
  allListed,
  changesText,
  isSameValue,
  listedValues,
  withFirstDifferences,
  worstMeasuredIn,
} from "./report/selection.ts";
export { describeShare, shareText } from "./report/share.ts";
export { countNumbers, type TextStyle, textStyleOf } from "./rows/cells.ts";
export { isFillValue } from "./rules/fill-values.ts";
export { isExclusion } from "./rules/variable-scope.ts";
export { hasName, literalRegex } from "./series/by-line.ts";
export type {
  AlignedPair,
  Allowance,
  RuleScope,
  Series,
  SeriesValue,
  SeriesVisitor,
} from "./series/series.ts";
export type { CompareSettings, Format, Rule, Tolerance } from "./settings.ts";
export {
  compareShape,
  FORMATS,
  isDumpFormat,
  ruleSchema,
  TOLERANCE_KEYS,
  toleranceSchema,
} from "./settings.ts";
export { scannersOn } from "./split/threads.ts";
export type * from "./types.ts";
