import type { ListEntry } from "../data.ts";
import type { FilterChoices } from "./address.ts";
import { causeWord } from "./causes.ts";
import { button, html } from "./dom.ts";
import { count, labelOf, toneOf } from "./words.ts";

/** The search box, and the filters by verdict, tag and suite. */
export class Filters {
  readonly element: HTMLElement;
  readonly search = html("input", {
    type: "search",
    placeholder: "Search cases  ( / )",
    "aria-label": "Search cases",
  });
  readonly #verdicts = new Set<string>();
  readonly #chips = new Map<string, HTMLElement>();
  readonly #chipGroup = html("div", { class: "chips", role: "group", "aria-label": "Verdicts" });
  readonly #tag: HTMLSelectElement;
  readonly #suite: HTMLSelectElement;
  readonly #status = html("span", { role: "status" });
  /** What a search looks through, for each entry. */
  readonly #searchTexts: string[];
  #isTyping = false;

  /** `isRepeat` says that the change only continues the typing of a search. */
  constructor(
    private readonly entries: ListEntry[],
    private readonly onChange: (isRepeat: boolean) => void,
  ) {
    this.#searchTexts = entries.map(({ id, tags, message, causeIndex }) =>
      [id, ...tags, message, causeIndex === undefined ? "" : causeWord(causeIndex)].join("\n").toLowerCase(),
    );
    this.#tag = menu("Tag", "All tags", tally(entries.flatMap(({ tags }) => tags)), 1);
    this.#suite = menu("Suite", "All suites", tally(entries.map(({ suite }) => suite)), 2);
    for (const [label, total] of tally(entries.map(labelOf))) this.#addChip(label, toneOf(label), total);
    this.element = html(
      "div",
      { class: "filters", role: "search" },
      html("div", { class: "fields" }, this.search, this.#tag, this.#suite),
      this.#chipGroup,
      html("div", { class: "heads" }, this.#status, html("span", {}, "error ÷ tolerance")),
    );
    for (const select of [this.#tag, this.#suite]) select.addEventListener("input", () => onChange(false));
    this.search.addEventListener("input", () => {
      onChange(this.#isTyping);
      this.#isTyping = document.activeElement === this.search;
    });
    this.search.addEventListener("blur", () => {
      this.#isTyping = false;
    });
  }

  get choices(): FilterChoices {
    const [search, tag, suite] = [this.search.value, this.#tag.value, this.#suite.value];
    return { search, verdicts: [...this.#verdicts], tag, suite };
  }

  /** A link may ask for what this run does not have. It is then shown with a count of 0, and can be taken off. */
  set choices({ search, verdicts, tag, suite }: FilterChoices) {
    this.#isTyping = false;
    this.search.value = search;
    choose(this.#tag, tag);
    choose(this.#suite, suite);
    this.#verdicts.clear();
    for (const verdict of verdicts) {
      this.#verdicts.add(verdict);
      if (!this.#chips.has(verdict)) this.#addChip(verdict, "quiet", 0);
    }
    for (const [label, chip] of this.#chips)
      chip.setAttribute("aria-pressed", String(this.#verdicts.has(label)));
  }

  clear(): void {
    this.choices = { search: "", verdicts: [], tag: "", suite: "" };
    this.search.dispatchEvent(new Event("input"));
  }

  #addChip(label: string, tone: string, total: number): void {
    const toggle = (chip: HTMLElement) => {
      if (!this.#verdicts.delete(label)) this.#verdicts.add(label);
      chip.setAttribute("aria-pressed", String(this.#verdicts.has(label)));
      this.onChange(false);
    };
    const attributes = { class: `chip ${tone}`, "aria-pressed": "false" };
    const chip = button(attributes, toggle, html("b", {}, count(total)), ` ${label}`);
    this.#chips.set(label, chip);
    this.#chipGroup.append(chip);
  }

  /** The entries that pass every filter, and hold every word of the search. */
  apply(): ListEntry[] {
    const words = this.search.value.toLowerCase().split(/\s+/);
    const [tag, suite] = [this.#tag.value, this.#suite.value];
    const found = this.entries.filter(
      (entry, at) =>
        (this.#verdicts.size === 0 || this.#verdicts.has(labelOf(entry))) &&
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

function choose(select: HTMLSelectElement, name: string): void {
  if (![...select.options].some(({ value }) => value === name))
    select.append(html("option", { value: name }, `${name} (0)`));
  select.value = name;
  if (name !== "") select.hidden = false;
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
