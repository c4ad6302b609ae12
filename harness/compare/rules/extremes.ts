/** The largest errors so far under one clause. */
export class Extremes {
  rel = Number.MIN_VALUE;
  abs = Number.MIN_VALUE;
  /** Of the pairs that agree. */
  share = Number.MIN_VALUE;
  /** Of the pairs that do not. */
  failingRel = Number.MIN_VALUE;
  failed = false;
  tallied = false;
}
