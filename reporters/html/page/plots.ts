import type { Plot, Plots, Point } from "../../../harness/analyse/view/types.ts";
import { chartOf, type Frame, roundValues, type Tick } from "./chart.ts";
import { html, svg } from "./dom.ts";
import { refit } from "./fit.ts";
import { count, shortNumber, UNBOUNDED } from "./words.ts";

/** Positive values that span more than this are drawn on a log scale. */
const LOG_RATIO = 1e4;

export type OpenPoint = (point: Point) => void;

/** The error along the output, and beside it one column at a time. */
export function plotsOf(plots: Plots, open: OpenPoint): HTMLElement {
  const { axis, errors, columns, moreColumns } = plots;
  const [first] = columns;
  const element = html("div", { class: "plots" });
  if (first) {
    const menu = html("select", { "aria-label": "Column to plot" });
    for (const { title } of columns) menu.append(html("option", {}, title));
    if (moreColumns > 0) menu.append(html("option", { disabled: "" }, `${moreColumns} more differ less`));
    const title = columns.length > 1 ? menu : html("b", {}, first.title);
    let shown = valueChart(first, title, axis, open);
    menu.addEventListener("change", () => {
      const old = shown;
      shown = valueChart(columns[menu.selectedIndex] ?? first, title, axis, open);
      old.replaceWith(shown);
      refit();
      menu.focus();
    });
    element.append(shown);
  }
  element.append(errorChart(errors, axis, open));
  return html("div", {}, element, html("p", { class: "limits" }, describeLimits(plots)));
}

function describeLimits({ errors, values = 0, columns, moreColumns, hasUncounted }: Plots): string {
  const more = `${hasUncounted ? "At least " : ""}${count(moreColumns)} more`;
  return [
    "Click a point, or press Enter on it, to see it below.",
    values > errors.length &&
      `Not all ${count(values)} values are drawn: each stretch shows its worst, and a curve its extremes too.`,
    moreColumns > 0 &&
      `${more} ${moreColumns === 1 ? "column differs" : "columns differ"}; only the worst ${columns.length} are plotted.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function errorChart(points: Point[], axis: string, open: OpenPoint): HTMLElement {
  const logs = points.flatMap(({ share }) => (share > 0 && share < UNBOUNDED ? Math.log10(share) : []));
  const [low, high] = [Math.floor(Math.min(-1, ...logs)), Math.ceil(Math.max(1, ...logs))];
  // Equal pairs and those that no tolerance covers have no logarithm, so each kind gets a line of its own.
  const margin = (high - low) / 6;
  const floor = points.some(({ share }) => share === 0) ? low - margin : low;
  const ceiling = points.some(({ share }) => share === UNBOUNDED) ? high + margin : high;
  const ticks = roundValues(low, high, 7, 1).map((power): Tick => [power, `${shortNumber(10 ** power)}×`]);
  if (floor < low) ticks.push([floor, "equal"]);
  if (ceiling > high) ticks.push([ceiling, "∞"]);
  const heightOf = (share: number) => {
    if (share === 0) return floor;
    return share === UNBOUNDED ? ceiling : Math.log10(share);
  };
  const radius = points.length > 100 ? 1.6 : 2.8;
  return chartOf({
    title: [html("b", {}, "Error ÷ tolerance"), key("limit", "tolerance")],
    description: "The error along the output against the tolerance, on a log scale",
    axis,
    open,
    points,
    heightsOf: ({ share }) => [heightOf(share)],
    range: [floor, ceiling],
    ticks,
    draw: ({ x, y, left, right, top }) => [
      svg("rect", { class: "beyond", x: left, y: top, width: right - left, height: y(0) - top }),
      svg("line", { class: "limit", x1: left, x2: right, y1: y(0), y2: y(0) }),
      ...points.map((point) => {
        const tone = point.share > 1 ? "bad" : "good";
        return svg("circle", {
          class: `dot ${tone}`,
          cx: x(point.x),
          cy: y(heightOf(point.share)),
          r: radius,
        });
      }),
    ],
  });
}

function valueChart(
  { title, points }: Plot,
  heading: HTMLElement,
  axis: string,
  open: OpenPoint,
): HTMLElement {
  const valuesOf = ({ baseValue, tstValue }: Point) => [baseValue ?? [], tstValue ?? []].flat();
  const values = points.flatMap(valuesOf);
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const isLog = least > 0 && most / least > LOG_RATIO;
  const heightOf = isLog ? Math.log10 : (value: number) => value;
  const [low, high] = [heightOf(least), heightOf(most)];
  const steps = low < high ? roundValues(low, high, 6, isLog ? 1 : 0) : [low];
  // Enough digits to tell the ticks apart.
  const digits = Math.min(17, 3 + Math.ceil(Math.log10(Math.max(-low, high) / (high - low || Infinity) + 1)));
  const curve = (side: "base" | "tst", { x, y }: Frame) => {
    const places = points.map((point) => {
      const value = point[`${side}Value`];
      return value === null ? undefined : `${x(point.x)} ${y(heightOf(value))}`;
    });
    // NaN breaks the line; "h0" leaves a dot where a value stands alone.
    const moves = places.map((place, at) => place && (places[at - 1] ? `L${place}` : `M${place}h0`));
    return svg("path", { class: `curve ${side}`, d: moves.join("") });
  };
  return chartOf({
    title: [heading, key("base", "baseline"), key("tst", "result")],
    description: `The baseline and the result in ${title}${isLog ? ", on a log scale" : ""}`,
    axis,
    open,
    points,
    heightsOf: (point) => valuesOf(point).map(heightOf),
    range: [low, high],
    ticks: steps.map((step): Tick => [step, shortNumber(isLog ? 10 ** step : step, digits)]),
    draw: (frame) => [curve("base", frame), curve("tst", frame)],
  });
}

export function key(kind: string, label: string): HTMLElement {
  return html("span", { class: `key ${kind}` }, label);
}
