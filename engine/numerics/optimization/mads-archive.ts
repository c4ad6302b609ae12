import { type Matrix, norm, type Vector } from "./dense.ts";
import { bestOf, excess, isFinitePoint, isWithin, type Point, type Program } from "./program.ts";

interface Ranked<P> {
  readonly point: P;
  readonly objective: number;
  /** Zero if the point is feasible, and infinite if a response is not finite. */
  readonly violation: number;
}

interface Incumbents<P> {
  readonly feasible: Ranked<P> | undefined;
  readonly infeasible: Ranked<P> | undefined;
}

/** Every point evaluated, and the barrier: the most violation that an infeasible incumbent may have. */
export class Archive<P extends Point> {
  readonly all: Ranked<P>[] = [];
  readonly points: P[] = [];
  outOfEvaluations = false;
  readonly #seen = new Set<string>();
  readonly #program: Program<P>;
  readonly #tolerance: number;
  #barrier = Number.MAX_VALUE;

  constructor(program: Program<P>, tolerance: number) {
    this.#program = program;
    this.#tolerance = tolerance;
  }

  /** Evaluates those that are new, as one batch. */
  async evaluateNew(candidates: Matrix): Promise<Ranked<P>[]> {
    const count = this.all.length;
    const fresh: Vector[] = [];
    for (const x of candidates) {
      const key = x.join();
      if (!this.#seen.has(key)) fresh.push(x);
      this.#seen.add(key);
    }
    const points = await this.#program.evaluate(fresh);
    this.outOfEvaluations ||= points.length < fresh.length;
    for (const point of points) {
      const gaps = this.#program.ranges.map((range, i) => {
        const value = point.constraints[i] as number;
        return range.lower === range.upper && isWithin(value, range, this.#tolerance)
          ? 0
          : excess(value, range);
      });
      this.points.push(point);
      this.all.push({
        point,
        objective: point.objective,
        violation: isFinitePoint(point) ? norm(gaps) : Infinity,
      });
    }
    return this.all.slice(count);
  }

  /** The best feasible point, and the best inside the barrier with a lower objective; or else the least infeasible. */
  incumbents(): Incumbents<P> {
    const lowest = (items: Ranked<P>[]): Ranked<P> | undefined =>
      bestOf(items, ({ objective }) => ({ objective, violation: 0 }));
    const feasible = lowest(this.all.filter(({ violation }) => violation === 0));
    if (!feasible) {
      const finite = this.all.filter(({ violation }) => violation < Infinity);
      return { feasible, infeasible: bestOf(finite, (item) => item) };
    }
    const inside = this.all.filter(
      ({ violation, objective }) => violation <= this.#barrier && objective < feasible.objective,
    );
    return { feasible, infeasible: lowest(inside) };
  }

  /** Whether a better point has replaced the feasible incumbent or, if there is none, the infeasible one. */
  hasImprovedOn(before: Incumbents<P>): boolean {
    const now = this.incumbents();
    return (now.feasible ?? now.infeasible) !== (before.feasible ?? before.infeasible);
  }

  /** Lowers the barrier below the violation of the last iteration's infeasible incumbent. */
  tightenBarrier({ infeasible }: Incumbents<P>): void {
    if (infeasible) this.#barrier = infeasible.violation / 2;
  }
}
