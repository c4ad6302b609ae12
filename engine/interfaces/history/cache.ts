import { GRADIENT, type Request, type Response } from "../interface.ts";

type RequestedData = Pick<Request, "activeSet" | "derivativeVariables">;

const RUNNING = 0;
const DONE = 1;
const WITHDRAWN = 2;
const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/**
 * The evaluations of one interface, found by their exact point. It is a hash table over flat arrays, because a Map
 * with text keys would take longer than most direct functions do.
 */
export class Cache {
  readonly #width: number;
  readonly #stride: number;
  /** For each row: its point, its values, its state. */
  #numbers: Float64Array;
  /** Row numbers plus 1, with 0 for a free slot. It is never more than half full. */
  #slots = new Int32Array(256);
  readonly #requested: RequestedData[] = [];
  readonly #gradients = new Map<number, Response["gradients"]>();

  constructor(variables: number, responses: number) {
    this.#width = variables;
    this.#stride = variables + responses + 1;
    this.#numbers = new Float64Array((this.#stride * this.#slots.length) / 2);
  }

  get rows(): number {
    return this.#requested.length;
  }

  get bytes(): number {
    return this.#numbers.byteLength;
  }

  /** The row, finished or still running, that has this point and all the requested data. -1 if there is none. */
  find(point: readonly number[], requested: RequestedData): number {
    const mask = this.#slots.length - 1;
    for (let slot = this.#hash(point, 0) & mask; this.#slots[slot]; slot = (slot + 1) & mask) {
      const row = (this.#slots[slot] as number) - 1;
      let j = 0;
      while (j < this.#width && Object.is(this.#numbers[row * this.#stride + j], point[j])) j++;
      if (
        j === this.#width &&
        this.#state(row) !== WITHDRAWN &&
        covers(this.#requested[row] as RequestedData, requested)
      )
        return row;
    }
    return -1;
  }

  /** A new row, for an evaluation that is about to run. */
  reserve(point: readonly number[], { activeSet, derivativeVariables }: RequestedData): number {
    const row = this.rows;
    if (2 * row >= this.#slots.length) this.#grow();
    const last = this.#requested[row - 1];
    const same = last?.activeSet === activeSet && last.derivativeVariables === derivativeVariables;
    this.#requested.push(same ? last : { activeSet, derivativeVariables });
    for (let j = 0; j < this.#width; j++) this.#numbers[row * this.#stride + j] = point[j] as number;
    this.#index(row);
    return row;
  }

  /** Stores a response. Callers that already wait for the row can read a pending one, but `find` skips it. */
  fill(row: number, { values, gradients, pending }: Response): void {
    const start = row * this.#stride + this.#width;
    for (let i = 0; i < values.length; i++) this.#numbers[start + i] = values[i] as number;
    this.#numbers[start + values.length] = pending ? WITHDRAWN : DONE;
    if (gradients?.some(Boolean)) this.#gradients.set(row, gradients);
  }

  /** Gives up a row whose evaluation will not finish. */
  withdraw(row: number): void {
    if (this.isRunning(row)) this.#numbers[(row + 1) * this.#stride - 1] = WITHDRAWN;
  }

  isRunning(row: number): boolean {
    return this.#state(row) === RUNNING;
  }

  read(row: number): Response {
    const start = row * this.#stride;
    const values = Array.from(this.#numbers.subarray(start + this.#width, start + this.#stride - 1));
    return { values, gradients: this.#gradients.get(row), duplicate: true };
  }

  #state(row: number): number | undefined {
    return this.#numbers[(row + 1) * this.#stride - 1];
  }

  #hash(numbers: ArrayLike<number>, start: number): number {
    let hash = 0;
    for (let j = start; j < start + this.#width; j++) {
      const value = numbers[j] as number;
      // NaN has many bit patterns.
      bits[0] = Number.isNaN(value) ? 0 : value;
      hash = mix(mix(hash ^ (words[0] as number)) ^ (words[1] as number));
    }
    return mix(hash);
  }

  #index(row: number): void {
    const mask = this.#slots.length - 1;
    let slot = this.#hash(this.#numbers, row * this.#stride) & mask;
    while (this.#slots[slot]) slot = (slot + 1) & mask;
    this.#slots[slot] = row + 1;
  }

  #grow(): void {
    const old = this.#numbers;
    this.#numbers = new Float64Array(2 * old.length);
    this.#numbers.set(old);
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let row = 0; row < this.rows; row++) this.#index(row);
  }
}

function mix(word: number): number {
  const product = Math.imul(word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function covers(cached: RequestedData, { activeSet, derivativeVariables }: RequestedData): boolean {
  if (activeSet.some((wanted, i) => wanted & ~(cached.activeSet[i] as number))) return false;
  const needsGradients = activeSet.some((wanted) => wanted & GRADIENT);
  return !needsGradients || cached.derivativeVariables.join() === derivativeVariables.join();
}
