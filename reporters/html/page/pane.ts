// The part of the page that holds the open case.
import { html } from "./dom.ts";
import { refit } from "./fit.ts";

const MOST_REMEMBERED = 20;

interface Visit {
  content: HTMLElement;
  /** A wide window scrolls the pane, and a narrow one scrolls as a whole. */
  paneTop: number;
  windowTop: number;
}

export class Pane {
  readonly #notice = html("div", { class: "notice", "aria-live": "polite" });
  readonly #page = html("div", { class: "page" });
  readonly element = html("main", { tabindex: 0, "aria-label": "The open case" }, this.#notice, this.#page);
  /** The latest cases as they were left, the oldest first. */
  readonly #visits = new Map<string, Visit>();
  #key?: string;

  /** `onFocusLost` is called when what had the focus has gone with the last case. */
  constructor(private readonly onFocusLost: () => void) {
    history.scrollRestoration = "manual";
    addEventListener("resize", refit);
  }

  /** Shows what `draw` makes, from its top; on a return, as it was left. */
  show(key: string, draw: () => HTMLElement, isReturn: boolean): void {
    if (key === this.#key) return;
    const hadFocus = this.#page.contains(document.activeElement);
    this.#remember();
    this.#key = key;
    const visit = isReturn ? this.#visits.get(key) : undefined;
    this.#page.replaceChildren(visit?.content ?? draw());
    refit();
    this.element.scrollTop = visit?.paneTop ?? 0;
    if (visit) scrollTo(0, visit.windowTop);
    else if (this.element.getBoundingClientRect().top < 0) this.element.scrollIntoView();
    if (hadFocus) this.onFocusLost();
  }

  /** Says something above the case, or nothing. */
  notify(...parts: (Node | string)[]): void {
    const hadFocus = this.#notice.contains(document.activeElement);
    this.#notice.replaceChildren(...parts);
    if (hadFocus) this.onFocusLost();
  }

  #remember(): void {
    const content = this.#page.firstElementChild;
    if (this.#key === undefined || !(content instanceof HTMLElement)) return;
    this.#visits.delete(this.#key);
    this.#visits.set(this.#key, { content, paneTop: this.element.scrollTop, windowTop: scrollY });
    for (const old of [...this.#visits.keys()].slice(0, -MOST_REMEMBERED)) this.#visits.delete(old);
  }
}
