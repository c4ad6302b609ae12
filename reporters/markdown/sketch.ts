// A plot in characters, since a comment can hold no picture.

import type { OutputView, Point } from "../../harness/analyse/view/types.ts";

const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 60;
const FEWEST_POINTS = 8;

/** The worst column or variable of an output: both sides on one scale, and the gap between them on its own. */
export function sketchOf({ plots, pictures }: OutputView): string[] {
  const plot = plots?.columns[0] ?? pictures?.shown.find((picture) => "points" in picture);
  if (!plot || plot.points.length < FEWEST_POINTS) return [];
  const points = worstOfEachStretch(plot.points);
  const [base, tst] = [points.map(({ baseValue }) => baseValue), points.map(({ tstValue }) => tstValue)];
  const gaps = points.map(gapOf).map((gap) => (Number.isFinite(gap) ? gap : null));
  const values = [...base, ...tst].filter((value) => value !== null);
  if (values.length === 0) return [];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const widest = Math.max(0, ...gaps.filter((gap) => gap !== null));
  return [
    `${plot.title}, from its first value to its last:`,
    `  baseline    ${bars(base, low, high)}`,
    `  result      ${bars(tst, low, high)}`,
    `  difference  ${bars(gaps, 0, widest)}`,
  ];
}

function gapOf({ base, tst, baseValue, tstValue }: Point): number {
  if (baseValue !== null && tstValue !== null) return Math.abs(tstValue - baseValue);
  return base === tst ? 0 : Number.POSITIVE_INFINITY;
}

function worstOfEachStretch(points: Point[]): Point[] {
  const count = Math.min(points.length, MOST_BARS);
  const edge = (at: number) => Math.floor((at * points.length) / count);
  return Array.from({ length: count }, (_, at) =>
    points
      .slice(edge(at), edge(at + 1))
      .reduce((worst, point) => (gapOf(point) > gapOf(worst) ? point : worst)),
  );
}

/** NaN and the infinities are drawn as `!`. */
function bars(values: (number | null)[], low: number, high: number): string {
  // Halved, so that the range of two huge values stays finite.
  const level = (value: number) => (value / 2 - low / 2) / (high / 2 - low / 2) || 0;
  return values
    .map((value) => (value === null ? "!" : BARS[Math.round(level(value) * (BARS.length - 1))]))
    .join("");
}
