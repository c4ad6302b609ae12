import { clamp, dot, plus, scaled, times, type Vector } from "./dense.ts";
import { excesses, isFinitePoint, type Point, type Program, type Range } from "./program.ts";
import { type LocalModel, stepFrom } from "./sqp-step.ts";

/** The share of the expected gain that a step must deliver (Armijo's condition). */
const SUFFICIENT_DECREASE = 1e-4;
const MAX_BACKTRACKS = 12;
/** Moves below this share of a variable's magnitude are rounding. */
const MIN_RELATIVE_MOVE = 1e-14;

/** Searches along one step for a decrease in the merit function: the objective plus the penalised violations. */
export class LineSearch<P extends Point> {
  /** The decrease that the linear model predicts for the whole step. */
  readonly gain: number;
  readonly #program: Program<P>;
  readonly #model: LocalModel;
  readonly #step: Vector;
  readonly #penalty: (constraints: Vector) => number;

  constructor(program: Program<P>, model: LocalModel, step: Vector, penalties: Vector) {
    this.#program = program;
    this.#model = model;
    this.#step = step;
    this.#penalty = (constraints) => dot(penalties, excesses(constraints, program.ranges));
    const expected = plus(model.constraints, times(model.derivatives.constraints, step));
    const gain =
      this.#penalty(model.constraints) - this.#penalty(expected) - dot(model.derivatives.objective, step);
    this.gain = this.#isRounding(1) ? 0 : gain;
  }

  /** The first point that improves enough on `from`. With `fullStepOnly`, only the whole step is tried. */
  async run(from: P, fullStepOnly: boolean): Promise<P | "out_of_evaluations" | undefined> {
    const riseAt = (point: P) =>
      point.objective - from.objective + this.#penalty(point.constraints) - this.#penalty(from.constraints);
    let length = 1;
    const maxTries = fullStepOnly ? 1 : MAX_BACKTRACKS;
    for (let tries = 0; tries < maxTries && this.gain > 0 && !this.#isRounding(length); tries++) {
      const accepts = (point: P) =>
        isFinitePoint(point) && riseAt(point) <= -SUFFICIENT_DECREASE * length * this.gain;
      const trial = await this.#evaluateAt(scaled(this.#step, length));
      if (!trial) return "out_of_evaluations";
      if (accepts(trial)) return trial;
      const corrected = tries === 0 && !fullStepOnly ? await this.#correct(trial) : undefined;
      if (corrected && accepts(corrected)) return corrected;
      // Go back to the minimum of the parabola that fits the start's value and slope, and the trial's value.
      const parabola = (this.gain * length) / (2 * (riseAt(trial) + this.gain * length));
      length *= clamp(parabola || 0, 0.1, 0.5);
    }
    return undefined;
  }

  /** The second-order correction: curved constraints can make a good step look bad (the Maratos effect). */
  async #correct(trial: P): Promise<P | undefined> {
    if (!isFinitePoint(trial) || this.#penalty(trial.constraints) === 0) return undefined;
    const constraints = plus(trial.constraints, times(this.#model.derivatives.constraints, this.#step), -1);
    const again = stepFrom({ ...this.#model, constraints }, this.#program);
    return again && !again.relaxed ? this.#evaluateAt(again.step) : undefined;
  }

  async #evaluateAt(move: Vector): Promise<P | undefined> {
    const x = plus(this.#model.x, move).map((value, j) => {
      const { lower, upper } = this.#program.bounds[j] as Range;
      // A step that was meant to end on a bound does so exactly.
      const slack = MIN_RELATIVE_MOVE * Math.abs(move[j] as number);
      return [lower, upper].find((bound) => Math.abs(value - bound) <= slack) ?? clamp(value, lower, upper);
    });
    return (await this.#program.evaluate([x]))[0];
  }

  #isRounding(length: number): boolean {
    const { x, sizes } = this.#model;
    return this.#step.every(
      (move, j) =>
        Math.abs(move * length) <= MIN_RELATIVE_MOVE * Math.max(Math.abs(x[j] as number), sizes[j] as number),
    );
  }
}
