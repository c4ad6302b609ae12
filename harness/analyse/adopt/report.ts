import { groupBy } from "../../support/group-by.ts";
import { plural } from "../../support/text.ts";
import { percent } from "../audit/report.ts";
import type { Adoption } from "./adopt.ts";
import { someOf } from "./draft.ts";

const MOST_KINDS_OF_FAILURE = 6;
const TOLD: Record<string, string> = {
  diff: "unlike the reference",
  new: "with no reference for what was written",
};

/** What was guessed, what is in doubt, what fails, and how much the rest guards. */
export function describeAdoption(adoption: Adoption): string[] {
  const { guesses, doubts, results, knownFailures, untried, audit } = adoption;
  const section = (title: string, lines: string[]) =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`), ""] : [];
  const count = (verdict: string) => results.filter((result) => result.verdict === verdict).length;
  const totals = [
    `${count("pass")} pass`,
    knownFailures.size > 0 && `${knownFailures.size} fail and are recorded as known`,
    count("flaky") > 0 && `${count("flaky")} vary from run to run`,
    untried > 0 && `${untried} were too slow to try`,
  ];
  const empty = new Set(audit.findings.filter(({ kind }) => kind === "empty").map(({ file }) => file));
  const isMostlyRed = 2 * count("pass") < results.length;
  const allDoubts = [
    ...doubts,
    ...(empty.size > 0 ? [`Empty references, which check little: ${someOf([...empty])}.`] : []),
    ...(isMostlyRed
      ? ["Most cases fail. Check the command, and that the references are for this version."]
      : []),
  ];
  return [
    ...section(
      "Guessed",
      guesses.map(({ why }) => why),
    ),
    ...section("Unsure", allDoubts),
    ...section("Still failing", describeFailures(adoption)),
    `Of ${plural(results.length + untried, "case")}, ${totals.filter(Boolean).join(", ")}.`,
    ...describeGuard(adoption),
  ];
}

function describeFailures({ knownFailures }: Adoption): string[] {
  const kinds = groupBy(
    [...knownFailures],
    ([, { verdict, message }]) => TOLD[verdict] ?? `${verdict}, ${message?.split("\n")[0]}`,
  );
  const lines = [...kinds]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([kind, cases]) => `${cases.length} ${kind}: ${someOf(cases.map(([id]) => id))}`);
  const more = lines.length - MOST_KINDS_OF_FAILURE;
  return [...lines.slice(0, MOST_KINDS_OF_FAILURE), ...(more > 0 ? [`... and ${more} more kinds`] : [])];
}

function describeGuard({ audit: { share, guarded, values, filteredValues } }: Adoption): string[] {
  if (share === null) return ["The cases that pass have no numbers to guard."];
  const compared = values - filteredValues;
  return [
    `${percent(share)} guarded: ${guarded} of ${plural(values, "value")} in the cases that pass would fail a change by 1%.`,
    ...(filteredValues > 0 && compared > 0
      ? [`Of the ${compared} that the filters leave, ${percent(guarded / compared)} is guarded.`]
      : []),
  ];
}
