// What is recorded of a failure, and whether a later one is the same.

import { compareSync, type Difference, type Tolerance } from "../../compare/index.ts";
import type { KnownFailure, KnownOutput } from "../../store/known-failures.ts";
import type { CaseResult, OutputResult } from "../../store/results/result.ts";

const FIRST_PLACES = 10;
const LONGEST_TEXT = 100;
/** An error may be this many times the recorded one, so that rounding does not count as getting worse. */
const SLACK = 1.1;
/** For the numbers of a line that the baseline lacks. Beside larger ones, a zero may be noise. */
const UNPAIRED: Tolerance = { rel: 0.005, absOfMax: 1e-9, acrossColumns: true };
/** As a recorded last line, it stands for any. */
export const ANY_LINE = "*";

export function signatureOf(
  { verdict, message, tail, notes, outputs, heldAgainst }: CaseResult,
  root: string,
): KnownFailure {
  const portable = (text: string) => text.replaceAll(root, "").replace(/\S*\.basecheck[\\/]\S*/g, "<file>");
  const failing = outputs.filter(({ state }) => state !== "same");
  const isTold = failing.length > 0 && (verdict === "diff" || verdict === "new");
  const lastLine = verdict === "timeout" || isTold ? undefined : tail?.text.trimEnd().split("\n").at(-1);
  // The outputs tell of one partner. The notes name it, and tell of the other partners and of the baseline.
  const rest = heldAgainst && notes?.join("; ");
  const told = isTold ? rest : message?.replace(/ \(in run \d+ of \d+\)$/, "");
  return {
    verdict,
    message: told && portable(told),
    // Process ids, addresses and times change from run to run.
    lastLine: lastLine && shortened(portable(lastLine).replace(/\S*\d\S*/g, "#")),
    notes: notes?.length || undefined,
    outputs:
      failing.length > 0
        ? Object.fromEntries(failing.map((output) => [output.name, outputSignature(output, portable)]))
        : undefined,
  };
}

function outputSignature(
  { state, comparison, report, tst }: OutputResult,
  portable: (text: string) => string,
): KnownOutput {
  if (state !== "diff") return { state };
  if (!comparison || comparison.format === "binary")
    return { state, hash: tst?.hash, report: report?.[1] && portable(report.join("\n")) };
  const { counts, values, largestAbsError, largestRelError, differences } = comparison;
  const first: Record<string, number> = {};
  const unpaired: Record<string, string> = {};
  for (const difference of differences.slice(0, FIRST_PLACES)) {
    const place = placeOf(difference);
    const { kind, note, tst = "" } = difference;
    // The numbers of such a line have no partners, and so no errors that could grow.
    if ((kind === "added" || note) && /\d\.\d/.test(tst)) unpaired[place] = portable(tst).trim();
    first[place] = Math.max(first[place] ?? 0, ...difference.values.map(({ relError }) => rounded(relError)));
  }
  return {
    state,
    places: counts.changed + counts.added + counts.removed,
    values: values.differing,
    absError: rounded(largestAbsError),
    relError: rounded(largestRelError),
    first,
    unpaired: Object.keys(unpaired).length > 0 ? unpaired : undefined,
  };
}

/** By the result's own lines, as those of a baseline move when a case before it in the file is accepted. */
function placeOf({ kind, path, variable, tstLine, tst, base }: Difference): string {
  const words = (tst ?? base ?? "").replace(/[-+]?(\d+\.?\d*|\.\d+)([de][-+]?\d+)?/gi, "#");
  const where = variable ?? path ?? (kind === "removed" ? "a line" : `line ${tstLine}`);
  return shortened(`${where} ${kind}: ${words}`);
}

const shortened = (text: string) => text.replace(/\s+/g, " ").trim().slice(0, LONGEST_TEXT);
const rounded = (error: number) => Math.min(Number(error.toPrecision(3)), Number.MAX_VALUE);

/** How `now` is worse than `known`, or other than it. Nothing when it fails in the same way. */
export function changeBetween(known: KnownFailure, now: KnownFailure): string | undefined {
  if (now.verdict !== known.verdict) return `its known failure is a ${known.verdict}`;
  if (!agree(known.message, now.message))
    return `its known failure is: ${known.message ?? "a difference from its baseline"}`;
  if (now.lastLine !== known.lastLine && known.lastLine !== ANY_LINE)
    return `its known failure ends with: ${known.lastLine ?? "nothing"}`;
  if ((now.notes ?? 0) > (known.notes ?? 0)) return "it reports more than its known failure";
  for (const [name, output] of Object.entries(now.outputs ?? {})) {
    const before = Object.hasOwn(known.outputs ?? {}, name) ? known.outputs?.[name] : undefined;
    const change =
      before?.state === output.state ? changeInOutput(before, output) : "is not known to fail so";
    if (change) return `${name} ${change}`;
  }
  return undefined;
}

function agree(known = "", now = "", tolerance: Tolerance = { rel: SLACK - 1 }): boolean {
  return known === now || compareSync({ text: known }, { text: now }, { format: "text", tolerance }).same;
}

function changeInOutput(known: KnownOutput, now: KnownOutput): string | undefined {
  const isReportedAlike = now.report !== undefined && now.report === known.report;
  if (now.hash !== known.hash && !isReportedAlike) return "is not the one that is known to fail";
  const exceeds = (key: "places" | "values" | "absError" | "relError", slack = 1) =>
    (now[key] ?? 0) > (known[key] ?? 0) * slack;
  if (exceeds("values")) return `is worse than known: ${now.values} values differ, not ${known.values}`;
  if (exceeds("places"))
    return `is worse than known: it differs in ${now.places} places, not ${known.places}`;
  if (now.relError === Number.MAX_VALUE && exceeds("relError"))
    return "is worse than known: it has a NaN or an infinity";
  for (const [key, words] of [
    ["relError", "rel error"],
    ["absError", "abs error"],
  ] as const)
    if (exceeds(key, SLACK))
      return `is worse than known: its largest ${words} is ${now[key]}, not ${known[key]}`;
  const before = new Map(Object.entries(known.first ?? {}));
  const other = Object.entries(now.first ?? {}).find(
    ([place, error]) => error > (before.get(place) ?? -1) * SLACK,
  );
  const moved = Object.entries(now.unpaired ?? {}).find(
    ([place, text]) => !agree(known.unpaired?.[place], text, UNPAIRED),
  );
  const [place] = other ?? moved ?? [];
  return place && `differs in another way than known, at ${place}`;
}
