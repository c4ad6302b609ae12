// Finds the values of one baseline that could change without failing the case.
import type { SeriesValue, SeriesVisitor } from "../../compare/index.ts";
import {
  addressOf,
  type CompareOptions,
  compareSeries,
  describeRule,
  type Rule,
  type Source,
  type ValuePair,
} from "../../compare/index.ts";
import { InputError } from "../../support/errors.ts";
import { placeOf } from "../evidence/describe.ts";
import { missedPerturbations, PERTURBATIONS, type Perturbation, turningSizes } from "./perturbations.ts";
import { PrintedDigits, significantDigits } from "./printed-digits.ts";

export const MOST_EXAMPLES = 3;
const TOO_FEW_DIGITS = "the few digits that are printed";

export interface ExampleValue {
  /** It is 0 in an array file. */
  line: number;
  place: string;
  value: string;
}

/** The values that one setting leaves unguarded. */
export interface UnguardedValues {
  blame: string;
  count: number;
  /** How many of them pass each change. */
  missed: Record<Perturbation, number>;
  examples: ExampleValue[];
}

export interface Guard {
  /** It is compared byte by byte, and has no values to change. */
  isBinary?: boolean;
  /** Why its format cannot read it. */
  unreadable?: string;
  guarded: number;
  /** Zeros that are compared, which none of the changes would alter. */
  zeros: number;
  unguarded: UnguardedValues[];
  nonfinite: { count: number; first?: ExampleValue };
}

export function describeSetting({ rule, tolerance }: ValuePair, rules: Rule[] = []): string {
  const own = rule === undefined ? undefined : rules[rule];
  return own ? `rule ${describeRule(own)}` : `tolerance ${describeRule(tolerance)}`;
}

/** `excuse` names a setting under which no difference at all fails the run. */
export async function guardOf(
  base: Source,
  options: CompareOptions,
  by: number,
  excuse?: string,
): Promise<Guard> {
  // The comparator never visits what a rule ignores, so those rules are made to judge instead.
  const rules = options.rules?.map((rule) =>
    rule.ignore ? { ...rule, ignore: undefined, exact: true } : rule,
  );
  try {
    const guard = await inspect(base, { ...options, rules }, options.rules ?? [], by, excuse);
    if (guard.unreadable === undefined) return guard;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  // An ignored part may be unreadable, and then it has to stay ignored.
  return inspect(base, options, options.rules ?? [], by, excuse);
}

async function inspect(
  base: Source,
  options: CompareOptions,
  rules: Rule[],
  by: number,
  excuse?: string,
): Promise<Guard> {
  const guard: Guard = { guarded: 0, zeros: 0, unguarded: [], nonfinite: { count: 0 } };
  const unguarded = new Map<number | string | undefined, UnguardedValues>();
  const addUnguarded = (value: SeriesValue, changes: readonly Perturbation[], blame = excuse) => {
    const key = blame ?? value.rule;
    const group = unguarded.get(key) ?? emptyGroup(blame ?? describeSetting(value, rules));
    unguarded.set(key, group);
    const { count = 1 } = value;
    for (const change of changes) group.missed[change] += count;
    group.count += count;
    if (group.examples.length < MOST_EXAMPLES) group.examples.push(exampleOf(value));
  };
  const digits = new PrintedDigits();
  await compareSeries(base, base, options, (values) => {
    for (const value of values) digits.add(value);
  });
  const examine = (value: SeriesValue) => {
    const { count = 1 } = value;
    const rule = rules[value.rule ?? -1];
    // The baseline's own values are counted, and one of those can move far before its column's mean does.
    if (value.statistic) return;
    if (excuse !== undefined || rule?.ignore || rule?.mean !== undefined) addUnguarded(value, PERTURBATIONS);
    else if (value.baseValue === null) {
      guard.nonfinite.count += count;
      guard.nonfinite.first ??= exampleOf(value);
    } else if (isZero(value)) guard.zeros += count;
    else {
      const missed = missedPerturbations(value, by);
      if (missed.length > 0) addUnguarded(value, missed);
      else if (digits.hides(value, by)) addUnguarded(value, ["size"], TOO_FEW_DIGITS);
      else guard.guarded += count;
    }
  };
  const visit: SeriesVisitor = (values) => values.forEach(examine);
  visit.splitsAt = (allowance) => turningSizes(allowance, by);
  const comparison = await compareSeries(base, base, options, visit);
  const { unreadable } = comparison;
  return {
    ...guard,
    isBinary: addressOf(comparison) === "offset",
    unreadable,
    unguarded: [...unguarded.values()],
  };
}

/** By its digits too, since a value such as 1e-999 is zero only as a double. */
const isZero = ({ base, baseValue }: ValuePair): boolean => baseValue === 0 && significantDigits(base) === "";

function exampleOf(value: ValuePair): ExampleValue {
  return { line: value.baseLine, place: placeOf(value), value: value.base };
}

export function emptyGroup(blame: string): UnguardedValues {
  return { blame, count: 0, missed: { size: 0, sign: 0, zero: 0 }, examples: [] };
}
