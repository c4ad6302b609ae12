// Runs that lie end to end, known by where each starts.

/** Where each of these lengths starts when they are put end to end, and at last their sum. */
export function startsOf(lengths: number[]): number[] {
  let sum = 0;
  return [0, ...lengths.map((length) => (sum += length))];
}

/** The last run that starts at or before `index`. */
export function runOf(starts: ArrayLike<number>, index: number): number {
  let first = 0;
  for (let last = starts.length - 1; first < last; ) {
    const middle = (first + last + 1) >>> 1;
    if ((starts[middle] as number) <= index) first = middle;
    else last = middle - 1;
  }
  return first;
}
