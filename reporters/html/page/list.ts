import type { ListEntry } from "../data.ts";
import { html } from "./dom.ts";
import { describeShare, labelOf, toneOf } from "./words.ts";

const ROW_HEIGHT = 34;
const SPARE_ROWS = 10;
/** A failure's bar is full at this many powers of ten beyond the tolerance. */
const FULL_DECADES = 12;

/** The list of cases. Only the rows in view exist, so its length does not matter. */
export class CaseList {
  readonly element = html("div", {
    class: "list",
    role: "listbox",
    "aria-label": "Cases, worst first",
    tabindex: 0,
  });
  readonly #rows = html("div", { class: "rows", role: "presentation" });
  #entries: ListEntry[] = [];
  #current?: ListEntry;

  /** `isRepeat` says that the key which chose the case is being held down. */
  constructor(private readonly onChoose: (entry: ListEntry, isRepeat: boolean) => void) {
    this.element.append(this.#rows);
    this.element.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  get entries(): ListEntry[] {
    return this.#entries;
  }

  /** They are drawn by the next `select`. */
  set entries(entries: ListEntry[]) {
    this.#entries = entries;
    this.#rows.style.height = `${entries.length * ROW_HEIGHT}px`;
  }

  /** How far a key moves through the list, if it does. */
  stepOf(key: string): number | undefined {
    const page = Math.max(1, Math.floor(this.element.clientHeight / ROW_HEIGHT));
    return { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity }[key];
  }

  move(step: number, isRepeat: boolean): void {
    const from = this.#current ? this.#entries.indexOf(this.#current) : -1;
    const entry = this.#entries[Math.max(0, Math.min(from + step, this.#entries.length - 1))];
    if (entry) this.onChoose(entry, isRepeat);
  }

  /** Marks the open case, which need not be among the entries, and brings it into view. */
  select(entry?: ListEntry): void {
    this.#current = entry;
    const { element } = this;
    const top = (entry ? this.#entries.indexOf(entry) : 0) * ROW_HEIGHT;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight));
    this.#draw();
  }

  #draw(): void {
    const { scrollTop, clientHeight } = this.element;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const inView = this.#entries.slice(first, first + Math.ceil(clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
    this.#rows.replaceChildren(...inView.map((entry, at) => this.#row(entry, first + at)));
    this.element.setAttribute(
      "aria-activedescendant",
      this.#rows.querySelector("[aria-selected=true]")?.id ?? "",
    );
  }

  #row(entry: ListEntry, index: number): HTMLElement {
    const { id, message, share } = entry;
    const row = html(
      "div",
      {
        id: `case-${index}`,
        class: `case ${toneOf(labelOf(entry))}`,
        role: "option",
        "aria-selected": String(entry === this.#current),
        "aria-posinset": index + 1,
        "aria-setsize": this.#entries.length,
        title: [id, message].filter(Boolean).join("\n"),
      },
      html("span", { class: "verdict" }, labelOf(entry)),
      // The end of an id tells cases apart, so a long one loses its start.
      html("span", { class: "id" }, html("bdi", {}, id)),
      share !== undefined && gauge(share, entry),
    );
    row.style.top = `${index * ROW_HEIGHT}px`;
    row.style.height = `${ROW_HEIGHT}px`;
    row.addEventListener("click", () => this.onChoose(entry, false));
    return row;
  }
}

function gauge(share: number, { size, cause }: ListEntry): HTMLElement {
  const bar = html("i");
  const filled = share > 1 ? 0.05 + Math.log10(share) / FULL_DECADES : share;
  bar.style.width = `${100 * Math.min(filled, 1)}%`;
  return html(
    "span",
    { class: "gauge", title: describeShare(share) },
    cause ?? size,
    // With a cause that no tolerance covers, the bar would always be full, so the worst measured value is shown instead.
    cause && size ? html("div", {}, size) : html("span", {}, bar),
  );
}
