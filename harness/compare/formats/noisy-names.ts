// A column's name may carry a computed number, as in T(x=0.30000000000000004), and so may have noise in it.
import { judgeNumbers } from "../numbers/judge.ts";
import { differInZeros } from "../numbers/readings.ts";
import { type Cell, columnCell, type TextStyle } from "../rows/cells.ts";
import { judgeCells } from "../rows/judge-cells.ts";
import type { LineRules } from "../rules/line-rules.ts";

/** A tolerance that suits a column's values may be far too wide for its name: x=0.3 is not x=0.4. */
const MOST_NOISE = { rel: 1e-6, abs: 1e-12 };
/** Keeps the time linear in a very wide table. */
const MOST_CANDIDATES = 64;

interface Header {
  names: string[];
  text: TextStyle;
}

function differByNoise(base: Cell, tst: Cell): boolean {
  const isNoise = base.numbers.every(({ value }, at) => {
    const other = tst.numbers[at]?.value ?? value;
    return judgeNumbers(value, other, MOST_NOISE).agree && !differInZeros(value, other);
  });
  return isNoise && judgeCells([base], [tst]).agree;
}

/** The result's names, with the baseline's name in place of each that differs from it only by noise. */
export function withoutNoise(base: Header, tst: Header, rulesOf: () => LineRules): string[] {
  const [baseNames, tstNames] = [new Set(base.names), new Set(tst.names)];
  if (base.names.length === 0 || tst.names.every((name) => baseNames.has(name))) return tst.names;
  const rules = rulesOf();
  const cellOf = (name: string, field: number, style: TextStyle): Cell =>
    columnCell(name, { field, clause: rules.clauseAt(field) }, style);

  const lost = new Map<string, Cell[]>();
  // From the last to the first, so that the usual partner is at the end of its list, where taking it is cheap.
  for (const [at, name] of [...base.names.entries()].reverse()) {
    if (tstNames.has(name)) continue;
    const cell = cellOf(name, at + 1, base.text);
    const alike = lost.get(cell.shape) ?? [];
    alike.push(cell);
    lost.set(cell.shape, alike);
  }
  return tst.names.map((name, at) => {
    if (baseNames.has(name)) return name;
    const alike = lost.get(cellOf(name, at + 1, tst.text).shape) ?? [];
    const partner = alike
      .slice(-MOST_CANDIDATES)
      .findLast((cell) => differByNoise(cell, cellOf(name, Number(cell.id), tst.text)));
    if (partner) alike.splice(alike.lastIndexOf(partner), 1);
    return partner?.text ?? name;
  });
}
