// One row of the aligned sides.
import type { ViewLine, ViewRow } from "../../../harness/analyse/view/types.ts";
import { html } from "./dom.ts";
import { count, shareText } from "./words.ts";

export function rowOf({ kind, base, tst, notes = [], share, place, worst }: ViewRow): HTMLElement {
  // A variable of an array file has no sides, so its notes are all that there is to show.
  const content = base || tst ? share !== undefined && "numeric" : "notes-only";
  const classes = ["row", kind, worst && "worst", content];
  return html(
    "div",
    { class: classes.filter(Boolean).join(" "), "data-line": tst?.number },
    place !== undefined && html("code", { class: "place" }, place),
    sideOf("base", base),
    sideOf("tst", tst),
    share !== undefined && html("span", { class: "share", title: notes.join("\n") }, shareText(share)),
    ...notes.map((note) => html("div", { class: "note" }, note)),
  );
}

function sideOf(side: string, line?: ViewLine): HTMLElement {
  if (!line) return html("div", { class: `side ${side} none` });
  const pieces = line.pieces.map(([text, highlight]) =>
    highlight ? html("mark", { class: highlight }, text) : text,
  );
  const cut =
    line.cutFrom !== undefined &&
    html("span", { class: "cut" }, `cut from ${count(line.cutFrom)} characters`);
  return html(
    "div",
    { class: `side ${side}` },
    html("span", { class: "number" }, String(line.number ?? "")),
    html("code", {}, ...pieces, cut),
  );
}
