// LZMA's range decoder and its model. The output is held whole, so it serves as the dictionary.

const STATES = 12;
/** States below this one follow a literal. */
const FIRST_MATCH_STATE = 7;
const MOST_POSITIONS = 16;
const EVEN_ODDS = 1024;

// Where each group of probabilities starts in the one table.
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + STATES * MOST_POSITIONS;
const IS_NOT_LAST = IS_REPEAT + STATES;
const IS_NOT_SECOND = IS_NOT_LAST + STATES;
const IS_NOT_THIRD = IS_NOT_SECOND + STATES;
const IS_LONG_REPEAT = IS_NOT_THIRD + STATES;
const SLOTS = IS_LONG_REPEAT + STATES * MOST_POSITIONS;
const NEAR_DISTANCES = SLOTS + 4 * 64;
const ALIGNMENT = NEAR_DISTANCES + 128;
const LENGTH_SIZE = 2 + 2 * 8 * MOST_POSITIONS + 256;
const MATCH_LENGTHS = ALIGNMENT + 16;
const REPEAT_LENGTHS = MATCH_LENGTHS + LENGTH_SIZE;
const LITERALS = REPEAT_LENGTHS + LENGTH_SIZE;
const LITERAL_SIZE = 0x300;

const damaged = (): Error => new Error("it is damaged");

/** One model, which may go on through several chunks. */
export class Lzma {
  readonly #contextBits: number;
  readonly #literalMask: number;
  readonly #positionMask: number;
  readonly #odds: Uint16Array;
  #state = 0;
  /** The last four distances, less one. */
  readonly #distances = new Uint32Array(4);

  #packed: Uint8Array = new Uint8Array();
  #at = 0;
  /** The range and the code. In a typed array they stay unboxed, though they need all 32 bits. */
  readonly #coder = new Uint32Array(2);

  constructor(readonly properties: number) {
    const [context, literal, position] = [
      properties % 9,
      Math.floor(properties / 9) % 5,
      Math.floor(properties / 45),
    ];
    if (context + literal > 4 || position > 4) throw damaged();
    this.#contextBits = context;
    this.#literalMask = (1 << literal) - 1;
    this.#positionMask = (1 << position) - 1;
    this.#odds = new Uint16Array(LITERALS + (LITERAL_SIZE << (context + literal))).fill(EVEN_ODDS);
  }

  /** Fills `output` from `start` to its end. What lies before `start` is the dictionary. */
  unpack(packed: Buffer, output: Uint8Array, start: number): void {
    if (packed.length < 5 || packed[0] !== 0) throw damaged();
    this.#packed = packed;
    this.#at = 5;
    this.#coder.set([0xffffffff, packed.readUInt32BE(1)]);
    for (let to = start; to < output.length; ) {
      const position = to & this.#positionMask;
      if (this.#bit(IS_MATCH + this.#state * MOST_POSITIONS + position) === 0) {
        output[to] = this.#literal(output, to);
        to++;
        continue;
      }
      const end = to + this.#match(position);
      const distance = (this.#distances[0] as number) + 1;
      if (distance > to || end > output.length) throw damaged();
      for (; to < end; to++) output[to] = output[to - distance] as number;
    }
    if (this.#at !== packed.length || this.#coder[1] !== 0) throw damaged();
  }

  #literal(output: Uint8Array, to: number): number {
    const before = to === 0 ? 0 : (output[to - 1] as number);
    const context = ((to & this.#literalMask) << this.#contextBits) + (before >> (8 - this.#contextBits));
    const odds = LITERALS + LITERAL_SIZE * context;
    const state = this.#state;
    let symbol = 1;
    if (state >= FIRST_MATCH_STATE) {
      // The byte that would have carried the match on is a hint, until a bit differs from it.
      const hint = output[to - (this.#distances[0] as number) - 1] ?? 0;
      for (let shift = 7; shift >= 0; shift--) {
        const expected = (hint >> shift) & 1;
        const bit = this.#bit(odds + ((1 + expected) << 8) + symbol);
        symbol = (symbol << 1) | bit;
        if (bit !== expected) break;
      }
    }
    while (symbol < 0x100) symbol = (symbol << 1) | this.#bit(odds + symbol);
    this.#state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
    return symbol & 0xff;
  }

  /** Gives the length of a match, and puts its distance first among the last four. */
  #match(position: number): number {
    const state = this.#state;
    const afterLiteral = state < FIRST_MATCH_STATE;
    if (this.#bit(IS_REPEAT + state) === 0) {
      const length = this.#length(MATCH_LENGTHS, position);
      this.#putFirst(this.#distance(length), 3);
      this.#state = afterLiteral ? 7 : 10;
      return length;
    }
    if (this.#bit(IS_NOT_LAST + state) === 1) {
      const age = this.#bit(IS_NOT_SECOND + state) === 0 ? 1 : 2 + this.#bit(IS_NOT_THIRD + state);
      this.#putFirst(this.#distances[age] as number, age);
    } else if (this.#bit(IS_LONG_REPEAT + state * MOST_POSITIONS + position) === 0) {
      this.#state = afterLiteral ? 9 : 11;
      return 1;
    }
    this.#state = afterLiteral ? 8 : 11;
    return this.#length(REPEAT_LENGTHS, position);
  }

  #putFirst(distance: number, dropped: number): void {
    const distances = this.#distances;
    for (let age = dropped; age > 0; age--) distances[age] = distances[age - 1] as number;
    distances[0] = distance;
  }

  #length(odds: number, position: number): number {
    if (this.#bit(odds) === 0) return 2 + this.#tree(odds + 2 + 8 * position, 3);
    if (this.#bit(odds + 1) === 0) return 10 + this.#tree(odds + 2 + 8 * (MOST_POSITIONS + position), 3);
    return 18 + this.#tree(odds + 2 + 16 * MOST_POSITIONS, 8);
  }

  #distance(length: number): number {
    const slot = this.#tree(SLOTS + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const least = ((2 | (slot & 1)) << bits) >>> 0;
    if (slot < 14) return least + this.#reversedTree(NEAR_DISTANCES + least - slot, bits);
    return least + 16 * this.#evenBits(bits - 4) + this.#reversedTree(ALIGNMENT, 4);
  }

  #tree(odds: number, bits: number): number {
    let node = 1;
    for (let left = bits; left > 0; left--) node = (node << 1) | this.#bit(odds + node);
    return node - (1 << bits);
  }

  #reversedTree(odds: number, bits: number): number {
    let value = 0;
    for (let node = 1, shift = 0; shift < bits; shift++) {
      const bit = this.#bit(odds + node);
      node = (node << 1) | bit;
      value |= bit << shift;
    }
    return value;
  }

  #evenBits(bits: number): number {
    const coder = this.#coder;
    let value = 0;
    for (let left = bits; left > 0; left--) {
      const half = (coder[0] as number) >>> 1;
      const code = coder[1] as number;
      coder[0] = half;
      if (code >= half) coder[1] = code - half;
      value = (value << 1) | (code >= half ? 1 : 0);
      this.#refill();
    }
    return value;
  }

  #bit(index: number): number {
    const coder = this.#coder;
    const odds = this.#odds[index] as number;
    const range = coder[0] as number;
    const code = coder[1] as number;
    const bound = Math.imul(range >>> 11, odds) >>> 0;
    const bit = code < bound ? 0 : 1;
    if (bit === 0) {
      coder[0] = bound;
      this.#odds[index] = odds + ((2 * EVEN_ODDS - odds) >> 5);
    } else {
      coder[0] = range - bound;
      coder[1] = code - bound;
      this.#odds[index] = odds - (odds >> 5);
    }
    this.#refill();
    return bit;
  }

  #refill(): void {
    const coder = this.#coder;
    if ((coder[0] as number) >>> 24 !== 0) return;
    if (this.#at === this.#packed.length) throw damaged();
    coder[0] = (coder[0] as number) << 8;
    coder[1] = ((coder[1] as number) << 8) | (this.#packed[this.#at++] as number);
  }
}
