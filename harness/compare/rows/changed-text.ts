// The numbers of two cells whose text differs. The verdict is settled by then; they tell how large the change is.
import { type Cell, NUMBER_MARK } from "./cells.ts";
import { type CellsJudgement, type JudgedPair, judgeTokens } from "./judge-cells.ts";

const wordsOf = ({ shape }: Cell): string[] => shape.match(/\p{L}+/gu) ?? [];

/** Lines may be paired for want of better ones. Those that have nothing in common have no numbers to compare. */
function areRelated(base: Cell, tst: Cell): boolean {
  const [a, b] = [wordsOf(base), new Set(wordsOf(tst))];
  if (a.length === 0 || b.size === 0 || a.some((word) => b.has(word))) return true;
  // Both may begin with a number, as the rows of a table do.
  if (base.shape.startsWith(NUMBER_MARK) && tst.shape.startsWith(NUMBER_MARK)) return true;
  return base.numbers.some(({ value }, at) => value === tst.numbers[at]?.value);
}

/** How many numbers have a partner, counted from the start and from the end: all, or those among the same words. */
function partnersIn(base: Cell, tst: Cell): [fromStart: number, fromEnd: number] {
  const most = Math.min(base.numbers.length, tst.numbers.length);
  if (most === 0 || base.key || !areRelated(base, tst)) return [0, 0];
  if (base.numbers.length === tst.numbers.length) return [most, 0];
  const [a, b] = [base.shape.split(NUMBER_MARK), tst.shape.split(NUMBER_MARK)];
  // In a bare list, nothing tells which number has come or gone, unless a word stands in its place.
  let start = 0;
  while (start < most && a[start] === b[start]) start++;
  if (start === most && a[start] === "" && b[start] === "") return [0, 0];
  let end = 0;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [start, end];
}

/** The judgement with those numbers among its pairs, and how many of the result's are left without a partner. */
export function withNumbersInChangedText(strictly: CellsJudgement): {
  judgement: CellsJudgement;
  unpaired: number;
} {
  if (strictly.mismatches.length === 0) return { judgement: strictly, unpaired: 0 };
  const pairs: JudgedPair[] = [...strictly.pairs];
  let unpaired = 0;
  for (const { base, tst } of strictly.mismatches) {
    unpaired += tst?.numbers.length ?? 0;
    if (!base || !tst) continue;
    const [start, end] = partnersIn(base, tst);
    unpaired -= start + end;
    const path = typeof base.id === "string" ? base.id : undefined;
    for (let count = 0; count < start + end; count++) {
      const at = count < start ? count : count - start - end;
      const [a, b] = [base.numbers.at(at), tst.numbers.at(at)];
      if (a && b) pairs.push(judgeTokens(a, b, path));
    }
  }
  pairs.sort((a, b) => a.base.field - b.base.field);
  return { judgement: { ...strictly, pairs }, unpaired };
}
