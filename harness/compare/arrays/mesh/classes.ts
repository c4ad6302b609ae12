/** Numbers that are joined into classes. The least member names its class. */
export class Classes {
  readonly #parents: Uint32Array;

  constructor(count: number) {
    this.#parents = new Uint32Array(count).map((_, at) => at);
  }

  of(member: number): number {
    const parents = this.#parents;
    let at = member;
    while (parents[at] !== at) at = parents[at] = parents[parents[at] as number] as number;
    return at;
  }

  join(a: number, b: number): void {
    const first = this.of(a);
    const second = this.of(b);
    this.#parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** The class of each member. */
  all(): Uint32Array {
    return this.#parents.map((_, member) => this.of(member));
  }
}
