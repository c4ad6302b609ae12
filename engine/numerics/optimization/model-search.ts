import { clamp, dot, maxAbs, norm, plus, Span, scaled, unit, type Vector } from "./dense.ts";
import { isFinitePoint, type Point, type Program, type Range } from "./program.ts";
import { sqp } from "./sqp.ts";

/** Beyond this many variables, a fit of all cross terms costs too much, and only the squares are fitted. */
const MAX_VARIABLES_WITH_CROSS_TERMS = 12;
const MAX_VARIABLES = 50;
/** Regularises the fit, so that terms which the points do not determine come out as zero. */
const RIDGE = 1e-7;

/**
 * Fits quadratics to the known points nearest the centre, and returns their constrained minimum: a guess that
 * costs no evaluation. It lies within twice `frame` of the centre, and `margin` inside the inequalities.
 */
export async function modelSearch(
  { bounds, ranges }: Program,
  known: readonly Point[],
  centre: Point,
  frame: Vector,
  margin: number,
): Promise<Vector | undefined> {
  const n = frame.length;
  if (n > MAX_VARIABLES) return undefined;
  const pairs = frame.flatMap((_, i) =>
    frame.flatMap((_, j) =>
      i === j || (j < i && n <= MAX_VARIABLES_WITH_CROSS_TERMS) ? [[i, j] as const] : [],
    ),
  );
  const termsAt = (z: Vector) => [...z, ...pairs.map(([i, j]) => (z[i] as number) * (z[j] as number))];
  const localOf = (x: Vector) => plus(x, centre.x, -1).map((offset, j) => offset / (frame[j] as number));
  const size = n + pairs.length;
  const near = known
    .filter((point) => point !== centre && isFinitePoint(point))
    .map((point) => ({ point, z: localOf(point.x) }))
    .map((item) => ({ ...item, distance: norm(item.z) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, size + 2 * n);
  if (near.length <= n) return undefined;

  // The fit passes through the centre. Its error grows with distance, so far points count for less.
  const weights = near.map(({ distance }) => 1 / (distance * (1 + distance * distance)));
  const rows = near.map(({ z }, k) => scaled(termsAt(z), weights[k] as number));
  const span = new Span(
    Array.from({ length: size }, (_, term) => [
      ...rows.map((row) => row[term] as number),
      ...scaled(unit(size, term), term < n ? RIDGE ** 2 : RIDGE),
    ]),
  );
  const valuesOf = ({ objective, constraints }: Point) => [objective, ...constraints];
  const [objective = [], ...constraints] = valuesOf(centre).map((base, i) => {
    const rises = near.map(
      ({ point }, k) => ((valuesOf(point)[i] as number) - base) * (weights[k] as number),
    );
    return span.fit([...rises, ...Array<number>(size).fill(0)]).coefficients;
  });
  const slopeAt = (fit: Vector, z: Vector) => {
    const slope = fit.slice(0, n);
    pairs.forEach(([i, j], k) => {
      slope[i] = (slope[i] as number) + (fit[n + k] as number) * (z[j] as number);
      slope[j] = (slope[j] as number) + (fit[n + k] as number) * (z[i] as number);
    });
    return slope;
  };

  // Each fitted constraint is measured in its own change over one frame, so that one tolerance suits all.
  const units = constraints.map((fit) => maxAbs(fit) || 1);
  const fits = constraints.map((fit, i) => scaled(fit, 1 / (units[i] as number)));
  const [lowers, uppers] = [
    localOf(bounds.map(({ lower }) => lower)),
    localOf(bounds.map(({ upper }) => upper)),
  ];
  const { point } = await sqp(
    {
      start: frame.map(() => 0),
      bounds: lowers.map((lower, j) => ({
        lower: Math.max(lower, -2),
        upper: Math.min(uppers[j] as number, 2),
      })),
      ranges: ranges.map((range, i) => {
        const local = (bound: number) => (bound - (centre.constraints[i] as number)) / (units[i] as number);
        const inset = Math.min(margin, (local(range.upper) - local(range.lower)) / 2);
        return { lower: local(range.lower) + inset, upper: local(range.upper) - inset };
      }),
      evaluate: async (points) =>
        points.map((x) => {
          const terms = termsAt(x);
          return { x, objective: dot(objective, terms), constraints: fits.map((fit) => dot(fit, terms)) };
        }),
      differentiate: async ({ x }) => ({
        objective: slopeAt(objective, x),
        constraints: fits.map((fit) => slopeAt(fit, x)),
      }),
    },
    { maxIterations: 30, convergenceTolerance: 1e-6, constraintTolerance: 1e-9 },
  );
  return point.x.map((z, j) => {
    const { lower, upper } = bounds[j] as Range;
    return clamp((centre.x[j] as number) + z * (frame[j] as number), lower, upper);
  });
}
