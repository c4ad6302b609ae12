import type { Source, ValuePair } from "../../compare/index.ts";
import { compareOutput } from "../../judge/compare-output.ts";
import type { OutputSpec } from "../../project/outputs.ts";
import { placeOf } from "../evidence/describe.ts";

/** How far one version of a baseline is from another. */
export interface Movement {
  /** The largest relative change of a value, and that value, by its line in the later version (0 in an array file). */
  rel: number;
  worst?: { line: number; place: string; from: string; to: string };
  /** How many values changed at all, of how many. */
  changed: number;
  values: number;
  /** More than numbers changed. */
  text: boolean;
  /** The later version would pass against the earlier under today's settings. */
  withinTolerance: boolean;
}

/** Near zero a relative change means nothing, and the settings say so by an absolute tolerance. */
function isNearZero({ agree, relError, tolerance }: ValuePair): boolean {
  return agree && relError > (tolerance.rel ?? 0) && Boolean(tolerance.abs ?? tolerance.absOfMax);
}

export async function movementOf(from: Source, to: Source, spec: OutputSpec): Promise<Movement> {
  let worst: ValuePair | undefined;
  let changed = 0;
  const { same, comparison } = await compareOutput(spec, from, to, {
    maySkip: (_line, share) => share === 0,
    visit(values) {
      for (const value of values.filter(({ absError }) => absError > 0)) {
        changed += value.count ?? 1;
        if (!isNearZero(value) && value.relError > (worst?.relError ?? 0)) worst = value;
      }
    },
  });
  const { onlyNumbers, values } = comparison;
  return {
    rel: worst?.relError ?? 0,
    worst: worst && { line: worst.tstLine, place: placeOf(worst), from: worst.base, to: worst.tst },
    changed,
    values: values.compared,
    text: !onlyNumbers,
    withinTolerance: same,
  };
}

export const hasMoved = ({ changed, text }: Movement): boolean => changed > 0 || text;
