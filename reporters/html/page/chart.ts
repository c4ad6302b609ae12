// The frame that both kinds of plot share: axes, and a cursor that reads out a point.
import type { Point } from "../../../harness/analyse/view/types.ts";
import { Cursor } from "./cursor.ts";
import { type Child, html, svg } from "./dom.ts";
import { fitted } from "./fit.ts";
import { count, describePoint, shortNumber } from "./words.ts";

const HEIGHT = 180;
const TOP = 10;
const RIGHT = 14;
const BOTTOM = 22;
const LABEL_CHARACTER_WIDTH = 6.6;

export type Tick = [value: number, label: string];

export interface Frame {
  x: (value: number) => number;
  y: (value: number) => number;
  left: number;
  right: number;
  top: number;
}

export interface Chart {
  title: Child[];
  /** For those who cannot see it. */
  description: string;
  axis: string;
  points: Point[];
  /** Where a point is drawn, in the units of `range`. */
  heightsOf: (point: Point) => number[];
  open: (point: Point) => void;
  range: [low: number, high: number];
  ticks: Tick[];
  draw: (frame: Frame) => Child[];
}

/** Round values that cover a range, in about `wanted` steps of at least `finest`. */
export function roundValues(low: number, high: number, wanted: number, finest = 0): number[] {
  const rough = Math.max(high / wanted - low / wanted, finest);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: wanted + 1 }, (_, at) => (first + at) * step).filter((tick) => tick <= high);
}

export function scale([low, high]: [number, number], from: number, to: number): (value: number) => number {
  // Halved, because the difference of two large doubles can overflow.
  const span = high / 2 - low / 2;
  return (value) => Number((from + (to - from) * (span > 0 ? (value / 2 - low / 2) / span : 0.5)).toFixed(1));
}

/** It is drawn at its real size, so that its text stays readable. */
export function chartOf(chart: Chart): HTMLElement {
  const { title, description, points, open } = chart;
  const picture = svg("svg", { height: HEIGHT, role: "img", "aria-label": description });
  const shares = points.map(({ share, worst }) => (worst ? Number.POSITIVE_INFINITY : share));
  const cursor = new Cursor(picture, {
    start: shares.indexOf(Math.max(...shares)),
    describe: (index) => describePoint(points[index] as Point),
    open: (index) => points[index] && open(points[index]),
  });
  const figure = html("figure", {}, html("figcaption", {}, ...title), picture, cursor.readout);
  return fitted(figure, (width) => picture.replaceChildren(drawing(chart, width, cursor)));
}

function drawing({ axis, points, heightsOf, range, ticks, draw }: Chart, width: number, cursor: Cursor) {
  const left = 12 + LABEL_CHARACTER_WIDTH * Math.max(4, ...ticks.map(([, label]) => label.length));
  const [right, bottom] = [width - RIGHT, HEIGHT - BOTTOM];
  const span: [number, number] = [points[0]?.x ?? 0, points.at(-1)?.x ?? 0];
  const frame = { x: scale(span, left + 6, right - 6), y: scale(range, bottom, TOP), left, right, top: TOP };
  const isCounted = points.every(({ x }) => Number.isInteger(x));
  const spots = points.map((point) => ({ x: frame.x(point.x), ys: heightsOf(point).map(frame.y) }));
  return svg(
    "g",
    {},
    ...ticks.flatMap(([value, label]) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: frame.y(value), y2: frame.y(value) }),
      svg("text", { x: left - 6, y: frame.y(value) + 4, "text-anchor": "end" }, label),
    ]),
    svg("text", { x: 4, y: HEIGHT - 5 }, axis),
    ...roundValues(...span, Math.floor(width / 90), isCounted ? 1 : 0).map((value) =>
      svg(
        "text",
        { x: frame.x(value), y: HEIGHT - 5, "text-anchor": "middle" },
        isCounted ? count(value) : shortNumber(value, 6),
      ),
    ),
    cursor.place(spots, TOP, bottom),
    ...draw(frame),
  );
}
