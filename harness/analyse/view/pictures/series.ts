// A plot of the values along one axis.
import type { Work } from "../../../compare/index.ts";
import { withControlsShown } from "../highlights.ts";
import type { Picture, Point } from "../types.ts";
import type { Section } from "./section.ts";

const STRETCHES = 160;
/** Each stretch keeps its worst pair, and the least and the greatest of each side, which give the curves their outline. */
const LEADERS = 5;

export interface Axis {
  name: string;
  range: [low: number, high: number];
  of(index: number): number;
}

export function* seriesPicture(section: Section, axis: Axis): Work<Picture> {
  const [low, high] = axis.range;
  const records = new Float64Array(LEADERS * (STRETCHES + 1)).fill(-Infinity);
  const leaders: { index: number; base: number; tst: number; share: number }[] = [];
  const scores = new Float64Array(LEADERS);
  let values = 0;
  yield* section.each((index, base, tst, _error, share) => {
    values++;
    const first = LEADERS * Math.floor((STRETCHES * (axis.of(index) - low)) / (high - low));
    [scores[0], scores[1], scores[2], scores[3], scores[4]] = [share, base, -base, tst, -tst];
    for (let at = 0; at < LEADERS; at++) {
      if (!((scores[at] as number) > (records[first + at] as number))) continue;
      records[first + at] = scores[at] as number;
      leaders[first + at] = { index, base, tst, share };
    }
  });
  const { placeOf, textOf } = section.errors;
  const distinct = new Map(Object.values(leaders).map((leader) => [leader.index, leader]));
  const points = [...distinct.values()].map(
    ({ index, base, tst, share }): Point => ({
      x: axis.of(index),
      line: 0,
      place: withControlsShown(placeOf(index)),
      base: textOf(base),
      tst: textOf(tst),
      baseValue: Number.isFinite(base) ? base : null,
      tstValue: Number.isFinite(tst) ? tst : null,
      share,
    }),
  );
  return { title: section.title, axis: axis.name, values, points: points.sort((a, b) => a.x - b.x) };
}
