// What engines print where they have no number.

import { isBinary } from "../../compare/index.ts";
import { type Content, chunksOf } from "../../support/content.ts";

/** As C, Fortran, Julia, NumPy, Java and old Windows runtimes print them. */
export const NO_NUMBER =
  /\d\.#[a-z]+\d*|(?<![a-z_])(?:[qs]?nan[qs]?|inf(?:inity)?)(?:16|32|im|[ij])?(?![a-z_])|∞|\*{2,}/gi;
export const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?/gi;

export function describeStandIn(standIn: string, line?: number): string {
  const meaning = standIn.startsWith("*") ? " (an overflow)" : "";
  return `${standIn}${meaning} in place of a number on line ${line}`;
}

/** Visiting every line is slow, and most large outputs hold nothing like a stand-in. */
export async function mayHoldStandIn(content: Content): Promise<boolean> {
  let seam = "";
  for await (const chunk of chunksOf(content)) {
    // It may be packed text.
    if (seam === "" && isBinary(chunk)) return true;
    const text = seam + chunk.toString("latin1");
    // The last three bytes are those of the sign for infinity.
    if (/nan|inf|\*\*|\.#|\xe2\x88\x9e/i.test(text)) return true;
    seam = text.slice(-2);
  }
  return false;
}
