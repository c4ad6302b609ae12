// Both sides of an output, aligned.
import type { OutputView, ViewLine, ViewRow } from "../../../harness/analyse/view/types.ts";
import { button, type Child, html } from "./dom.ts";
import { shareText } from "./words.ts";

/** How many equal lines stay open around a difference. */
const CONTEXT = 3;
const CHARACTER_WIDTH = 7.6;
const MARGIN_WIDTH = 120;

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

/** Side by side where the lines fit in `width`; else one above the other, which keeps their digits in line. */
export function diffOf({ rows, baseName, tstName, omitted, state }: OutputView, width: number): HTMLElement {
  const lengthOf = (line?: ViewLine) => line?.pieces.reduce((sum, [text]) => sum + text.length, 0) ?? 0;
  const longest = Math.max(...rows.flatMap(({ base, tst }) => [lengthOf(base), lengthOf(tst)]));
  const fits = longest * CHARACTER_WIDTH + MARGIN_WIDTH < width / 2;
  const automatic = fits ? "split" : "stacked";
  const layout = state === "new" ? "stacked lone" : (chosen ?? automatic);
  const name = (side: string, label: string, file?: string) =>
    file !== undefined && html("div", { class: side }, html("b", {}, label), " ", file);
  return html(
    "div",
    { class: `diff ${layout}` },
    html(
      "div",
      { class: "names" },
      name("base", "− baseline", baseName),
      name("tst", "+ result", tstName),
      state !== "new" &&
        html(
          "span",
          {},
          button(
            { title: "The errors and the tolerance of every failing value (e)" },
            toggleErrors,
            "Errors",
          ),
          button({ title: "Side by side, or one above the other (s)" }, toggleLayout, "Layout"),
        ),
    ),
    ...folded(rows),
    omitted !== undefined && html("div", { class: "gap" }, omitted),
  );
}

/** The rows, with each long run of equal lines behind a button. */
function folded(rows: ViewRow[]): Child[] {
  const isNear = (at: number) =>
    rows
      .slice(Math.max(0, at - CONTEXT), at + CONTEXT + 1)
      .some(({ kind, worst }) => kind !== "same" || worst);
  const children: Child[] = [];
  let run: ViewRow[] = [];
  const closeRun = () => {
    const hidden = run;
    const unfold = (element: HTMLElement) => element.replaceWith(...hidden.flatMap(rowOf));
    if (hidden.length <= 2) children.push(...hidden.flatMap(rowOf));
    else children.push(button({ class: "gap" }, unfold, `Show ${hidden.length} lines that agree`));
    run = [];
  };
  for (const [at, row] of rows.entries()) {
    if (isNear(at)) {
      closeRun();
      children.push(...rowOf(row));
    } else run.push(row);
  }
  closeRun();
  return children;
}

function rowOf({ kind, base, tst, notes = [], share, afterGap, worst }: ViewRow): HTMLElement[] {
  const classes = ["row", kind, worst && "worst", share !== undefined && "numeric"];
  const row = html(
    "div",
    { class: classes.filter(Boolean).join(" "), "data-line": tst?.number, tabindex: worst ? -1 : undefined },
    sideOf("base", base),
    sideOf("tst", tst),
    share !== undefined && html("span", { class: "share", title: notes.join("\n") }, shareText(share)),
    ...notes.map((note) => html("div", { class: "note" }, note)),
  );
  return afterGap ? [html("div", { class: "gap" }, "⋯"), row] : [row];
}

function sideOf(side: string, line?: ViewLine): HTMLElement {
  if (!line) return html("div", { class: `side ${side} none` });
  const pieces = line.pieces.map(([text, highlight]) =>
    highlight ? html("mark", { class: highlight }, text) : text,
  );
  return html(
    "div",
    { class: `side ${side}` },
    html("span", { class: "number" }, String(line.number ?? "")),
    html("code", {}, ...pieces),
  );
}
