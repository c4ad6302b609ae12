// The causes of the run's failures, above the list of cases.
import type { CauseEntry } from "../data.ts";
import { commandOf } from "./case.ts";
import { button, html } from "./dom.ts";
import { count } from "./words.ts";

/** Choosing a cause puts its word into `search`, which narrows the list to its cases. */
export function causesPanel(causes: CauseEntry[], search: HTMLInputElement): HTMLElement {
  const toggles = causes.map(({ title, total }, at) => {
    const toggle = () => {
      search.value = search.value === causeWord(at) ? "" : causeWord(at);
      search.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const attributes = { class: "cause", title: "List only these cases" };
    return button(attributes, toggle, html("b", {}, count(total)), html("span", {}, title));
  });
  const showChoice = () => {
    for (const [at, toggle] of toggles.entries())
      toggle.setAttribute("aria-pressed", String(search.value.split(/\s+/).includes(causeWord(at))));
  };
  search.addEventListener("input", showChoice);
  // The address may set the search too.
  for (const event of ["load", "hashchange", "popstate"])
    addEventListener(event, () => setTimeout(showChoice));
  const items = causes.map(({ example, command, byIds }, at) =>
    html(
      "li",
      {},
      toggles[at],
      html("p", { class: "meta" }, `such as ${example}`),
      commandOf(command),
      byIds !== undefined &&
        html("details", {}, html("summary", {}, "The same by ids, for another checkout"), commandOf(byIds)),
    ),
  );
  const summary = html("summary", {}, causes.length === 1 ? "1 cause" : `${causes.length} causes`);
  return html("details", { class: "causes", open: "" }, summary, html("ul", {}, ...items));
}

/** What to search for, to find the cases of a cause. The brackets keep the first apart from the tenth. */
export const causeWord = (index: number): string => `[cause:${index + 1}]`;
