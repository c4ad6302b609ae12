// `oneSign`: a vector of the result is judged with whichever sign brings it nearer to the baseline's. The choice is
// made once for the whole vector, so a poor one can only fail a comparison.
import type { NumberToken } from "../rows/cells.ts";

/** Half of what the error of a pair grows by if one sign changes. Unlike a product, it cannot underflow. */
export const gainOfFlip = (base: number, tst: number): number =>
  Math.sign(base) * Math.sign(tst) * Math.min(Math.abs(base), Math.abs(tst));

/** Weighs the two signs for one vector. */
export class SignVote {
  private count = 0;
  private balance = 0;

  add(base: number, tst: number): void {
    this.count++;
    const gain = gainOfFlip(base, tst);
    if (Number.isFinite(gain)) this.balance += gain;
  }

  /** A number that stands alone is no vector: it may be the eigenvalue beside one. */
  get isFlipped(): boolean {
    return this.count > 1 && this.balance < 0;
  }
}

export function voteOf<Key>(votes: Map<Key, SignVote>, key: Key): SignVote {
  const vote = votes.get(key) ?? new SignVote();
  votes.set(key, vote);
  return vote;
}

export function flippedAmong<Key>(votes: Map<Key, SignVote>): Set<Key> {
  return new Set([...votes].flatMap(([key, { isFlipped }]) => (isFlipped ? [key] : [])));
}

const negated = (text: string): string =>
  text.startsWith("-") ? text.slice(1) : `-${text.replace(/^\+/, "")}`;

export function flip(token: NumberToken): void {
  token.value = negated(token.value);
  token.otherReading &&= token.otherReading.map((text, at) => (at === 0 ? negated(text) : text));
  token.flipped = true;
}
