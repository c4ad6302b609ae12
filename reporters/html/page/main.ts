// The script of the HTML report. It runs in the browser.
import type { CaseDetail, HtmlReport, ListEntry } from "../data.ts";
import { readAddress, writeAddress } from "./address.ts";
import { casePane, showWorstLine } from "./case.ts";
import { CausesPanel } from "./causes.ts";
import { toggleErrors, toggleLayout } from "./diff.ts";
import { button, html } from "./dom.ts";
import { Filters } from "./filters.ts";
import { jumpBack, keyOwner } from "./jump.ts";
import { CaseList } from "./list.ts";
import { Pane } from "./pane.ts";
import { restoreTheme, toggleTheme } from "./theme.ts";
import { duration } from "./words.ts";

const textOf = (id: string): string => document.getElementById(id)?.textContent ?? "";
const report: HtmlReport = JSON.parse(textOf("report"));
const details = textOf("details").split("\n");

const byId = new Map(report.cases.map((entry) => [entry.id, entry]));

const list = new CaseList((entry, isRepeat) => {
  show(entry);
  record(!isRepeat);
});
const filters = new Filters(report.cases, (isRepeat) => {
  list.entries = filters.apply();
  show(current && list.entries.includes(current) ? current : list.entries[0]);
  record(!isRepeat);
});
const causes = new CausesPanel(report.causes, filters.search);
const pane = new Pane(() => list.element.focus({ preventScroll: true }));
let current: ListEntry | undefined;

/** A held key, or a word being typed, makes one entry in the browser's history, and not one for each step. */
function record(isNewEntry: boolean): void {
  writeAddress({ id: current?.id, filters: filters.choices }, isNewEntry);
}

function show(
  entry: ListEntry | undefined,
  isReturn = false,
  absence = "No case fits the search and filters.",
): void {
  current = entry;
  list.select(entry);
  causes.showChoice();
  const isHidden = entry && !list.entries.includes(entry);
  const clear = button({}, () => filters.clear(), "Clear the filters");
  pane.notify(...(isHidden ? ["The filters hide this case from the list.", clear] : []));
  if (!entry) return pane.show(absence, () => html("p", { class: "empty" }, absence), false);
  const index = report.cases.indexOf(entry);
  const detail = (): CaseDetail => JSON.parse(details[index] ?? "");
  pane.show(String(index), () => casePane(entry, detail()), isReturn);
}

function followAddress(): void {
  const { id, filters: choices } = readAddress((id) => byId.has(id));
  filters.choices = choices;
  list.entries = filters.apply();
  if (id) return show(byId.get(id), true, `This report has no case "${id}".`);
  show(list.entries[0], true);
  record(false);
}

const KEYS: Record<string, [label: string, action: (event: KeyboardEvent) => void]> = {
  j: ["next", ({ repeat }) => list.move(1, repeat)],
  k: ["previous", ({ repeat }) => list.move(-1, repeat)],
  "/": ["search", () => filters.search.select()],
  w: ["worst line", showWorstLine],
  e: ["errors", toggleErrors],
  s: ["layout", toggleLayout],
  t: ["theme", toggleTheme],
};

function actionOf({ key, target, repeat, isComposing }: KeyboardEvent) {
  if (target === filters.search) {
    const leaves = ["Enter", "ArrowDown"].includes(key) && !isComposing;
    return leaves ? () => list.element.focus() : undefined;
  }
  if (key === "Escape") return keyOwner() === target ? undefined : jumpBack;
  const step = [list.element, document.body].some((owner) => owner === keyOwner()) && list.stepOf(key);
  return step ? () => list.move(step, repeat) : KEYS[key]?.[1];
}

function onKey(event: KeyboardEvent): void {
  const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actionOf(event);
  if (!action) return;
  event.preventDefault();
  action(event);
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
restoreTheme();
document.title = `${report.headline} · ${report.title} · basecheck`;
document.body.replaceChildren(
  header(report),
  html(
    "nav",
    { "aria-label": "Cases" },
    report.warnings.length > 0 && warnings(report.warnings),
    report.causes.length > 0 && causes.element,
    filters.element,
    list.element,
    html("div", { class: "hints" }, ...hints),
  ),
  pane.element,
);
followAddress();
list.element.focus({ preventScroll: true });
addEventListener("keydown", onKey);
addEventListener("hashchange", followAddress);
