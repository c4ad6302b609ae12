// A k-d tree over a range of points. Each node keeps its box, so crowds of coincident points are passed over at once.

const LEAF_POINTS = 12;

export class PointTree {
  /** The points' numbers. Each node is a stretch of these, and its children are the two halves. */
  readonly #order: Uint32Array;
  /** Their coordinates in that order, so that neighbours in space are neighbours in memory. */
  readonly #places: Float64Array;
  /** For each node, the least x, y and z, and then the greatest. Node `n` has the children `2n` and `2n + 1`. */
  readonly #boxes: Float64Array;
  readonly #target = new Float64Array(3);
  /** The square of the distance past which the search has no interest. */
  #reach = 0;
  #found = -1;

  constructor(
    private readonly points: Float64Array,
    first: number,
    end: number,
  ) {
    this.#order = new Uint32Array(end - first).map((_, at) => first + at);
    this.#places = points.slice(3 * first, 3 * end);
    const levels = Math.ceil(Math.log2(Math.max(1, (end - first) / LEAF_POINTS)));
    this.#boxes = new Float64Array(6 * 2 ** (levels + 1));
    this.#build(1, 0, end - first);
  }

  /** Its points, with neighbours together. Searching for them in this order keeps the processor's cache warm. */
  get order(): Uint32Array {
    return this.#order;
  }

  nearest(point: number): number {
    this.#aim(point, Infinity);
    this.#found = this.#order[0] as number;
    this.#nearest(1, 0, this.#order.length);
    return this.#found;
  }

  /** Visits each of its points that lies within `radius` of `point`. */
  within(point: number, radius: number, visit: (found: number) => void): void {
    this.#aim(point, radius * radius);
    this.#within(1, 0, this.#order.length, visit);
  }

  #aim(point: number, reach: number): void {
    for (let axis = 0; axis < 3; axis++) this.#target[axis] = this.points[3 * point + axis] as number;
    this.#reach = reach;
  }

  #nearest(node: number, from: number, to: number): void {
    if (to - from <= LEAF_POINTS) {
      for (let at = from; at < to; at++) {
        const square = this.#toPoint(at);
        if (square >= this.#reach) continue;
        this.#reach = square;
        this.#found = this.#order[at] as number;
      }
      return;
    }
    const middle = (from + to) >>> 1;
    const low = this.#toBox(2 * node);
    const high = this.#toBox(2 * node + 1);
    if (low <= high && low < this.#reach) this.#nearest(2 * node, from, middle);
    if (high < this.#reach) this.#nearest(2 * node + 1, middle, to);
    if (low > high && low < this.#reach) this.#nearest(2 * node, from, middle);
  }

  #within(node: number, from: number, to: number, visit: (found: number) => void): void {
    if (this.#toBox(node) > this.#reach) return;
    if (to - from <= LEAF_POINTS) {
      for (let at = from; at < to; at++)
        if (this.#toPoint(at) <= this.#reach) visit(this.#order[at] as number);
      return;
    }
    const middle = (from + to) >>> 1;
    this.#within(2 * node, from, middle, visit);
    this.#within(2 * node + 1, middle, to, visit);
  }

  #toPoint(at: number): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = (this.#places[3 * at + axis] as number) - (this.#target[axis] as number);
      square += gap * gap;
    }
    return square;
  }

  #toBox(node: number): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const target = this.#target[axis] as number;
      const below = (this.#boxes[6 * node + axis] as number) - target;
      const gap = below > 0 ? below : target - (this.#boxes[6 * node + 3 + axis] as number);
      if (gap > 0) square += gap * gap;
    }
    return square;
  }

  #build(node: number, from: number, to: number): void {
    let [widestAxis, widest] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let at = from; at < to; at++) {
        const value = this.#places[3 * at + axis] as number;
        if (value < least) least = value;
        if (value > most) most = value;
      }
      this.#boxes[6 * node + axis] = least;
      this.#boxes[6 * node + 3 + axis] = most;
      if (most - least > widest) [widestAxis, widest] = [axis, most - least];
    }
    if (to - from <= LEAF_POINTS) return;
    const middle = (from + to) >>> 1;
    this.#partition(widestAxis, from, to - 1, middle);
    this.#build(2 * node, from, middle);
    this.#build(2 * node + 1, middle, to);
  }

  /** Hoare's selection: afterwards nothing before `middle` is greater along the axis than anything from it on. */
  #partition(axis: number, first: number, last: number, middle: number): void {
    const places = this.#places;
    for (let low = first, high = last, seed = last; low < high; ) {
      // Meshes are regular enough to defeat a pivot from any fixed place.
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
      const pivot = places[3 * (low + Math.floor((seed / 2 ** 32) * (high - low + 1))) + axis] as number;
      let up = low;
      let down = high;
      while (up <= down) {
        while ((places[3 * up + axis] as number) < pivot) up++;
        while ((places[3 * down + axis] as number) > pivot) down--;
        if (up <= down) this.#swap(up++, down--);
      }
      if (down < middle) low = up;
      if (middle < up) high = down;
    }
  }

  #swap(a: number, b: number): void {
    const point = this.#order[a] as number;
    this.#order[a] = this.#order[b] as number;
    this.#order[b] = point;
    for (let axis = 0; axis < 3; axis++) {
      const value = this.#places[3 * a + axis] as number;
      this.#places[3 * a + axis] = this.#places[3 * b + axis] as number;
      this.#places[3 * b + axis] = value;
    }
  }
}
