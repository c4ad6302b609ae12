// The variables of an array file, one at a time: a plot, or the two sides beside their difference.
import type { Legend, Panel, PanelPicture, Picture, Pictures } from "../../../harness/analyse/view/types.ts";
import { html } from "./dom.ts";
import { refit } from "./fit.ts";
import { type OpenPoint, plotsOf } from "./plots.ts";
import { shortNumber } from "./words.ts";

const TALLEST = 380;

export function picturesOf({ shown, more }: Pictures, open: OpenPoint): HTMLElement {
  const place = html("div");
  const show = (picture?: Picture) => {
    if (picture) place.replaceChildren(drawn(picture, open));
    refit();
  };
  show(shown[0]);
  if (shown.length + more === 1) return place;
  const menu = html(
    "select",
    { "aria-label": "Variable to show" },
    ...shown.map(({ title }) => html("option", {}, title)),
  );
  menu.addEventListener("change", () => show(shown[menu.selectedIndex]));
  const leftOut = more > 0 && `${more} more ${more === 1 ? "differs, and is" : "differ, and are"} not drawn`;
  return html("div", {}, html("label", { class: "variable" }, "Variable", menu, leftOut), place);
}

function drawn(picture: Picture, open: OpenPoint): HTMLElement {
  if ("panels" in picture) return panelsOf(picture);
  const { title, axis, points, values } = picture;
  return plotsOf({ axis, errors: points, values, columns: [{ title, points }], moreColumns: 0 }, open);
}

function panelsOf(picture: PanelPicture): HTMLElement {
  const { title, panels, caption, worst } = picture;
  const enlarge = html("input", { type: "checkbox" });
  return html(
    "figure",
    { class: "picture" },
    html("figcaption", {}, html("b", {}, title), html("label", {}, enlarge, " Enlarge")),
    html("div", { class: "panels" }, ...panels.map((panel) => panelOf(panel, picture))),
    caption !== undefined &&
      html("div", { class: "readout" }, worst ? `${caption}. The ring marks the worst value.` : caption),
  );
}

// The page's policy forbids `style` attributes, but not styles set from its script.
function panelOf({ title, url, legends }: Panel, { title: name, aspect, worst }: PanelPicture): HTMLElement {
  const image = html("img", { src: url, alt: `The ${title} of ${name}` });
  const frame = html("div", { class: "frame" }, image);
  image.addEventListener("load", () => frame.classList.toggle("coarse", image.naturalWidth <= image.width));
  if (aspect !== undefined) {
    frame.classList.add("drawn");
    frame.style.setProperty("--aspect", String(aspect));
    frame.style.setProperty("--widest", `${TALLEST * aspect}px`);
  }
  if (worst && title === "difference") {
    const ring = html("span", { class: "ring" });
    [ring.style.left, ring.style.top] = [`${100 * worst[0]}%`, `${100 * worst[1]}%`];
    frame.append(ring);
  }
  return html("div", { class: "panel" }, html("h4", {}, title), frame, ...legends.map(legendOf));
}

function legendOf({ label, colours, range }: Legend): HTMLElement {
  const bar = html("span", { class: "ramp" });
  bar.style.background =
    colours.length > 1 ? `linear-gradient(to right, ${colours.join(", ")})` : String(colours[0]);
  return html("div", { class: "legend" }, bar, range ? `${label}: ${describeRange(range)}` : label);
}

/** With enough digits to tell the ends apart. */
function describeRange([low, high]: [number, number]): string {
  let digits = 3;
  while (digits < 17 && low < high && shortNumber(low, digits) === shortNumber(high, digits)) digits++;
  return low < high ? `${shortNumber(low, digits)} to ${shortNumber(high, digits)}` : shortNumber(low);
}
