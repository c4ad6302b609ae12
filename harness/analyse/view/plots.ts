// Gathers the points for plots, from an output of any size.
import { type AlignedPair, type Comparison, isSameValue, type SeriesValue } from "../../compare/index.ts";
import { cutShort, withControlsShown } from "./highlights.ts";
import { type PlottedLine, plottedLineOf } from "./plotted-rows.ts";
import { Thinned, WORST, WORST_AND_EXTREMES } from "./thinning.ts";
import type { Plots, Point } from "./types.ts";

const ERROR_STRETCHES = 400;
const COLUMN_STRETCHES = 160;
const MOST_COLUMNS_SHOWN = 8;
/** Past this many columns, only failing ones are added, up to twice the number. */
const MOST_COLUMNS_HELD = 256;
const FEWEST_POINTS = 4;
/** A long file is sampled: around line N, one line in every N / SAMPLING is read. */
const SAMPLING = 1000;
/** A line is also read if it is this many times worse than the others in its stretch. Less would not show on a log scale. */
const WORSE = 1.05;

interface Column {
  title: string;
  points: Thinned;
  count: number;
  share: number;
}

export class PlotGatherer {
  /** The line of each point, which is forgotten with the point. */
  readonly lines = new WeakMap<Point, PlottedLine>();
  readonly #errors = new Thinned(WORST, ERROR_STRETCHES);
  readonly #columns = new Map<string, Column>();

  #count = 0;
  #hasUncounted = false;
  #stretchEnd = 0;
  #stretchShare = 0;

  /** JSON can have all its values on one line, so they are plotted in the order of reading. */
  constructor(
    private readonly axis: Plots["axis"],
    private readonly known: Pick<Comparison, "worst">,
  ) {}

  needs(tstLine: number, share: number): boolean {
    if (this.axis === "value" || tstLine >= this.#stretchEnd) return true;
    return share > WORSE * this.#stretchShare || (share > 1 && this.#stretchShare <= 1);
  }

  /** Takes the values of one line. */
  add(values: SeriesValue[], pair: AlignedPair): void {
    const [first] = values;
    if (!first) return;
    if (first.tstLine >= this.#stretchEnd) {
      this.#stretchEnd = first.tstLine + Math.ceil(first.tstLine / SAMPLING);
      this.#stretchShare = 0;
    }

    const plottedLine = plottedLineOf(pair, values);
    for (const value of values) {
      const { tstLine: line, base, tst, baseValue, tstValue, share } = value;
      this.#count++;
      const x = this.axis === "line" ? line : this.#count;
      const point: Point = { x, line, base: short(base), tst: short(tst), baseValue, tstValue, share };
      if (value.path !== undefined) point.place = withControlsShown(cutShort(value.path));
      this.lines.set(point, plottedLine);
      if (line === this.known.worst?.tstLine && isSameValue(value, this.known.worst)) point.worst = true;
      this.#stretchShare = Math.max(this.#stretchShare, share);
      this.#errors.add(point);
      const column = this.#columnOf(value);
      this.#hasUncounted ||= !column && share > 0;
      if (!column) continue;
      column.points.add(point);
      column.count++;
      column.share = Math.max(column.share, point.worst ? Number.POSITIVE_INFINITY : share);
    }
  }

  /** None where there is too little to draw. */
  plots(): Plots | undefined {
    const errors = this.#errors.points;
    if (errors.length < FEWEST_POINTS || errors.every(({ share }) => share === 0)) return undefined;
    const differing = [...this.#columns.values()]
      .filter(({ count, share }) => count >= FEWEST_POINTS && share > 0)
      .sort((a, b) => b.share - a.share);
    const shown = differing.slice(0, MOST_COLUMNS_SHOWN);
    const columns = shown.map(({ title, points }) => ({ title, points: points.points }));
    const moreColumns = differing.length - shown.length;
    return { axis: this.axis, errors, columns, moreColumns, hasUncounted: this.#hasUncounted || undefined };
  }

  #columnOf({ series, agree }: SeriesValue): Column | undefined {
    const { key } = series;
    const known = this.#columns.get(key);
    if (known || this.#columns.size >= MOST_COLUMNS_HELD * (agree ? 1 : 2)) return known;

    const points = new Thinned(WORST_AND_EXTREMES, COLUMN_STRETCHES);
    const fresh = { title: withControlsShown(short(series.name)), points, count: 0, share: 0 };
    this.#columns.set(key, fresh);
    return fresh;
  }
}

function short(text: string): string {
  return text.length > 100 ? `${text.slice(0, 100)}…` : text;
}
