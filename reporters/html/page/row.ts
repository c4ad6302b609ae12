// One row of the aligned sides.
import type { ViewLine, ViewRow } from "../../../harness/analyse/view/types.ts";
import { html } from "./dom.ts";
import { count, shareText } from "./words.ts";

export function rowOf({ kind, base, tst, notes = [], share, place, worst }: ViewRow): HTMLElement {
  const classes = ["row", kind, worst && "worst", share !== undefined && "numeric"];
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
  return html(
    "div",
    { class: `side ${side}` },
    html("span", { class: "number" }, String(line.number ?? "")),
    html("code", {}, ...pieces),
    line.cutFrom !== undefined &&
      html("span", { class: "cut" }, `cut from ${count(line.cutFrom)} characters`),
  );
}
