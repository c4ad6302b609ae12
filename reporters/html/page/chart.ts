// The frame that both kinds of plot share: axes, and a cursor that reads out a point.
import type { Point } from "../../../harness/analyse/view/types.ts";
import { type Child, html, svg } from "./dom.ts";
import { count, describeShare, shortNumber } from "./words.ts";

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
  width: number;
  points: Point[];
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

export function chartOf({ title, description, axis, width, points, range, ticks, draw }: Chart): HTMLElement {
  const left = 12 + LABEL_CHARACTER_WIDTH * Math.max(4, ...ticks.map(([, label]) => label.length));
  const [right, bottom] = [width - RIGHT, HEIGHT - BOTTOM];
  const span: [number, number] = [points[0]?.x ?? 0, points.at(-1)?.x ?? 0];
  const frame = { x: scale(span, left + 6, right - 6), y: scale(range, bottom, TOP), left, right, top: TOP };
  const isCounted = points.every(({ x }) => Number.isInteger(x));
  const cursor = svg("line", { class: "cursor", y1: TOP, y2: bottom });
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": description, tabindex: 0 },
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
    cursor,
    ...draw(frame),
  );

  const readout = html("div", { class: "readout", "aria-live": "polite" });
  const indexOfLeast = (cost: (point: Point) => number) => {
    const costs = points.map(cost);
    return costs.indexOf(Math.min(...costs));
  };
  const worst = indexOfLeast(({ share }) => -share);
  let current = worst;
  const read = (index: number) => {
    const point = points[index];
    if (!point) return;
    current = index;
    for (const end of ["x1", "x2"]) cursor.setAttribute(end, String(frame.x(point.x)));
    readout.textContent = `${point.place ?? `line ${count(point.line)}`}: ${point.base} → ${point.tst}, ${describeShare(point.share)}`;
  };
  read(worst);
  picture.addEventListener("pointerleave", () => read(worst));
  picture.addEventListener("pointermove", ({ clientX }) => {
    const box = picture.getBoundingClientRect();
    read(indexOfLeast(({ x }) => Math.abs(frame.x(x) - ((clientX - box.left) * width) / box.width)));
  });
  picture.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") read(current + (key === "ArrowLeft" ? -1 : 1));
  });
  return html("figure", {}, html("figcaption", {}, ...title), picture, readout);
}
