import { globMatcher } from "../../support/glob-matcher.ts";
import { resolveTolerance } from "../numbers/judge.ts";
import { hasTolerance, type Rule, TOLERANCE_KEYS, type Tolerance } from "../settings.ts";
import type { CompareOptions } from "../types.ts";
import { covers, type JsonPathPattern, type PathStep, parseJsonPath } from "./json-path.ts";
import { type SideName, SideScales } from "./scales.ts";

/** The largest errors so far under one clause. */
export class Extremes {
  rel = Number.MIN_VALUE;
  abs = Number.MIN_VALUE;
  /** Of the pairs that agree. */
  share = Number.MIN_VALUE;
  /** Of the pairs that do not. */
  failingRel = Number.MIN_VALUE;
  failed = false;
  tallied = false;
}

/** How a value is judged: by the general tolerance, or by one rule. All have one shape, for the fast path. */
export class Clause {
  readonly rel: number;
  readonly abs: number;
  readonly integers: boolean;
  readonly magnitude: boolean;
  /** It has nothing but `rel` and `abs`. */
  readonly simple: boolean;
  readonly seen = new Extremes();
  /** For `absOfMax`. */
  readonly scales: Record<SideName, SideScales>;

  constructor(
    readonly tolerance: Tolerance,
    readonly rule: number | undefined,
    readonly exact: boolean,
    readonly ignore: boolean,
    /** Its rule has `lines`, so for `absOfMax` all the lines with one label are a table. */
    readonly picksLines = false,
  ) {
    const across = tolerance.acrossColumns ?? false;
    this.scales = { base: new SideScales(across), tst: new SideScales(across) };
    this.rel = tolerance.rel ?? 0;
    this.abs = tolerance.abs ?? 0;
    this.integers = tolerance.integers ?? false;
    this.magnitude = tolerance.magnitude ?? false;
    const { ulp, digits, absOfMax, floor } = tolerance;
    this.simple = !ulp && !digits && !absOfMax && floor === undefined && !this.magnitude && !exact && !ignore;
  }
}

/** A rule, ready to be matched. */
export interface CompiledRule {
  index: number;
  rule: Rule;
  lines?: RegExp;
  from?: RegExp;
  to?: RegExp;
  columns?: (number | string)[];
  paths?: JsonPathPattern[];
  /** Absent for a rule that only arranges lines. */
  clause?: Clause;
}

/** The rules that concern one output, and which of them have matched. */
export class Rulebook {
  readonly general: Clause;
  readonly rules: CompiledRule[];
  readonly used = new Set<number>();

  constructor({ tolerance, rules = [] }: CompareOptions, names: string[]) {
    const general = resolveTolerance(tolerance);
    this.general = new Clause(general, undefined, false, false);
    this.rules = rules.flatMap((rule, index) =>
      rule.output === undefined || matchesName(names, rule.output) ? [compile(rule, index, general)] : [],
    );
  }

  /** The index of the rule that ignores the whole output, unless a later rule compares some of it. */
  get ignoredBy(): number | undefined {
    const last = this.rules.findLast(({ clause }) => clause);
    const whole = last?.clause?.ignore && !(last.lines ?? last.from ?? last.columns ?? last.paths);
    return whole ? last.index : undefined;
  }

  /** Whether the columns must be measured before any value can be judged. */
  get needsScales(): boolean {
    return [this.general, ...this.rules.map(({ clause }) => clause)].some(
      (clause) => clause?.tolerance.absOfMax,
    );
  }

  /** The rules with `ignore` that have matched so far. */
  get ignoring(): CompiledRule[] {
    return this.rules.filter(({ index, rule }) => rule.ignore && this.used.has(index));
  }

  /** The clause for a JSON value, among the rules in force, and whether the value is a key. */
  atPath(active: readonly CompiledRule[], steps: readonly PathStep[]): { clause: Clause; key: boolean } {
    let clause = this.general;
    let key = false;
    for (const compiled of active) {
      if (compiled.columns || compiled.paths?.some((pattern) => covers(pattern, steps)) === false) continue;
      this.used.add(compiled.index);
      clause = compiled.clause ?? clause;
      key ||= compiled.rule.key === true;
    }
    return { clause, key };
  }
}

/** A glob without a slash is tried on the last part of a name. */
function matchesName(names: string[], glob: string): boolean {
  const matches = globMatcher(glob, { basename: !glob.includes("/"), windows: true });
  return names.some((name) => matches(name) || matches(name.replace(/\.gz$/, "")));
}

function compile(rule: Rule, index: number, general: Tolerance): CompiledRule {
  const regex = (source?: string): RegExp | undefined =>
    source === undefined ? undefined : new RegExp(source);
  const own = Object.fromEntries(TOLERANCE_KEYS.map((key) => [key, rule[key]]));
  const tolerance = hasTolerance(rule) ? resolveTolerance(own, general) : {};
  const judges = hasTolerance(rule) || rule.exact || rule.ignore;
  return {
    index,
    rule,
    lines: regex(rule.lines),
    from: regex(rule.from),
    to: regex(rule.to),
    columns: rule.column === undefined ? undefined : [rule.column].flat(),
    paths:
      rule.path === undefined ? undefined : [rule.path].flat().flatMap((path) => [parseJsonPath(path) ?? []]),
    clause: judges
      ? new Clause(tolerance, index, rule.exact ?? false, rule.ignore ?? false, rule.lines !== undefined)
      : undefined,
  };
}
