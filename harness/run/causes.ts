// Many failures usually have few causes. This sorts a run's failures by them.

import { addressOf, type Comparison, listedValues } from "../compare/index.ts";
import type { Scenarios } from "../project/case.ts";
import { type CaseResult, hasNewOutput, type OutputResult } from "../store/results/result.ts";
import type { ResultStore } from "../store/results/store.ts";
import { groupBy } from "../support/group-by.ts";
import { clipped } from "../support/text.ts";
import type { Cause } from "./events.ts";
import { selectionFor } from "./selection-for.ts";

/** Fewer failures than this are taken in at a glance. */
const FEWEST_FAILURES = 5;
const MOST_CAUSES = 12;
const LONGEST_TITLE = 200;

/** The gravest first. Sizes are kept apart, so that a real change cannot hide among noise. */
const DIFFERENCES = {
  vanished: "an output is no longer produced",
  nonfinite: "NaN or an infinity",
  structure: "variables or shapes changed",
  lines: "lines were added or removed",
  text: "text changed",
  bytes: "bytes changed",
  command: "the compareWith command found a difference",
  sign: "signs flipped",
  large: "numbers differ, the worst by rel 1e-3 or more",
  integers: "integers changed",
  medium: "numbers differ, the worst by rel 1e-6 to 1e-3",
  small: "numbers differ, the worst by less than rel 1e-6",
};
type Kind = keyof typeof DIFFERENCES;

/** The commonest cause first. */
export function causesOf(
  failures: CaseResult[],
  scenarios: Scenarios,
  store: ResultStore,
): Cause[] | undefined {
  if (failures.length < FEWEST_FAILURES || failures.every(({ verdict }) => verdict === "new"))
    return undefined;
  const groups = [...groupBy(failures, (result) => `${result.verdict}: ${generalReason(result)}`)]
    .map(([general, results]) => ({ title: sharedTitle(results) ?? general, results }))
    .sort((a, b) => b.results.length - a.results.length);
  if (groups.length > MOST_CAUSES) {
    const rest = groups.splice(MOST_CAUSES - 1);
    groups.push({ title: `${rest.length} other causes`, results: rest.flatMap(({ results }) => results) });
  }
  return groups.map(({ title, results }) => {
    const ids = results.map(({ id }) => id);
    return { title, ids, selection: selectionFor(ids, scenarios, store) };
  });
}

const reasonOf = ({ message = "" }: CaseResult): string =>
  clipped(message.split("\n", 1)[0] ?? "", LONGEST_TITLE);

function sharedTitle([first, ...others]: CaseResult[]): string | undefined {
  if (!first || first.verdict === "diff" || others.some((other) => reasonOf(other) !== reasonOf(first)))
    return undefined;
  return `${first.verdict}: ${reasonOf(first)}`;
}

/** Why it failed, less what is peculiar to one case: paths, and numbers other than an exit code or a signal. */
function generalReason(result: CaseResult): string {
  if (result.verdict === "new") return "no baseline yet";
  const kinds = result.verdict === "diff" ? result.outputs.map(kindOf) : [];
  const gravest = Object.entries(DIFFERENCES).find(([kind]) => kinds.some((found) => found === kind));
  if (gravest) return hasNewOutput(result) ? `${gravest[1]}; an output is new` : gravest[1];
  return reasonOf(result)
    .replace(/^(depends on|needs) .*(?=, whose verdict)/, "$1 another case")
    .replace(/\S*[\\/]\S*[^\s:,;]/g, "PATH")
    .replace(/(?<![\w.]|(?:code|signal) -?)-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/gi, "N");
}

function kindOf({ state, comparison }: OutputResult): Kind | undefined {
  if (state === "vanished") return "vanished";
  if (state !== "diff") return undefined;
  return comparison ? kindIn(comparison) : "command";
}

function kindIn(comparison: Comparison): Kind {
  const { onlyNumbers, counts, pattern } = comparison;
  const address = addressOf(comparison);
  if (address === "offset") return "bytes";
  const failing = listedValues(comparison).filter(({ agree }) => !agree);
  if (failing.some(({ strict }) => strict === "nonfinite")) return "nonfinite";
  if (!onlyNumbers && address === "variable") return "structure";
  if (!onlyNumbers) return counts.added + counts.removed > 0 ? "lines" : "text";
  if (pattern?.kind === "sign") return "sign";
  const measured = failing.filter(({ strict }) => strict !== "integers").map(({ relError }) => relError);
  const norms = comparison.variables?.flatMap(({ l2 }) => (l2?.agree === false ? l2.error : [])) ?? [];
  // Under rules of unlike tolerances, the value that has changed the most may be too near its own to be listed.
  const largest = Math.max(comparison.wouldPass?.raisedRel ?? 0, ...measured, ...norms);
  if (largest >= 1e-3) return "large";
  if (measured.length < failing.length) return "integers";
  return largest >= 1e-6 ? "medium" : "small";
}
