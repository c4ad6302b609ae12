// Reads out the points of a plot, by pointer or by key, and opens one.
import { html, svg } from "./dom.ts";

export interface CursorOptions {
  /** The point that is read out at first. */
  start: number;
  describe: (index: number) => string;
  open: (index: number) => void;
}

/** Where a point is drawn: at one height, or at those of both sides. */
export interface Spot {
  x: number;
  ys: number[];
}

/** A pixel up or down counts for less than one across, so that a pointer far from any point still follows x. */
const HEIGHT_WEIGHT = 0.1;

export class Cursor {
  readonly readout = html("div", { class: "readout", "aria-live": "polite" });
  readonly #line = svg("line", { class: "cursor" });
  #spots: Spot[] = [];
  #current: number;
  /** Where it rests when the pointer leaves. */
  #chosen: number;

  constructor(
    private readonly picture: SVGElement,
    private readonly options: CursorOptions,
  ) {
    this.#current = this.#chosen = options.start;
    picture.setAttribute("tabindex", "0");
    picture.addEventListener("pointerleave", () => this.#read(this.#chosen));
    picture.addEventListener("pointermove", (event) => this.#read(this.#nearest(event)));
    picture.addEventListener("click", (event) => {
      picture.focus({ preventScroll: true });
      this.#open(this.#nearest(event));
    });
    picture.addEventListener("keydown", (event) => this.#onKey(event));
  }

  /** Takes the places of the points in a new drawing, and gives the line to add to it. */
  place(spots: Spot[], top: number, bottom: number): SVGElement {
    this.#spots = spots;
    this.#line.setAttribute("y1", String(top));
    this.#line.setAttribute("y2", String(bottom));
    this.#read(this.#current);
    return this.#line;
  }

  #onKey(event: KeyboardEvent): void {
    // Alt and the left arrow is the browser's Back.
    if (event.altKey || event.metaKey || event.ctrlKey) return;
    const [current, last] = [this.#current, this.#spots.length - 1];
    const moves: Record<string, number> = {
      ArrowLeft: current - 1,
      ArrowRight: current + 1,
      Home: 0,
      End: last,
    };
    const next = moves[event.key];
    if (event.key === "Enter") this.#open(current);
    else if (next === undefined) return;
    else {
      this.#chosen = Math.max(0, Math.min(next, last));
      this.#read(this.#chosen);
    }
    event.preventDefault();
  }

  #open(index: number): void {
    this.#chosen = index;
    this.#read(index);
    this.options.open(index);
  }

  #read(index: number): void {
    const spot = this.#spots[index];
    if (!spot) return;
    this.#current = index;
    for (const end of ["x1", "x2"]) this.#line.setAttribute(end, String(spot.x));
    this.readout.textContent = this.options.describe(index);
  }

  #nearest({ clientX, clientY }: MouseEvent): number {
    const { left, top } = this.picture.getBoundingClientRect();
    const costs = this.#spots.map(({ x, ys }) => {
      const above = ys.length > 0 ? Math.min(...ys.map((y) => Math.abs(top + y - clientY))) : 0;
      return Math.abs(left + x - clientX) + HEIGHT_WEIGHT * above;
    });
    return costs.indexOf(Math.min(...costs));
  }
}
