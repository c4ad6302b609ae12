// The pane that shows one case.
import type { Point } from "../../../harness/analyse/view/types.ts";
import type { CaseDetail, ListEntry, OutputDetail } from "../data.ts";
import { convergencePlot } from "./convergence.ts";
import { DiffTable } from "./diff.ts";
import { button, type Child, html } from "./dom.ts";
import { jumpTo } from "./jump.ts";
import { picturesOf } from "./pictures.ts";
import { plotsOf } from "./plots.ts";
import { describeShare, duration, labelOf, toneOf } from "./words.ts";

export function casePane(entry: ListEntry, detail: CaseDetail): HTMLElement {
  const { id, suite, tags, share } = entry;
  const { place, durationMs, usage, message, outputs, tails, commands } = detail;
  const facts = [place, `suite ${suite}`, durationMs > 0 && duration(durationMs), usage]
    .filter(Boolean)
    .join(" · ");
  return html(
    "article",
    { class: toneOf(labelOf(entry)) },
    html(
      "div",
      { class: "title" },
      html("span", { class: "badge" }, labelOf(entry)),
      html("h2", {}, id),
      share !== undefined && html("span", { class: "distance" }, describeShare(share)),
    ),
    html("p", { class: "meta" }, facts, ...tags.map((tag) => html("span", { class: "tag" }, tag))),
    html("div", { class: "commands" }, ...commands.map(commandOf)),
    message !== undefined && html("pre", { class: "message" }, message),
    detail.convergence && convergencePlot(detail.convergence, detail.levelTable ?? []),
    ...tails.map(({ title, text }) =>
      html("section", {}, html("h3", {}, title), html("pre", { class: "tail" }, text)),
    ),
    ...outputs.map(outputOf),
  );
}

function outputOf(view: OutputDetail): HTMLElement {
  const { name, summary, facts, plots, pictures } = view;
  const table = new DiffTable(view);
  const open = (point: Point) => void table.goTo(point);
  const terms = facts.flatMap(([label, text]): Child[] => [html("dt", {}, label), html("dd", {}, text)]);
  return html(
    "section",
    {},
    html("h3", {}, name, html("span", {}, summary)),
    facts.length > 0 && html("dl", {}, ...terms),
    plots && plotsOf(plots, open),
    pictures && picturesOf(pictures, open),
    table.element,
  );
}

export function showWorstLine(): void {
  const row = document.querySelector<HTMLElement>(".row.worst");
  if (row) jumpTo(row);
}

export function commandOf(command: string): HTMLElement {
  const code = html("code", {}, command);
  const label = html("span", { "aria-live": "polite" }, "Copy");
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(command);
      label.textContent = "Copied";
    } catch {
      // A page that is served without TLS has no clipboard.
      getSelection()?.selectAllChildren(code);
      label.textContent = "Selected";
    }
    setTimeout(() => label.replaceChildren("Copy"), 1500);
  };
  return button({ class: "command" }, () => void copy(), code, label);
}
