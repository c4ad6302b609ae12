import { doubleOf, judgeNumbers, UNBOUNDED } from "../numbers/judge.ts";
import { judgeReadings, settlesDoubt } from "../numbers/readings.ts";
import type { Clause } from "../rules/rulebook.ts";
import { scaleOfPair } from "../rules/scales.ts";
import type { NumberComparison, ValuePair } from "../types.ts";
import type { Cell, NumberToken } from "./cells.ts";

export interface JudgedPair {
  base: NumberToken;
  tst: NumberToken;
  path?: string;
  clause: Clause;
  result: NumberComparison;
  /** Set where the two numbers are a column's means or spreads. */
  pooling?: Pick<ValuePair, "statistic" | "pooled">;
}

/** Two cells whose text differs, or one without a partner. */
export interface Mismatch {
  base?: Cell;
  tst?: Cell;
}

export interface CellsJudgement {
  agree: boolean;
  pairs: JudgedPair[];
  mismatches: Mismatch[];
}

/** A mean takes in no NaN, second reading or doubtful number, so those are judged in their places. */
const isPooled = ({ value, otherReading, doubtful }: NumberToken): boolean =>
  !otherReading && !doubtful && finiteOrNull(value) !== null;

function judgeBy(clause: Clause, base: NumberToken, tst: NumberToken): NumberComparison {
  if (clause.statistics && isPooled(base) && isPooled(tst))
    return { agree: true, absError: 0, relError: 0, share: 0 };
  const columnMax = clause.tolerance.absOfMax ? scaleOfPair(base, tst).written : 0;
  const result = judgeReadings(base, tst, (a, b) => judgeNumbers(a, b, clause.tolerance, columnMax));
  if (!clause.exact || base.value === tst.value) return result;
  return {
    ...result,
    agree: false,
    share: UNBOUNDED,
    strict: result.strict === "nonfinite" ? "nonfinite" : "exact",
  };
}

/** Where the two sides fall under different rules, the pair must satisfy both. */
export function judgeTokens(base: NumberToken, tst: NumberToken, path?: string): JudgedPair {
  const first = { base, tst, path, clause: base.clause, result: judgeBy(base.clause, base, tst) };
  if (tst.clause === base.clause || !first.result.agree) return first;
  const result = judgeBy(tst.clause, base, tst);
  return !result.agree || result.share > first.result.share
    ? { ...first, clause: tst.clause, result }
    : first;
}

function partnered(base: Cell[], tst: Cell[]): Mismatch[] {
  if (base.length === tst.length && base.every(({ id }, index) => id === tst[index]?.id)) {
    return base.map((cell, index) => ({ base: cell, tst: tst[index] }));
  }
  const tstById = new Map(tst.map((cell) => [cell.id, cell]));
  const pairs = base.map((cell) => ({ base: cell, tst: tstById.get(cell.id) }));
  for (const { id } of base) tstById.delete(id);
  return [...pairs, ...[...tstById.values()].map((cell) => ({ tst: cell }))];
}

/** The numbers of two cells, when nothing else differs. Doubtful ones count only where their text differs. */
function numbersOf(base: Cell, tst: Cell): [NumberToken[], NumberToken[]] | undefined {
  if (base.shape === tst.shape) return [base.numbers, tst.numbers];
  if (!base.withDoubtful && !tst.withDoubtful) return undefined;
  const [a, b] = [base.withDoubtful?.() ?? base, tst.withDoubtful?.() ?? tst];
  if (a.shape !== b.shape) return undefined;
  const numbers: [NumberToken[], NumberToken[]] = [[], []];
  for (const [at, first] of a.numbers.entries()) {
    const second = b.numbers[at] ?? first;
    if (first.doubtful && second.doubtful && first.written === second.written) continue;
    if (!settlesDoubt(first, second)) return undefined;
    numbers[0].push(first);
    numbers[1].push(second);
  }
  return numbers;
}

export function judgeCells(baseCells: Cell[], tstCells: Cell[]): CellsJudgement {
  const pairs: JudgedPair[] = [];
  const mismatches: Mismatch[] = [];
  for (const { base, tst } of partnered(baseCells, tstCells)) {
    const numbers = base && tst && numbersOf(base, tst);
    if (!numbers) {
      mismatches.push({ base, tst });
      continue;
    }
    const path = typeof base.id === "string" ? base.id : undefined;
    for (const [index, token] of numbers[0].entries()) {
      pairs.push(judgeTokens(token, numbers[1][index] ?? token, path));
    }
  }
  return { agree: mismatches.length === 0 && pairs.every(({ result }) => result.agree), pairs, mismatches };
}

/** Whether nothing but numbers differs, once the doubtful ones are settled. */
export function alikeWithDoubtful(base: Cell[], tst: Cell[]): boolean {
  return (
    base.length === tst.length &&
    base.every((cell, at) => cell.id === tst[at]?.id && numbersOf(cell, tst[at]) !== undefined)
  );
}

/** Whether nothing but plain numbers differs. */
export function alike(base: Cell[], tst: Cell[]): boolean {
  return (
    base.length === tst.length &&
    base.every(({ id, shape }, at) => id === tst[at]?.id && shape === tst[at].shape)
  );
}

function finiteOrNull(text: string): number | null {
  return /[n#]/i.test(text) ? null : Math.max(-UNBOUNDED, Math.min(doubleOf(text), UNBOUNDED)) + 0;
}

export function valuePair(
  { base, tst, path, clause, result, pooling }: JudgedPair,
  baseLine: number,
  tstLine: number,
): ValuePair {
  const pair: ValuePair = {
    baseLine,
    tstLine,
    field: base.field,
    base: base.written,
    tst: tst.written,
    baseValue: finiteOrNull(base.value),
    tstValue: finiteOrNull(tst.value),
    ...result,
    tolerance: clause.tolerance,
  };
  if (base.column !== undefined) pair.column = base.column;
  if (path !== undefined) pair.path = path;
  if (clause.rule !== undefined) pair.rule = clause.rule;
  if (tst.flipped) pair.flipped = true;
  return pooling ? Object.assign(pair, pooling) : pair;
}
