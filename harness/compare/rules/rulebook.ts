import { InputError } from "../../support/errors.ts";
import { globMatcher } from "../../support/glob-matcher.ts";
import { DEFAULT_TOLERANCE, hasLimit, resolveTolerance } from "../numbers/judge.ts";
import {
  hasTolerance,
  periodFault,
  type Rule,
  TEXT_SCOPES,
  TOLERANCE_KEYS,
  type Tolerance,
} from "../settings.ts";
import type { CompareOptions } from "../types.ts";
import { type Condition, parseCondition } from "./conditions.ts";
import { Extremes } from "./extremes.ts";
import { covers, type JsonPathPattern, type PathStep, parseJsonPath } from "./json-path.ts";
import { type SideName, SideScales } from "./scales.ts";
import { type VariableScope, variableScope } from "./variable-scope.ts";

/** How a value is judged: by the general tolerance, or by one rule. All have one shape, for the fast path. */
export class Clause {
  readonly rel: number;
  readonly abs: number;
  readonly integers: boolean;
  readonly magnitude: boolean;
  readonly allLimits: boolean;
  /** 0 for none. */
  readonly period: number;
  /** It has nothing but `rel` and `abs`. */
  readonly simple: boolean;
  readonly seen = new Extremes();
  /** For `absOfMax`. */
  readonly scales: Record<SideName, SideScales>;
  /** The limits on a whole variable. */
  readonly outliers: number | undefined;
  readonly l2: number | undefined;
  /** The limits on a column's mean and spread. Under them, any two finite values agree. */
  readonly statistics: { mean: number; spread: number } | undefined;

  constructor(
    readonly tolerance: Tolerance,
    readonly rule: number | undefined,
    readonly exact: boolean,
    readonly ignore: boolean,
    /** Its rule has `lines`, so for `absOfMax` all the lines with one label are a table. */
    readonly picksLines = false,
    { outliers, l2, mean, spread = 1 }: Rule = {},
  ) {
    const fault = periodFault(tolerance);
    if (fault) throw new InputError(`${fault}; a tolerance without limits inherits the outer one`);
    this.outliers = outliers;
    this.l2 = l2;
    this.statistics = mean === undefined ? undefined : { mean, spread };
    const across = tolerance.acrossColumns ?? false;
    this.scales = { base: new SideScales(across), tst: new SideScales(across) };
    this.rel = tolerance.rel ?? 0;
    this.abs = tolerance.abs ?? 0;
    this.integers = tolerance.integers ?? false;
    this.magnitude = tolerance.magnitude ?? false;
    this.allLimits = tolerance.allLimits ?? false;
    this.period = tolerance.period ?? 0;
    const { ulp, digits, absOfMax, floor } = tolerance;
    const isModified = floor !== undefined || this.magnitude || this.allLimits || this.period > 0;
    this.simple = !ulp && !digits && !absOfMax && !isModified && !exact && !ignore && !this.statistics;
  }

  /** It sets no limit on any single value. */
  get hasOnlyNorm(): boolean {
    return this.l2 !== undefined && !hasLimit(this.tolerance);
  }
}

/** A rule, ready to be matched. */
export interface CompiledRule {
  index: number;
  rule: Rule;
  lines?: RegExp;
  from?: RegExp;
  to?: RegExp;
  conditions?: Condition[];
  columns?: (number | string)[];
  paths?: JsonPathPattern[];
  variables?: VariableScope;
  /** Absent for a rule that only arranges lines. */
  clause?: Clause;
}

/** Whether a line's text decides if the rule is in force. */
export const looksAtLines = ({ lines, from, conditions }: CompiledRule): boolean =>
  (lines ?? from ?? conditions) !== undefined;

/** What the rules say of one value in a tree. */
export interface PathRules {
  clause: Clause;
  key: boolean;
  numbersOnly: boolean;
  /** The rule by which it is part of a vector. */
  oneSign?: CompiledRule;
}

/** The rules that concern one output, and which of them have matched. */
export class Rulebook {
  readonly general: Clause;
  readonly rules: CompiledRule[];
  readonly used = new Set<number>();

  /** An array file has only variables, and any other has none. A rule for what a file lacks never matches. */
  constructor({ tolerance, rules = [] }: CompareOptions, names: string[], hasVariables = false) {
    const general = resolveTolerance(tolerance);
    this.general = new Clause(general, undefined, false, false);
    const fits = (rule: Rule) =>
      (hasVariables ? !hasTextScope(rule) && rule.mean === undefined : rule.variable === undefined) &&
      (rule.output === undefined || matchesName(names, rule.output));
    this.rules = rules.flatMap((rule, index) => (fits(rule) ? [compile(rule, index, general)] : []));
  }

  /** The index of the rule that ignores the whole output, unless a later rule compares some of it. */
  get ignoredBy(): number | undefined {
    const last = this.rules.findLast(({ clause }) => clause);
    const whole =
      last?.clause?.ignore && !looksAtLines(last) && !(last.columns ?? last.paths ?? last.variables);
    return whole ? last.index : undefined;
  }

  /** Whether the columns must be measured before any value can be judged. */
  get needsScales(): boolean {
    return [this.general, ...this.rules.map(({ clause }) => clause)].some(
      (clause) => clause?.tolerance.absOfMax,
    );
  }

  /** The rules that leave something out, and have matched so far. */
  get ignoring(): CompiledRule[] {
    return this.rules.filter(({ index, rule }) => (rule.ignore || rule.numbersOnly) && this.used.has(index));
  }

  /** What the rules in force say of a JSON value. */
  atPath(active: readonly CompiledRule[], steps: readonly PathStep[]): PathRules {
    let clause = this.general;
    let key = false;
    let numbersOnly = false;
    let oneSign: CompiledRule | undefined;
    for (const compiled of active) {
      if (compiled.columns || compiled.paths?.some((pattern) => covers(pattern, steps)) === false) continue;
      this.used.add(compiled.index);
      if (!(compiled.clause?.statistics && isTestedBy(compiled, steps))) clause = compiled.clause ?? clause;
      numbersOnly ||= compiled.rule.numbersOnly === true;
      if (compiled.rule.oneSign) oneSign = compiled;
      key ||= compiled.rule.key === true;
    }
    return { clause, key, numbersOnly, oneSign };
  }

  /** What counts as a vector in a variable, if its sign is free. */
  oneSignOf(name: string): Rule["oneSign"] {
    const found = this.rules.findLast(
      ({ rule, variables }) => rule.oneSign && variables?.hasVariable([name]) !== false,
    );
    if (found) this.used.add(found.index);
    return found?.rule.oneSign;
  }

  /** `names` are its own, and those of the variables that it is a part of. */
  ofVariable(names: string[]): Clause {
    let found = this.general;
    for (const { index, variables, clause } of this.rules) {
      if (!clause || variables?.hasVariable(names) === false) continue;
      this.used.add(index);
      found = clause;
    }
    return found;
  }

  /** An attribute is ignored with its owner, but has other units, so it does not get its owner's tolerance. */
  ofAttribute(names: string[], owners: string[]): Clause {
    // Packed integers are multiplied by this small number, so an `abs` meant for the values would hide any change.
    const usual = names[0]?.endsWith("@scale_factor")
      ? new Clause(DEFAULT_TOLERANCE, undefined, false, false)
      : undefined;
    let found = usual ?? this.general;
    for (const { index, variables, clause } of this.rules) {
      if (!clause || variables?.excludes([...names, ...owners])) continue;
      if (variables?.hasAttribute(names)) found = clause;
      else if (variables?.hasVariable(owners.map((owner) => owner || "@")) === false) continue;
      else if (clause.ignore || clause.exact) found = clause;
      else {
        found = usual ?? (variables ? this.general : clause);
        continue;
      }
      this.used.add(index);
    }
    return found;
  }
}

function isTestedBy({ conditions = [] }: CompiledRule, steps: readonly PathStep[]): boolean {
  return conditions.some(({ column }) => covers(parseJsonPath(String(column)) ?? [], steps));
}

const hasTextScope = (rule: Rule): boolean => TEXT_SCOPES.some((key) => rule[key] !== undefined);

/** A glob without a slash is tried on the last part of a name. */
function matchesName(names: string[], glob: string): boolean {
  const matches = globMatcher(glob, { basename: !glob.includes("/"), windows: true });
  return names.some((name) => matches(name) || matches(name.replace(/\.gz$/, "")));
}

function compile(rule: Rule, index: number, general: Tolerance): CompiledRule {
  const regex = (source?: string): RegExp | undefined =>
    source === undefined ? undefined : new RegExp(source);
  const own = Object.fromEntries(TOLERANCE_KEYS.map((key) => [key, rule[key]]));
  // A norm is a limit too, so it replaces the outer ones. Outliers need those, to be told from the other values.
  const outer = rule.l2 !== undefined && rule.outliers === undefined ? {} : general;
  const tolerance = hasTolerance(rule) ? resolveTolerance(own, outer) : {};
  const judges = hasTolerance(rule) || rule.exact || rule.ignore;
  return {
    index,
    rule,
    lines: regex(rule.lines),
    from: regex(rule.from),
    to: regex(rule.to),
    conditions:
      rule.where === undefined
        ? undefined
        : [rule.where].flat().flatMap((text) => parseCondition(text) ?? []),
    columns: rule.column === undefined ? undefined : [rule.column].flat(),
    paths:
      rule.path === undefined ? undefined : [rule.path].flat().flatMap((path) => [parseJsonPath(path) ?? []]),
    variables: rule.variable === undefined ? undefined : variableScope([rule.variable].flat()),
    clause: judges
      ? new Clause(
          tolerance,
          index,
          rule.exact ?? false,
          rule.ignore ?? false,
          rule.lines !== undefined,
          rule,
        )
      : undefined,
  };
}
