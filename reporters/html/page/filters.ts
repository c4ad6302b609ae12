import type { Verdict } from "../../../harness/store/results/verdicts.ts";
import type { ListEntry } from "../data.ts";
import { causeWord } from "./causes.ts";
import { button, html } from "./dom.ts";
import { count, toneOf } from "./words.ts";

/** The search box, and the filters by verdict, tag and suite. */
export class Filters {
  readonly element: HTMLElement;
  readonly search = html("input", {
    type: "search",
    placeholder: "Search cases  ( / )",
    "aria-label": "Search cases",
  });
  readonly #verdicts = new Set<Verdict>();
  readonly #tag: HTMLSelectElement;
  readonly #suite: HTMLSelectElement;
  readonly #status = html("span", { role: "status" });
  /** What a search looks through, for each entry. */
  readonly #searchTexts: string[];

  constructor(
    private readonly entries: ListEntry[],
    onChange: () => void,
  ) {
    this.#searchTexts = entries.map(({ id, tags, message, causeIndex }) =>
      [id, ...tags, message, causeIndex === undefined ? "" : causeWord(causeIndex)].join("\n").toLowerCase(),
    );
    this.#tag = menu("Tag", "All tags", tally(entries.flatMap(({ tags }) => tags)), 1);
    this.#suite = menu("Suite", "All suites", tally(entries.map(({ suite }) => suite)), 2);
    const chips = [...tally(entries.map(({ verdict }) => verdict))].map(([verdict, total]) => {
      const toggle = (chip: HTMLElement) => {
        if (!this.#verdicts.delete(verdict)) this.#verdicts.add(verdict);
        chip.setAttribute("aria-pressed", String(this.#verdicts.has(verdict)));
        onChange();
      };
      const attributes = { class: `chip ${toneOf(verdict)}`, "aria-pressed": "false" };
      return button(attributes, toggle, html("b", {}, count(total)), ` ${verdict}`);
    });
    this.element = html(
      "div",
      { class: "filters", role: "search" },
      html("div", { class: "fields" }, this.search, this.#tag, this.#suite),
      html("div", { class: "chips", role: "group", "aria-label": "Verdicts" }, ...chips),
      html("div", { class: "heads" }, this.#status, html("span", {}, "error ÷ tolerance")),
    );
    this.element.addEventListener("input", onChange);
  }

  /** The entries that pass every filter, and hold every word of the search. */
  apply(): ListEntry[] {
    const words = this.search.value.toLowerCase().split(/\s+/);
    const [tag, suite] = [this.#tag.value, this.#suite.value];
    const found = this.entries.filter(
      (entry, at) =>
        (this.#verdicts.size === 0 || this.#verdicts.has(entry.verdict)) &&
        (tag === "" || entry.tags.includes(tag)) &&
        (suite === "" || entry.suite === suite) &&
        words.every((word) => this.#searchTexts[at]?.includes(word)),
    );
    const part = found.length < this.entries.length ? `${count(found.length)} of ` : "";
    this.#status.textContent = `${part}${count(this.entries.length)}, worst first`;
    return found;
  }
}

function tally<Key>(keys: Key[]): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** A menu that would offer fewer than `fewest` choices is hidden. */
function menu(label: string, all: string, counts: Map<string, number>, fewest: number): HTMLSelectElement {
  const select = html("select", { "aria-label": label }, html("option", { value: "" }, all));
  for (const [name, total] of [...counts].sort(([a], [b]) => a.localeCompare(b))) {
    select.append(html("option", { value: name }, `${name} (${count(total)})`));
  }
  select.hidden = counts.size < fewest;
  return select;
}
