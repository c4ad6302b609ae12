// The errors of a refinement on two log scales, where an order is a slope.
import type { Convergence } from "../../../harness/store/results/result.ts";
import { roundValues, scale } from "./chart.ts";
import { Cursor } from "./cursor.ts";
import { html, svg } from "./dom.ts";
import { fitted } from "./fit.ts";
import { jumpTo } from "./jump.ts";
import { key } from "./plots.ts";
import { shortNumber } from "./words.ts";

const HEIGHT = 280;
const MARGIN = { left: 64, right: 28, top: 14, bottom: 40 };

interface LevelPoint {
  level: string;
  text: string;
  row?: HTMLElement;
  x: number;
  y: number;
}

/** `table` has a heading, and a line for each level. */
export function convergencePlot(convergence: Convergence, table: string[]): HTMLElement {
  const { value, over, order, exact, levels } = convergence;
  // The finest level is the one that is judged.
  const rows = table.map((line, at) =>
    html("div", { class: at === levels.length ? "row worst" : "row" }, html("code", {}, line)),
  );
  const lines = html("div", { class: "levels" }, ...rows);
  const points = levels.flatMap(({ level, step, error, order: seen }, at): LevelPoint[] => {
    if (!error) return [];
    const text = `${over}=${level}: ${error}${seen === undefined ? "" : `, order ${seen.toFixed(3)}`}`;
    return [{ level, text, row: rows[at + 1], x: -Math.log10(step), y: Math.log10(error) }];
  });
  if (points.length < 2) return html("section", {}, lines);

  const title = exact === 0 ? value : `${exact === "unknown" ? "Change in" : "Error of"} ${value}`;
  const description = `${title} against ${over}, on log scales, beside a line of order ${order}`;
  const picture = svg("svg", { height: HEIGHT, role: "img", "aria-label": description });
  const cursor = new Cursor(picture, {
    start: points.length - 1,
    describe: (index) => points[index]?.text ?? "",
    open: (index) => jumpTo(points[index]?.row ?? lines),
  });
  const caption = html(
    "figcaption",
    {},
    html("b", {}, title),
    key("tst", "observed"),
    key("limit", `order ${order}`),
  );
  const figure = html("figure", { class: "convergence" }, caption, picture, cursor.readout);
  fitted(figure, (width) => picture.replaceChildren(drawing(convergence, points, width, cursor)));
  const undrawn = levels.slice(exact === "unknown" ? 1 : 0).filter(({ error }) => !error);
  const names = undrawn.map(({ level }) => `${over}=${level}`).join(", ");
  const limits = names !== "" && html("p", { class: "limits" }, `A log scale has no place for ${names}.`);
  return html("section", {}, figure, limits, lines);
}

function drawing({ over, order }: Convergence, points: LevelPoint[], width: number, cursor: Cursor) {
  const [first, last] = [points[0], points.at(-1)] as [LevelPoint, LevelPoint];
  // The expected line goes through the finest level.
  const expectedAtFirst = last.y + order * (last.x - first.x);
  const heights = [expectedAtFirst, ...points.map((point) => point.y)];
  const [low, high] = [Math.floor(Math.min(...heights)), Math.ceil(Math.max(...heights))];
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = scale([first.x, last.x], MARGIN.left + 12, right);
  const y = scale([low, high], bottom, MARGIN.top);
  const spots = points.map((point) => ({ x: x(point.x), ys: [y(point.y)] }));
  return svg(
    "g",
    {},
    ...roundValues(low, high, 8, 1).flatMap((power) => [
      svg("line", { class: "grid", x1: MARGIN.left, x2: right, y1: y(power), y2: y(power) }),
      svg("text", { x: MARGIN.left - 6, y: y(power) + 4, "text-anchor": "end" }, shortNumber(10 ** power)),
    ]),
    ...points.map((point) =>
      svg("text", { x: x(point.x), y: bottom + 16, "text-anchor": "middle" }, point.level),
    ),
    svg("text", { x: (MARGIN.left + right) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, over),
    cursor.place(spots, MARGIN.top, bottom),
    svg("line", { class: "limit", x1: x(first.x), y1: y(expectedAtFirst), x2: x(last.x), y2: y(last.y) }),
    svg("path", {
      class: "curve tst",
      d: `M${points.map((point) => `${x(point.x)} ${y(point.y)}`).join("L")}`,
    }),
    ...points.map((point) => svg("circle", { class: "dot", cx: x(point.x), cy: y(point.y), r: 3.5 })),
  );
}
