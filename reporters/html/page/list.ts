import type { ListEntry } from "../data.ts";
import { html } from "./dom.ts";
import { describeShare, toneOf } from "./words.ts";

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

  constructor(private readonly onOpen: (entry?: ListEntry) => void) {
    this.element.append(this.#rows);
    this.element.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.element);
    this.element.addEventListener("keydown", (event) => {
      const page = Math.floor(this.element.clientHeight / ROW_HEIGHT);
      const steps: Record<string, number> = {
        ArrowDown: 1,
        ArrowUp: -1,
        PageDown: page,
        PageUp: -page,
        End: Infinity,
        Home: -Infinity,
      };
      const step = steps[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.move(step);
    });
  }

  /** Shows these entries. The open case stays open if it is among them. */
  show(entries: ListEntry[], wanted = this.#current): void {
    this.#entries = entries;
    this.#rows.style.height = `${entries.length * ROW_HEIGHT}px`;
    this.#open(wanted && entries.includes(wanted) ? wanted : entries[0]);
  }

  move(step: number): void {
    const from = this.#current ? this.#entries.indexOf(this.#current) : 0;
    this.#open(this.#entries[Math.max(0, Math.min(from + step, this.#entries.length - 1))]);
  }

  #open(entry?: ListEntry): void {
    const changed = entry !== this.#current;
    this.#current = entry;
    const { element } = this;
    const top = (entry ? this.#entries.indexOf(entry) : 0) * ROW_HEIGHT;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight));
    this.#draw();
    if (changed || !entry) this.onOpen(entry);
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
    const { id, verdict, message, share } = entry;
    const row = html(
      "div",
      {
        id: `case-${index}`,
        class: `case ${toneOf(verdict)}`,
        role: "option",
        "aria-selected": String(entry === this.#current),
        "aria-posinset": index + 1,
        "aria-setsize": this.#entries.length,
        title: [id, message].filter(Boolean).join("\n"),
      },
      html("span", { class: "verdict" }, verdict),
      // The end of an id tells cases apart, so a long one loses its start.
      html("span", { class: "id" }, html("bdi", {}, id)),
      share !== undefined && gauge(share, entry),
    );
    row.style.top = `${index * ROW_HEIGHT}px`;
    row.style.height = `${ROW_HEIGHT}px`;
    row.addEventListener("click", () => this.#open(entry));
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
