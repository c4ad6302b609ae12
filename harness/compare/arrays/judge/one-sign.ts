// `oneSign` in a variable: a row runs along its last axis, a column along the one before, and a table is all of it.
import { InputError } from "../../../support/errors.ts";
import type { Work } from "../../input/byte-reader.ts";
import { gainOfFlip } from "../../rules/signs.ts";
import type { Rule } from "../../settings.ts";
import type { Variable } from "../dataset.ts";
import { countOf } from "../limits.ts";
import { Fills } from "./fills.ts";
import { isFloatType } from "./number-text.ts";
import { VariablePair } from "./pair.ts";

/** The pair, with the result's vectors turned to the baseline's signs. It weighs them as `SignVote` does, in bulk. */
export function* withSignsSettled(
  pair: VariablePair,
  along: NonNullable<Rule["oneSign"]>,
): Work<VariablePair> {
  const { base, tst, name, size } = pair;
  if (/\.(re|im)$/.test(name)) {
    const fault = `"oneSign" cannot be used on ${name}: with a sign for each part, a conjugate would pass`;
    throw new InputError(fault);
  }
  // Integers are labels and counts.
  if (base === tst || !isFloatType(base.type)) return pair;
  const isColumn = along === "column" && base.shape.length > 1;
  const stride = isColumn ? (base.shape.at(-1) ?? 1) : 1;
  const length = along === "table" ? size : (base.shape.at(isColumn ? -2 : -1) ?? 1);
  if (length < 2) return pair;
  const vectorAt = (index: number) => Math.floor(index / (length * stride)) * stride + (index % stride);

  const fills = new Fills(pair);
  const balances = new Float64Array(countOf(base.shape) / length);
  for (const slice of new VariablePair(base, tst).slices()) {
    const [first, second] = slice.doubles();
    for (let at = 0; at < slice.count; at++) {
      const [x, y] = [first[at] as number, second[at] as number];
      const gain = gainOfFlip(x, y);
      if (!Number.isFinite(gain) || (x === y && fills.has(x))) continue;
      const vector = vectorAt(pair.indexOf(slice.start + at));
      balances[vector] = (balances[vector] as number) + gain;
    }
    yield;
  }
  if (!balances.some((balance) => balance < 0)) return pair;

  const isFlipped = (index: number, value: number) =>
    (balances[vectorAt(index)] as number) < 0 && !fills.isDeclared(value) && !fills.isDeclared(-value);
  const turned = (values: ReturnType<Variable["read"]>, indexAt: (at: number) => number) =>
    (values as Float64Array).map((value, at) => (isFlipped(indexAt(at), value) ? -value : value));
  const byColumns = base.readByColumns && tst.readByColumns?.bind(tst);
  const changed: Variable = {
    ...tst,
    read: (start, count) => turned(tst.read(start, count), (at) => start + at),
    readByColumns:
      byColumns && ((start, count) => turned(byColumns(start, count), (at) => pair.indexOf(start + at))),
  };
  return Object.assign(new VariablePair(base, changed, pair.magnitude, pair.period), { isFlipped });
}
