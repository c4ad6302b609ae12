import type { Sample, Slice } from "./pair.ts";

/** The pair with the largest figure of some kind so far. */
export class Leader {
  figure = -Infinity;
  sample: Sample | undefined = undefined;

  offer(figure: number, slice: Slice, at: number): void {
    if (!(figure > this.figure)) return;
    this.figure = figure;
    this.sample = slice.sampleAt(at);
  }
}

/** The pairs with the largest errors, which stand for any number of others. */
export class LargestErrors {
  readonly abs = new Leader();
  readonly rel = new Leader();
  readonly share = new Leader();

  offer(abs: number, rel: number, share: number, slice: Slice, at: number): void {
    this.abs.offer(abs, slice, at);
    this.rel.offer(rel, slice, at);
    this.share.offer(share, slice, at);
  }

  get samples(): Sample[] {
    return distinct([this.abs.sample, this.rel.sample, this.share.sample]);
  }
}

export function distinct(samples: (Sample | undefined)[]): Sample[] {
  return [...new Map(samples.flatMap((sample) => (sample ? [[sample.position, sample]] : []))).values()];
}
