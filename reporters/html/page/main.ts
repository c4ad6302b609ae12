// The script of the HTML report. It runs in the browser.
import type { CaseDetail, HtmlReport, ListEntry } from "../data.ts";
import { casePane, showWorstLine } from "./case.ts";
import { causesPanel } from "./causes.ts";
import { toggleErrors, toggleLayout } from "./diff.ts";
import { button, html } from "./dom.ts";
import { Filters } from "./filters.ts";
import { CaseList } from "./list.ts";
import { duration } from "./words.ts";

const textOf = (id: string): string => document.getElementById(id)?.textContent ?? "";
const report: HtmlReport = JSON.parse(textOf("report"));
const details = textOf("details").split("\n");

const page = html("div", { class: "page" });
const pane = html("main", { tabindex: 0, "aria-label": "The open case" }, page);
const list = new CaseList(open);
const filters = new Filters(report.cases, () => list.show(filters.apply()));
let shown: { entry?: ListEntry; width: number } = { width: 0 };

function open(entry?: ListEntry): void {
  draw(entry);
  pane.scrollTop = 0;
  try {
    if (entry) history.replaceState(null, "", `#${new URLSearchParams({ case: entry.id }).toString()}`);
  } catch {
    // Browsers refuse this in a sandbox, and when a key is held down. Only the link to the case is lost.
  }
}

function draw(entry?: ListEntry): void {
  shown = { entry, width: page.clientWidth };
  if (!entry)
    return page.replaceChildren(html("p", { class: "empty" }, "No case fits the search and filters."));
  const detail: CaseDetail = JSON.parse(details[report.cases.indexOf(entry)] ?? "");
  page.replaceChildren(casePane(entry, detail, shown.width));
}

function openLinkedCase(): void {
  const linked = new URLSearchParams(location.hash.slice(1)).get("case");
  list.show(
    filters.apply(),
    report.cases.find(({ id }) => id === linked),
  );
}

function toggleTheme(): void {
  const { style } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
}

const KEYS: Record<string, [label: string, action: () => void]> = {
  j: ["next", () => list.move(1)],
  k: ["previous", () => list.move(-1)],
  "/": ["search", () => filters.search.select()],
  w: ["worst line", showWorstLine],
  e: ["errors", toggleErrors],
  s: ["layout", toggleLayout],
  t: ["theme", toggleTheme],
};

function onKey(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  if (ctrlKey || metaKey || altKey || target instanceof HTMLSelectElement) return;
  const leaveSearch = ["Enter", "ArrowDown"].includes(key) ? () => list.element.focus() : undefined;
  const action = target === filters.search ? leaveSearch : KEYS[key]?.[1];
  if (!action) return;
  event.preventDefault();
  action();
}

function header({ title, headline, ok, startedAt, durationMs, variant }: HtmlReport): HTMLElement {
  const started = new Date(startedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const facts = [title, variant && `variant ${variant}`, started, duration(durationMs)];
  return html(
    "header",
    { class: ok ? "good" : "bad" },
    html("span", { class: "brand" }, "basecheck"),
    html("h1", {}, headline),
    html("span", { class: "meta" }, facts.filter(Boolean).join(" · ")),
    button({}, toggleTheme, "Theme"),
  );
}

function warnings(messages: string[]): HTMLElement {
  const summary = html("summary", {}, messages.length === 1 ? "1 warning" : `${messages.length} warnings`);
  return html("details", { class: "warnings" }, summary, html("pre", {}, messages.join("\n")));
}

const hints = Object.entries(KEYS).map(([key, [label]]) => html("span", {}, html("kbd", {}, key), label));
document.title = `${report.headline} · ${report.title} · basecheck`;
document.body.replaceChildren(
  header(report),
  html(
    "nav",
    { "aria-label": "Cases" },
    report.warnings.length > 0 && warnings(report.warnings),
    report.causes.length > 0 && causesPanel(report.causes, filters.search),
    filters.element,
    list.element,
    html("div", { class: "hints" }, ...hints),
  ),
  pane,
);
openLinkedCase();
list.element.focus();
addEventListener("keydown", onKey);
addEventListener("hashchange", openLinkedCase);
// Plots are drawn at their real size, so that their text stays readable.
addEventListener("resize", () => page.clientWidth !== shown.width && draw(shown.entry));
