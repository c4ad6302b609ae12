import type { Scenarios } from "../project/case.ts";
import { saveCauseList } from "../store/results/cause-lists.ts";
import type { ResultStore } from "../store/results/store.ts";

/** Ids work in any checkout, so they are the selection while they fit in this many characters. */
const LONGEST_IDS = 60;

/** The arguments that select just these cases. A list that is too long to type is stored, for `--cause`. */
export function selectionFor(ids: string[], scenarios: Scenarios, store: ResultStore): string[] {
  // Such an id would select the scenario's other cases too.
  const wide = new Set([...scenarios].flatMap(([{ id }, cases]) => (cases.length > 1 ? id : [])));
  const fit = ids.join(" ").length <= LONGEST_IDS && !ids.some((id) => id.startsWith("-") || wide.has(id));
  return fit ? ids : ["--cause", saveCauseList(store, ids)];
}
