// The error of every value of a variable, for those who draw it.
import type { Work } from "../../input/byte-reader.ts";
import { UNBOUNDED } from "../../numbers/judge.ts";
import type { Variable } from "../dataset.ts";
import type { JudgedVariable } from "./judge-variable.ts";
import { textOf } from "./number-text.ts";

export interface VariableErrors {
  /** The baseline's. */
  variable: Variable;
  placeOf: (index: number) => string;
  textOf: (value: number) => string;
  /** `share` is of the value's own tolerance. `error` is infinite where only one side is finite. */
  each(onValue: (index: number, base: number, tst: number, error: number, share: number) => void): Work;
}

export function errorsOf({ pair, criterion, normShare }: JudgedVariable): VariableErrors {
  return {
    variable: pair.base,
    placeOf: (index) => pair.placeOf(index),
    textOf: (value) => textOf(value, pair.base.type),
    *each(onValue) {
      for (const slice of pair.slices()) {
        const [base, tst] = slice.doubles();
        for (let at = 0; at < slice.count; at++) {
          const x = base[at] as number;
          const y = tst[at] as number;
          let error = slice.isWide ? slice.wideErrorAt(at) : Object.is(x, y) ? 0 : Math.abs(x - y);
          let share = criterion.clause.exact && !Object.is(x, y) ? UNBOUNDED : 0;
          if (!(error < Infinity)) [error, share] = [Infinity, UNBOUNDED];
          else if (error > 0)
            share = criterion.takesAll ? normShare : criterion.shareOf(x, y, error, slice, at);
          onValue(pair.indexOf(slice.start + at), x, y, error, Math.min(share, UNBOUNDED));
        }
        yield;
      }
    },
  };
}
