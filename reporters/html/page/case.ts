// The pane that shows one case.
import type { OutputView } from "../../../harness/analyse/view/types.ts";
import type { CaseDetail, ListEntry } from "../data.ts";
import { convergencePlot } from "./convergence.ts";
import { diffOf } from "./diff.ts";
import { button, type Child, html } from "./dom.ts";
import { picturesOf } from "./pictures.ts";
import { plotsOf } from "./plots.ts";
import { describeShare, duration, toneOf } from "./words.ts";

export function casePane(entry: ListEntry, detail: CaseDetail, width: number): HTMLElement {
  const { id, verdict, suite, tags, share } = entry;
  const { place, durationMs, usage, message, outputs, tails, commands } = detail;
  const facts = [place, `suite ${suite}`, durationMs > 0 && duration(durationMs), usage]
    .filter(Boolean)
    .join(" · ");
  return html(
    "article",
    { class: toneOf(verdict) },
    html(
      "div",
      { class: "title" },
      html("span", { class: "badge" }, verdict),
      html("h2", {}, id),
      share !== undefined && html("span", { class: "distance" }, describeShare(share)),
    ),
    html("p", { class: "meta" }, facts, ...tags.map((tag) => html("span", { class: "tag" }, tag))),
    html("div", { class: "commands" }, ...commands.map(commandOf)),
    message !== undefined && html("pre", { class: "message" }, message),
    detail.convergence && convergencePlot(detail.convergence, width),
    ...tails.map(({ title, text }) =>
      html("section", {}, html("h3", {}, title), html("pre", { class: "tail" }, text)),
    ),
    ...outputs.map((output) => outputOf(output, width)),
  );
}

function outputOf(view: OutputView, width: number): HTMLElement {
  const { name, summary, facts, rows, omitted, plots, pictures } = view;
  const terms = facts.flatMap(([label, text]): Child[] => [html("dt", {}, label), html("dd", {}, text)]);
  return html(
    "section",
    {},
    html("h3", {}, name, html("span", {}, summary)),
    facts.length > 0 && html("dl", {}, ...terms),
    plots && plotsOf(plots, width),
    pictures && picturesOf(pictures, width),
    (rows.length > 0 || omitted !== undefined) && diffOf(view, width),
  );
}

export function showWorstLine(): void {
  const row = document.querySelector<HTMLElement>(".row.worst");
  row?.scrollIntoView({ block: "center" });
  row?.focus({ preventScroll: true });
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
