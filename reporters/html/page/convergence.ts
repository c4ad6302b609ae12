// The errors of a refinement on two log scales, where an order is a slope.
import type { Convergence } from "../../../harness/store/results/result.ts";
import { roundValues, scale } from "./chart.ts";
import { html, svg } from "./dom.ts";
import { key } from "./plots.ts";
import { shortNumber } from "./words.ts";

const WIDEST = 560;
const HEIGHT = 280;
const MARGIN = { left: 64, right: 28, top: 14, bottom: 40 };

export function convergencePlot(convergence: Convergence, paneWidth: number): HTMLElement | undefined {
  const { value, over, order, exact, levels } = convergence;
  const points = levels.flatMap(({ level, step, error }) =>
    error ? { level, error, x: -Math.log10(step), y: Math.log10(error) } : [],
  );
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last || first === last) return undefined;
  // The expected line goes through the finest level, as that is the one that is judged.
  const expectedAtFirst = last.y + order * (last.x - first.x);
  const heights = [expectedAtFirst, ...points.map((point) => point.y)];
  const [low, high] = [Math.floor(Math.min(...heights)), Math.ceil(Math.max(...heights))];
  const width = Math.min(paneWidth, WIDEST);
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = scale([first.x, last.x], MARGIN.left + 12, right);
  const y = scale([low, high], bottom, MARGIN.top);

  const title = exact === 0 ? value : `${exact === "unknown" ? "Change in" : "Error of"} ${value}`;
  const description = `${title} against ${over}, on log scales, beside a line of order ${order}`;
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": description },
    ...roundValues(low, high, 8, 1).flatMap((power) => [
      svg("line", { class: "grid", x1: MARGIN.left, x2: right, y1: y(power), y2: y(power) }),
      svg("text", { x: MARGIN.left - 6, y: y(power) + 4, "text-anchor": "end" }, shortNumber(10 ** power)),
    ]),
    ...points.map((point) =>
      svg("text", { x: x(point.x), y: bottom + 16, "text-anchor": "middle" }, point.level),
    ),
    svg("text", { x: (MARGIN.left + right) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, over),
    svg("line", { class: "limit", x1: x(first.x), y1: y(expectedAtFirst), x2: x(last.x), y2: y(last.y) }),
    svg("path", {
      class: "curve tst",
      d: `M${points.map((point) => `${x(point.x)} ${y(point.y)}`).join("L")}`,
    }),
    ...points.map((point) =>
      svg(
        "circle",
        { class: "dot", cx: x(point.x), cy: y(point.y), r: 3.5 },
        svg("title", {}, `${over}=${point.level}: ${point.error}`),
      ),
    ),
  );
  const caption = html(
    "figcaption",
    {},
    html("b", {}, title),
    key("tst", "observed"),
    key("limit", `order ${order}`),
  );
  return html("figure", { class: "convergence" }, caption, picture);
}
