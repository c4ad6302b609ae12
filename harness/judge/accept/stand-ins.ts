// What engines print where they have no number.

/** As C, Fortran, Julia, NumPy, Java and old Windows runtimes print them. */
export const NO_NUMBER =
  /\d\.#[a-z]+\d*|(?<![a-z_])(?:[qs]?nan[qs]?|inf(?:inity)?)(?:16|32|im|[ij])?(?![a-z_])|∞|\*{2,}/gi;
export const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?/gi;

export function describeStandIn(standIn: string, line?: number): string {
  const meaning = standIn.startsWith("*") ? " (an overflow)" : "";
  return `${standIn}${meaning} in place of a number on line ${line}`;
}
