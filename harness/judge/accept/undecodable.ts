// An array file that is cut short equals itself. As a baseline it would pass the same fault, and nothing else.
import { formatOfSource, isArrayFormat, type SeriesVisitor } from "../../compare/index.ts";
import { compareOutput } from "../compare-output.ts";
import type { Sides } from "../sides.ts";

/** Why a result is an array file that cannot be read through. What the rules ignore need not be readable. */
export async function decodingFaultIn({ tst, spec }: Sides): Promise<string | undefined> {
  if (!tst || spec.compareWith || !isArrayFormat(await formatOfSource(tst, spec.options))) return undefined;
  const visit: SeriesVisitor = () => {};
  visit.whole = function* () {};
  const { comparison } = await compareOutput(spec, tst, tst, { visit });
  return comparison.unreadable;
}
