// The rows that the points of a plot lead to.
import type { Point, ViewLine, ViewRow } from "../../../harness/analyse/view/types.ts";

export async function unpackRows(packed?: string): Promise<ViewRow[]> {
  if (packed === undefined) return [];
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate"))).json();
}

/** A row of the point's two numbers alone: an array has no lines, and a large report no room for them all. */
export function rowAlone({ line, place, base, tst, share }: Point, isByLine: boolean): ViewRow {
  const fails = share > 1;
  const highlight = fails ? "fault" : "noise";
  const sideOf = (text: string): ViewLine => ({ pieces: [base === tst ? [text] : [text, highlight]] });
  const leftOut = "The rest of this line is left out, to keep the report small.";
  return {
    kind: fails ? "changed" : "same",
    base: sideOf(base),
    tst: { ...sideOf(tst), number: line || undefined },
    ...(isByLine ? { notes: [leftOut] } : { place, share: fails ? share : undefined }),
  };
}
