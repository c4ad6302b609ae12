import type { Random } from "../random.ts";
import { clamp, dot, type Matrix, maxAbs, plus, scaled, unit, type Vector } from "./dense.ts";
import { Archive } from "./mads-archive.ts";
import { modelSearch } from "./model-search.ts";
import {
  bestOf,
  isFinitePoint,
  type Outcome,
  type Point,
  type Program,
  type Range,
  type Stop,
} from "./program.ts";

export interface MadsSettings {
  readonly maxIterations: number;
  /** The first frame: how far a poll reaches in each variable. */
  readonly initialFrame: Vector;
  /** It has converged when a poll within this distance in every variable finds nothing better. */
  readonly variableTolerance: number;
  /** Inequalities must hold exactly, and equalities to this tolerance. */
  readonly equalityTolerance: number;
  readonly random: Random;
}

/** Mesh cells across the first frame. As the frame shrinks, the cells shrink with its square. */
const FIRST_CELLS = 2 ** 24;
/** How far inside the inequalities a guess aims, in frames. */
const MARGIN = 1e-3;
const MAX_GUESSES = 3;

/**
 * Audet and Dennis's mesh adaptive direct search, with their progressive barrier for constraints, orthogonal
 * polls and a search on quadratic models. It uses no gradients, and steps around points whose responses are NaN.
 */
export async function mads<P extends Point>(
  program: Program<P>,
  settings: MadsSettings,
): Promise<Outcome<P>> {
  const { initialFrame, random } = settings;
  const archive = new Archive(program, settings.equalityTolerance);
  await archive.evaluateNew([program.start]);
  let size = 1;
  let iterations = 0;
  const finish = (stop: Stop): Outcome<P> => {
    const { point, violation } = bestOf(archive.all, (item) => item);
    return { point, feasible: violation === 0, stop: isFinitePoint(point) ? stop : "not_finite", iterations };
  };

  while (iterations < settings.maxIterations) {
    iterations++;
    const frame = scaled(initialFrame, size);
    const cell = Math.min(1, size) / FIRST_CELLS;
    const onMesh = (centre: Vector, offsets: Vector) =>
      offsets.map((offset, j) => {
        const { lower, upper } = program.bounds[j] as Range;
        return clamp(
          (centre[j] as number) + Math.round(offset / cell) * cell * (frame[j] as number),
          lower,
          upper,
        );
      });
    const before = archive.incumbents();
    const [centre, second] = [before.feasible, before.infeasible].flatMap((item) => item?.point ?? []);
    const origin = centre?.x ?? program.start;

    // A guess that misses a curved constraint is corrected from where it landed, within a smaller frame.
    let from = centre;
    let reach = 0;
    for (let tries = 0; from && tries < MAX_GUESSES; tries++) {
      const share = tries === 0 ? 1 : reach / 8 ** tries;
      const guess = await modelSearch(
        program,
        archive.points,
        from,
        scaled(frame, share),
        MARGIN * Math.min(1, size) + cell / share,
      );
      if (!guess) break;
      const offsets = plus(guess, origin, -1).map((offset, j) => offset / (frame[j] as number));
      const isBound = (j: number) =>
        guess[j] === program.bounds[j]?.lower || guess[j] === program.bounds[j]?.upper;
      const [tried] = await archive.evaluateNew([
        onMesh(origin, offsets).map((value, j) => (isBound(j) ? (guess[j] as number) : value)),
      ]);
      reach = maxAbs(offsets);
      const missed = tried && tried.violation > 0 && tried.violation < Infinity;
      from = missed && !archive.hasImprovedOn(before) ? tried.point : undefined;
    }
    if (archive.hasImprovedOn(before) && reach > 0.1) {
      if (reach > 1.5) size *= 2;
      archive.tightenBarrier(before);
      continue;
    }

    const directions = pollDirections(frame.length, random);
    const beforePoll = archive.incumbents();
    const around = (beforePoll.feasible ?? beforePoll.infeasible)?.point.x ?? origin;
    await archive.evaluateNew([
      ...directions.map((direction) => onMesh(around, direction)),
      ...(second ? directions.slice(0, 2).map((direction) => onMesh(second.x, direction)) : []),
    ]);
    if (archive.outOfEvaluations) return finish("max_function_evaluations");
    const success = archive.hasImprovedOn(beforePoll);
    archive.tightenBarrier(before);
    if (!success && maxAbs(frame) <= settings.variableTolerance) return finish("converged");
    size *= success ? 2 : 0.5;
  }
  return finish("max_iterations");
}

/** The columns of a random Householder reflection and their opposites, which reach to the edge of the frame. */
function pollDirections(n: number, random: Random): Matrix {
  const axis = Array.from({ length: n }, () => random.uniform() - 0.5);
  return axis.flatMap((share, j) => {
    const column = plus(unit(n, j), axis, (-2 * share) / dot(axis, axis));
    return [scaled(column, 1 / maxAbs(column)), scaled(column, -1 / maxAbs(column))];
  });
}
