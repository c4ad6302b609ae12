// Both sides of an output, aligned.
import type { Point, ViewLine, ViewRow } from "../../../harness/analyse/view/types.ts";
import type { OutputDetail } from "../data.ts";
import { button, html } from "./dom.ts";
import { fitted, refit } from "./fit.ts";
import { describeEnd, describeGap } from "./gaps.ts";
import { jumpTo } from "./jump.ts";
import { rowAlone, unpackRows } from "./plotted-rows.ts";
import { rowOf } from "./row.ts";
import { describePoint } from "./words.ts";

/** How many equal lines stay open around a difference. */
const CONTEXT = 3;
const CHARACTER_WIDTH = 7.6;
const MARGIN_WIDTH = 120;
/** The longest double. A point of a plot can add a row of one at any time. */
const NUMBER_LENGTH = 24;

/** The reader's own choice, which then holds for every case. */
let chosen: "split" | "stacked" | undefined;

export function toggleLayout(): void {
  const tables = [...document.querySelectorAll(".diff:not(.lone)")];
  chosen = tables[0]?.classList.contains("split") ? "stacked" : "split";
  for (const table of tables) table.className = `diff ${chosen}`;
}

/** Shows or hides the errors and the tolerance of every failing value. */
export function toggleErrors(): void {
  document.body.classList.toggle("with-errors");
}

export class DiffTable {
  readonly element: HTMLElement;
  readonly #rows: ViewRow[];
  /** Equal lines that are behind a button. */
  readonly #folded: Set<ViewRow>;
  /** The rows that were added for a point of a plot. */
  readonly #added = new Set<ViewRow>();
  readonly #elements = new Map<ViewRow, HTMLElement>();
  readonly #body = html("div");
  readonly #pointNote = html("div", { class: "point" });
  #plottedRows?: Promise<ViewRow[]>;

  constructor(private readonly view: OutputDetail) {
    const { rows, omitted } = view;
    this.#rows = [...rows];
    this.#folded = new Set(rows.filter((_row, at) => !isNearDifference(rows, at)));
    const end = omitted !== undefined && html("div", { class: "gap" }, omitted);
    this.element = html("div", { class: "diff" }, namesOf(view), this.#body, end);
    fitted(this.element, (width) => {
      this.element.className = `diff ${layoutOf(view, width)}`;
    });
    this.#draw();
  }

  /** Shows the line, or the value, that a point of a plot stands for. */
  async goTo(point: Point): Promise<void> {
    const isByLine = this.view.plots?.axis === "line";
    const holdsPoint = ({ tst, place }: ViewRow) =>
      isByLine ? tst?.number === point.line : tst !== undefined && place === point.place;
    this.#plottedRows ??= unpackRows(this.view.packedRows);
    const plotted = await this.#plottedRows;
    if (!this.element.isConnected) return;
    const row =
      this.#rows.find(holdsPoint) ??
      this.#add(plotted.find(holdsPoint) ?? rowAlone(point, isByLine), isByLine);
    this.#unfold(row);
    const element = this.#elementOf(row);
    this.#pointNote.textContent = describePoint(point);
    element.append(this.#pointNote);
    refit();
    jumpTo(element);
  }

  /** A line goes where it belongs, into a gap. A value that has a path goes at the end. */
  #add(row: ViewRow, isByLine: boolean): ViewRow {
    const rows = this.#rows;
    const line = row.tst?.number ?? 0;
    const before = rows.findLastIndex(({ tst }) => (tst?.number ?? Infinity) < line);
    const gap = isByLine ? rows.findIndex(({ afterGap }, at) => at > before && afterGap) : -1;
    row.afterGap = true;
    rows.splice(gap < 0 ? rows.length : gap, 0, row);
    this.#added.add(row);
    return row;
  }

  /** Opens the whole run of folded lines that holds this one. */
  #unfold(row: ViewRow): void {
    const at = this.#rows.indexOf(row);
    if (this.#folded.delete(row)) {
      for (const step of [-1, 1]) {
        let next = at + step;
        while (this.#folded.delete(this.#rows[next] as ViewRow)) next += step;
      }
    }
    this.#draw();
  }

  #draw(): void {
    const body = document.createDocumentFragment();
    let run: ViewRow[] = [];
    const closeRun = () => {
      if (run.length > 2) body.append(this.#foldOf(run));
      else body.append(...run.map((row) => this.#elementOf(row)));
      run = [];
    };
    for (const [at, row] of this.#rows.entries()) {
      const gap = row.afterGap && describeGap(this.#rows, at, this.#added, this.view.plots);
      if (gap || !this.#folded.has(row)) closeRun();
      if (gap) body.append(html("div", { class: "gap" }, gap));
      if (this.#folded.has(row)) run.push(row);
      else body.append(this.#elementOf(row));
    }
    closeRun();
    const end = describeEnd(this.#rows, this.view);
    if (end) body.append(html("div", { class: "gap" }, end));
    this.#body.replaceChildren(body);
    this.element.hidden = this.#rows.length === 0 && this.view.omitted === undefined;
  }

  #foldOf(run: ViewRow[]): HTMLElement {
    const unfold = (fold: HTMLElement) => {
      for (const row of run) this.#folded.delete(row);
      const elements = run.map((row) => this.#elementOf(row));
      fold.replaceWith(...elements);
      // The focus would otherwise go with the button.
      elements[0]?.setAttribute("tabindex", "-1");
      elements[0]?.focus({ preventScroll: true });
    };
    return button({ class: "gap" }, unfold, `Show ${run.length} lines that agree`);
  }

  #elementOf(row: ViewRow): HTMLElement {
    const element = this.#elements.get(row) ?? rowOf(row);
    this.#elements.set(row, element);
    return element;
  }
}

function isNearDifference(rows: ViewRow[], at: number): boolean {
  const around = rows.slice(Math.max(0, at - CONTEXT), at + CONTEXT + 1);
  return around.some(({ kind, worst }) => kind !== "same" || worst);
}

/** Side by side where the lines fit in `width`; else one above the other, which keeps their digits in line. */
function layoutOf({ rows, state }: OutputDetail, width: number): string {
  if (state === "new") return "stacked lone";
  const lengthOf = (line?: ViewLine) => line?.pieces.reduce((sum, [text]) => sum + text.length, 0) ?? 0;
  const longest = Math.max(
    NUMBER_LENGTH,
    ...rows.flatMap(({ base, tst }) => [lengthOf(base), lengthOf(tst)]),
  );
  return chosen ?? (longest * CHARACTER_WIDTH + MARGIN_WIDTH < width / 2 ? "split" : "stacked");
}

function namesOf({ baseName, tstName, state }: OutputDetail): HTMLElement {
  const name = (side: string, label: string, file?: string) =>
    file !== undefined && html("div", { class: side }, html("b", {}, label), " ", file);
  return html(
    "div",
    { class: "names" },
    name("base", "− baseline", baseName),
    name("tst", "+ result", tstName),
    state !== "new" &&
      html(
        "span",
        {},
        button({ title: "The errors and the tolerance of every failing value (e)" }, toggleErrors, "Errors"),
        button({ title: "Side by side, or one above the other (s)" }, toggleLayout, "Layout"),
      ),
  );
}
