import { isFillValue, SMALLEST_FILL, SMALLEST_HUGE } from "../../rules/fill-values.ts";
import { shortestSingle } from "./number-text.ts";
import type { VariablePair } from "./pair.ts";

const DECLARING = ["_FillValue", "missing_value"];
/** Those of 64-bit integers, as doubles. */
const WIDE_LIMITS = [2 ** 63, 2 ** 64];

/** Tells the values of one variable that stand for "no data", fast enough to be asked about every value. */
export class Fills {
  private readonly declared: number[];
  private readonly isSingle: boolean;
  private lastSize = 0.5;
  private lastWasFill = false;

  constructor({ base, tst, magnitude }: VariablePair) {
    this.isSingle = base.type === "float32";
    const attributes = [base, tst].flatMap((side) =>
      DECLARING.flatMap((key) => side.attributes.get(key) ?? []),
    );
    const values = attributes.flatMap(({ values }) => Array.from<unknown>(values.slice(0, 8)).map(Number));
    values.push(...[base, tst].flatMap(({ fill }) => fill ?? []));
    const stored = values.map((value) => (this.isSingle ? Math.fround(value) : value));
    this.declared = [...new Set(magnitude ? stored.map(Math.abs) : stored)];
  }

  /** The variable's attributes name it, or it stands where nothing was written. */
  isDeclared(value: number): boolean {
    const { declared } = this;
    for (let at = 0; at < declared.length; at++) if (declared[at] === value) return true;
    return false;
  }

  /** Whether some place has such a value on one side alone. */
  areDeclaredInOne(base: Float64Array, tst: Float64Array): boolean {
    for (const fill of this.declared)
      for (let at = 0; at < base.length; at++) if ((base[at] === fill) !== (tst[at] === fill)) return true;
    return false;
  }

  /** It is declared, or is one of the usual ones, such as -999. */
  has(value: number): boolean {
    if (this.isDeclared(value)) return true;
    const size = Math.abs(value);
    if (size < SMALLEST_FILL) return false;
    if (size !== this.lastSize) {
      this.lastSize = size;
      this.lastWasFill =
        WIDE_LIMITS.includes(size) ||
        (mayBeFill(size) && (isFillValue(size) || (this.isSingle && isFillValue(shortestSingle(size)))));
    }
    return this.lastWasFill;
  }
}

/** Rules out most sizes without printing them: a fill value is all nines, or near a power of two or of ten. */
function mayBeFill(size: number): boolean {
  if (size > 1e38) return true;
  if (size < SMALLEST_HUGE)
    return Math.floor(size) % 100 === 99 || size === 32767 || size === 32768 || size === 65535;
  const [tens, twos] = [Math.log10(size), Math.log2(size)];
  return Math.abs(tens - Math.round(tens)) < 0.005 || Math.abs(twos - Math.round(twos)) < 1e-6;
}
