import type { Point } from "./types.ts";

type Score = (point: Point) => number;

const NONE = Number.NEGATIVE_INFINITY;

/** A value that no tolerance covers must not hide the worst of those that have one. */
export const WORST: Score[] = [
  ({ share, worst }) => (worst ? Number.POSITIVE_INFINITY : share),
  ({ share }) => (share < Number.MAX_VALUE ? share : NONE),
];

/** The worst point, and those that give both curves their outline. */
export const WORST_AND_EXTREMES: Score[] = [
  ...WORST,
  ({ baseValue }) => baseValue ?? NONE,
  ({ tstValue }) => tstValue ?? NONE,
  ({ baseValue }) => (baseValue === null ? NONE : -baseValue),
  ({ tstValue }) => (tstValue === null ? NONE : -tstValue),
];

/** Any number of points in bounded memory: of each stretch of x, the highest by each score stays. */
export class Thinned {
  #stretches = new Map<number, Point[]>();
  #width = 1;

  constructor(
    private readonly scores: Score[],
    private readonly mostStretches: number,
  ) {}

  add(point: Point): void {
    this.#place(point);
    while (this.#stretches.size > this.mostStretches) {
      const { points } = this;
      this.#stretches = new Map();
      this.#width *= 2;
      for (const old of points) this.#place(old);
    }
  }

  get points(): Point[] {
    return [...new Set([...this.#stretches.values()].flat())].sort((a, b) => a.x - b.x);
  }

  #place(point: Point): void {
    const index = Math.floor(point.x / this.#width);
    const best = this.#stretches.get(index) ?? [];
    this.#stretches.set(index, best);
    for (const [at, score] of this.scores.entries()) {
      const leader = best[at];
      if (!leader || score(point) > score(leader)) best[at] = point;
    }
  }
}
