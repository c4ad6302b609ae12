// The part of a variable that a picture shows: some axes run free, and the others stay where the worst value is.
import type { VariableErrors, Work } from "../../../compare/index.ts";

export type OnValue = (index: number, base: number, tst: number, error: number, share: number) => void;

export class Section {
  readonly #strides: number[];
  readonly #fixed: number[];

  constructor(
    readonly errors: VariableErrors,
    readonly worst: number,
    private readonly free: number[],
  ) {
    const { shape } = errors.variable;
    this.#strides = shape.map((_, axis) =>
      shape.slice(axis + 1).reduce((stride, length) => stride * length, 1),
    );
    this.#fixed = [...shape.keys()].filter((axis) => !free.includes(axis) && this.lengthOf(axis) > 1);
  }

  lengthOf(axis: number): number {
    return this.errors.variable.shape[axis] as number;
  }

  /** Where the value with this flat index lies along an axis. */
  along(axis: number, index: number): number {
    return Math.floor(index / (this.#strides[axis] as number)) % this.lengthOf(axis);
  }

  /** Such as `T[3,:,:]`, or the bare name where all of it is shown. */
  get title(): string {
    const { name, shape } = this.errors.variable;
    if (this.#fixed.length === 0) return name;
    return `${name}[${shape.map((_, axis) => (this.free.includes(axis) ? ":" : this.along(axis, this.worst))).join(",")}]`;
  }

  each(onValue: OnValue): Work {
    const fixed = this.#fixed;
    const places = fixed.map((axis) => this.along(axis, this.worst));
    return this.errors.each((index, base, tst, error, share) => {
      for (let at = 0; at < fixed.length; at++)
        if (this.along(fixed[at] as number, index) !== places[at]) return;
      onValue(index, base, tst, error, share);
    });
  }
}
