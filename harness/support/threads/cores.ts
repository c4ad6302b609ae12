/** The counters of a `Cores`, which can be sent to another thread and stay shared. */
export interface CoreCounts {
  /** Below zero while a case has started on a core that is still lent out. */
  free: Int32Array;
  borrowed: Int32Array;
}

function counter(value: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(value);
}

/** The cores that a command may use. Cases take theirs, and a large comparison borrows those that are left. */
export class Cores {
  constructor(readonly counts: CoreCounts) {}

  static of(count: number): Cores {
    return new Cores({ free: counter(count), borrowed: counter(0) });
  }

  /** Counts these cores as taken while `work` lasts. It never waits: the scheduler has decided that they are its. */
  async using<Result>(count: number, work: () => Promise<Result>): Promise<Result> {
    Atomics.sub(this.counts.free, 0, count);
    try {
      return await work();
    } finally {
      Atomics.add(this.counts.free, 0, count);
    }
  }

  /** The same cores, with a count of its own of those that it borrows. */
  borrower(): Cores {
    return new Cores({ free: this.counts.free, borrowed: counter(0) });
  }

  /** Takes a core if one is free. */
  borrow(): boolean {
    const { free, borrowed } = this.counts;
    for (let count = Atomics.load(free, 0); count > 0; count = Atomics.load(free, 0)) {
      if (Atomics.compareExchange(free, 0, count, count - 1) !== count) continue;
      Atomics.add(borrowed, 0, 1);
      return true;
    }
    return false;
  }

  /** Whether a case has started on a core that is lent out. */
  get isShort(): boolean {
    return Atomics.load(this.counts.free, 0) < 0;
  }

  giveBack(): void {
    Atomics.sub(this.counts.borrowed, 0, 1);
    Atomics.add(this.counts.free, 0, 1);
  }

  /** For a borrower whose thread was stopped. */
  giveBackAll(): void {
    Atomics.add(this.counts.free, 0, Atomics.exchange(this.counts.borrowed, 0, 0));
  }
}
