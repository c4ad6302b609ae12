// What `absOfMax` is a share of: the largest size in each column of each table.
import { absolute, atMost, parseDecimal } from "../numbers/decimal.ts";
import { doubleOf, isInteger } from "../numbers/judge.ts";
import { isFillValue } from "./fill-values.ts";

export type SideName = "base" | "tst";
type Group = number | string;

/** A number whose size is a scale. Verdicts rest on its text, as the double is rounded. */
export interface Scale {
  size: number;
  written: string;
}

/** A number, with its scale if it stands in a table. */
interface Measured {
  value: string;
  scale?: Scale;
}

const NO_SCALE: Scale = { size: 0, written: "0" };

function isLarger(a: Scale, b: Scale): boolean {
  if (a.size !== b.size || a.written === b.written) return a.size > b.size;
  return !atMost(absolute(parseDecimal(a.written)), absolute(parseDecimal(b.written)));
}

/** The smaller of the two sides' scales counts, so that a result that blows up cannot excuse itself. */
export function scaleOfPair(...pair: [Measured, Measured]): Scale {
  const [base, tst] = pair.map(({ scale, value }) => scale ?? ownScale(value)) as [Scale, Scale];
  return isLarger(base, tst) ? tst : base;
}

export const canBeScale = (size: number): boolean => Number.isFinite(size) && !isFillValue(size);

/** The scale of a number that stands in no table. */
function ownScale(written: string): Scale {
  const size = Math.abs(doubleOf(written));
  return canBeScale(size) ? { size, written } : NO_SCALE;
}

/** The scales of one table's columns. */
export class TableScales {
  private values?: Map<Group, Scale>;
  /** Integers that give the scale only to a column that has nothing else. */
  private counts?: Map<Group, Scale>;
  /** Some numbers share a scale. */
  isShared = false;

  constructor(private readonly acrossColumns: boolean) {}

  add(group: Group, written: string, hasName: boolean): void {
    // An integer may be a count in a heading or a row's number. Only in a named column is it surely one of the values.
    const isCount = (!hasName || this.acrossColumns) && !written.includes(".") && isInteger(written);
    const largest: Map<Group, Scale> = isCount ? (this.counts ??= new Map()) : (this.values ??= new Map());
    const key = isCount ? group : this.keyOf(group);
    const known = largest.get(key);
    this.isShared ||= known !== undefined;
    const size = Math.abs(doubleOf(written));
    if (known && (size < known.size || !isLarger({ size, written }, known))) return;
    largest.set(key, canBeScale(size) ? { size, written } : (known ?? NO_SCALE));
  }

  of(group: Group): Scale {
    return this.values?.get(this.keyOf(group)) ?? this.counts?.get(group) ?? NO_SCALE;
  }

  /** A JSON path says itself how far it reaches. */
  private keyOf(group: Group): Group {
    return this.acrossColumns && typeof group === "number" ? 0 : group;
  }
}

/** Lines that follow each other in one table. */
interface Run {
  first: number;
  last: number;
  table: number;
  label: string | undefined;
  scales: TableScales;
}

/** The tables of one side, under one clause. */
export class SideScales {
  private readonly runs: Run[] = [];
  private readonly labelled = new Map<string, TableScales>();

  constructor(private readonly acrossColumns: boolean) {}

  /** The table to add a line's numbers to. Lines come in order, and those with one label share a table. */
  enter(line: number, table: number, label?: string): TableScales {
    const run = this.runs.at(-1);
    if (run && (label === undefined ? run.table === table : run.label === label)) {
      run.last = line;
      return run.scales;
    }
    if (run && this.saysNothing(run)) this.runs.pop();
    const scales = (label !== undefined && this.labelled.get(label)) || new TableScales(this.acrossColumns);
    if (label !== undefined) this.labelled.set(label, scales);
    this.runs.push({ first: line, last: line, table, label, scales });
    return scales;
  }

  /** Undefined where the number is its own scale. */
  at(line: number, group: Group): Scale | undefined {
    let [low, high] = [0, this.runs.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.runs[middle] as Run).last < line) low = middle + 1;
      else high = middle;
    }
    const run = this.runs[low];
    return run && run.first <= line && line <= run.last ? run.scales.of(group) : undefined;
  }

  /** In a log most lines stand alone, and to keep them all would take memory in step with its length. */
  private saysNothing({ first, last, label, scales }: Run): boolean {
    return first === last && label === undefined && !scales.isShared;
  }
}
