import { compareSync, describeComparison } from "../../../harness/compare/index.ts";

const source = (side) => (typeof side === "string" ? { text: side } : { bytes: side });

export const diff = (base, tst, options = {}) => compareSync(source(base), source(tst), options);
export const report = (base, tst, options = {}) => describeComparison(diff(base, tst, options)).join("\n");

/** The verdict, which must be the same with the sides swapped and with the fast path's results unused. */
export function same(base, tst, options = {}) {
  const verdicts = [
    diff(base, tst, options),
    diff(tst, base, options),
    diff(base, tst, { ...options, onValue() {} }),
  ];
  if (new Set(verdicts.map((verdict) => verdict.same)).size > 1) throw new Error("the verdicts disagree");
  return verdicts[0].same;
}

/** The differences in short: `changed 3:4`, `added :7`. */
export const edits = (comparison) =>
  comparison.differences.map(({ kind, baseLine = "", tstLine = "" }) => `${kind} ${baseLine}:${tstLine}`);

export const lines = (count, make) =>
  `${Array.from({ length: count }, (_, index) => make(index)).join("\n")}\n`;
