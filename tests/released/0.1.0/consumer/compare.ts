import {
  type CompareOptions, type Comparison, compare, compareNumbers, compareSync, type Difference, describeComparison,
  type LinePair, type NumberComparison, type Pattern, type Rule, type Source, type Tolerance, type ValuePair,
} from "basecheck";
import { type Has, type Includes, is } from "./checks.ts";

is<Source[]>([{ path: "a", name: "a", firstLine: 1 }, { text: "a" }, { bytes: new Uint8Array() }]);
const options: CompareOptions = {
  tolerance: { rel: 1 }, rules: [{ ignore: true }], whitespace: "exact", format: "csv", separator: ",", decimal: "point",
  headerLine: 1, outputName: "a", maxDifferences: 1,
  onValue: (value: ValuePair) => {},
  onLine: (line: LinePair) => {},
  maySkip: (tstLine: number, share: number) => true,
};
is<Promise<Comparison>[]>([compare({ text: "" }, { text: "" }), compare({ text: "" }, { text: "" }, options)]);
is<Comparison[]>([compareSync({ text: "" }, { text: "" }), compareSync({ text: "" }, { text: "" }, options)]);
is<NumberComparison[]>([compareNumbers(1, 2), compareNumbers(1n, 2n, { ulp: 1 })]);
is<string[]>(describeComparison(compareSync({ text: "" }, { text: "" })));

type Limits = {
  rel?: number; abs?: number; ulp?: number; digits?: number; absOfMax?: number;
  single?: boolean; floor?: number; integers?: boolean; magnitude?: boolean;
};
type Errors = { agree: boolean; absError: number; relError: number; share: number; ulps?: number; strict?: string };
type Lines = { kind: string; baseLine?: number; tstLine?: number; base?: string; tst?: string };
type Format = "text" | "csv" | "tsv" | "json" | "jsonl" | "binary";
type PatternOf<Kind> = Extract<Pattern, { kind: Kind }>;

export type Checks = [
  Has<Tolerance, Limits>,
  Has<Rule, Limits & { output?: string; lines?: string; from?: string; to?: string; exact?: boolean; ignore?: boolean; unordered?: boolean; key?: boolean }>,
  Includes<CompareOptions["format"], Format>,
  Includes<CompareOptions["whitespace"], "exact" | "ignore">,
  Includes<CompareOptions["decimal"], "point" | "comma">,
  Has<NumberComparison, Errors>,
  Includes<NumberComparison["strict"], "integers" | "nonfinite" | "exact">,
  Has<ValuePair, Errors & {
    baseLine: number; tstLine: number; field: number; column?: string; path?: string; base: string; tst: string;
    baseValue: number | null; tstValue: number | null; tolerance: Tolerance; rule?: number;
  }>,
  Has<LinePair, Lines>,
  Includes<LinePair["kind"], "same" | "changed" | "added" | "removed">,
  Has<Difference, Lines & { path?: string; values: ValuePair[]; moreValues?: number; note?: string }>,
  Includes<Difference["kind"], "changed" | "added" | "removed">,
  Includes<Pattern["kind"], "rounding" | "sign" | "factor" | "offset" | "nan" | "growth">,
  Has<PatternOf<"factor">, { factor: number }>,
  Has<PatternOf<"offset">, { offset: number }>,
  Has<PatternOf<"nan" | "growth">, { line: number }>,
  Has<Comparison, {
    same: boolean; identical: boolean; baseName: string; tstName: string; format: string; usedRules: number[];
    rules: Record<number, Rule>; differences: Difference[]; counts: { changed: number; added: number; removed: number };
    values: { compared: number; differing: number }; onlyNumbers: boolean;
    largestShare: number; largestRelError: number; largestAbsError: number; worst?: ValuePair;
    wouldPass?: { rel: number; abs: number; raisedRel: number } | null; pattern?: Pattern;
    alignmentGaveUp?: { baseLine: number; tstLine: number };
  }>,
  Includes<Comparison["format"], Format>,
];
