import type { CauseEntry } from "../data.ts";
import { commandOf } from "./case.ts";
import { button, html } from "./dom.ts";
import { count } from "./words.ts";

/** What to search for, to find the cases of a cause. The brackets keep the first apart from the tenth. */
export const causeWord = (index: number): string => `[cause:${index + 1}]`;

/** The causes of the run's failures. Choosing one puts its word into the search, which narrows the list to its cases. */
export class CausesPanel {
  readonly element: HTMLElement;
  readonly #toggles: HTMLElement[];

  constructor(
    causes: CauseEntry[],
    private readonly search: HTMLInputElement,
  ) {
    const attributes = { class: "cause", title: "List only these cases" };
    this.#toggles = causes.map(({ title, total }, at) =>
      button(attributes, () => this.#toggle(at), html("b", {}, count(total)), html("span", {}, title)),
    );
    const items = causes.map(({ example, command, byIds }, at) =>
      html(
        "li",
        {},
        this.#toggles[at],
        html("p", { class: "meta" }, `such as ${example}`),
        commandOf(command),
        byIds !== undefined &&
          html("details", {}, html("summary", {}, "The same by ids, for another checkout"), commandOf(byIds)),
      ),
    );
    const summary = html("summary", {}, causes.length === 1 ? "1 cause" : `${causes.length} causes`);
    this.element = html("details", { class: "causes", open: "" }, summary, html("ul", {}, ...items));
  }

  /** To be called when the search may have changed. */
  showChoice(): void {
    for (const [at, toggle] of this.#toggles.entries())
      toggle.setAttribute("aria-pressed", String(this.#isChosen(at)));
  }

  #isChosen(index: number): boolean {
    return this.search.value.includes(causeWord(index));
  }

  #toggle(index: number): void {
    this.search.value = this.#isChosen(index) ? "" : causeWord(index);
    this.search.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
