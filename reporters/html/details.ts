import { deflateSync } from "node:zlib";
import type { OutputView } from "../../harness/analyse/view/types.ts";
import { storedView, type ViewOptions, viewOutputs } from "../../harness/analyse/view/view.ts";
import { describeDuration } from "../../harness/exec/usage/usage.ts";
import { tableOf } from "../../harness/judge/between/convergence-report.ts";
import type { SidesReader } from "../../harness/judge/sides.ts";
import type { RunSummary } from "../../harness/run/events.ts";
import { describeGrowth } from "../../harness/run/growth.ts";
import { worstOutputsFirst } from "../../harness/store/results/distance.ts";
import {
  type CaseResult,
  canBeAccepted,
  type OutputResult,
  tailsOf,
} from "../../harness/store/results/result.ts";
import { VERDICTS } from "../../harness/store/results/verdicts.ts";
import { printable, printableLine } from "../../harness/support/text.ts";
import { command, remarksOn, shorten, withSeed } from "../describe.ts";
import type { CaseDetail, OutputDetail } from "./data.ts";

// The worst cases are shown in full. However many fail, the file stays small enough to open and to upload.
const FULL: ViewOptions = { differences: 200, context: 20, plots: true };
const MOST_FULL_FAILURES = 300;
const MOST_FULL_PASSES = 20;
const MOST_FULL_CHARACTERS = 16e6;
const MOST_BRIEF_CHARACTERS = 24e6;
const BRIEF_ROWS = 3;
// The lines of the plots' points have an allowance of their own, so that they never cost another case its plots.
const MOST_PLOTTED_CHARACTERS_AN_OUTPUT = 2e6;
const MOST_PACKED_CHARACTERS = 12e6;

/** The detail of each case as JSON, in the order given. Only the first ones are shown in full. */
export async function* detailsOf(
  cases: CaseResult[],
  summary: RunSummary,
  readSides: SidesReader,
): AsyncGenerator<string> {
  const accepted = new Set(summary.accepted);
  const left = { failures: MOST_FULL_FAILURES, passes: MOST_FULL_PASSES };
  let characters = 0;
  let packed = 0;
  for (const result of cases) {
    const kind = result.outputs.every(({ state }) => state === "same") ? "passes" : "failures";
    const inFull = characters < MOST_FULL_CHARACTERS && result.outputs.length > 0 && left[kind] > 0;
    if (inFull) left[kind]--;
    const rows = characters < MOST_BRIEF_CHARACTERS ? BRIEF_ROWS : 0;
    const plottedCharacters = packed < MOST_PACKED_CHARACTERS ? MOST_PLOTTED_CHARACTERS_AN_OUTPUT : 0;
    const outputs = inFull
      ? (await viewOutputs(result, readSides, { ...FULL, plottedCharacters })).map(withRowsPacked)
      : worstOutputsFirst(result.outputs).map((output) => briefView(output, rows));
    const json = JSON.stringify(detailOf(result, outputs, summary, accepted.has(result.id)));
    const packedHere = outputs.reduce((sum, { packedRows = "" }) => sum + packedRows.length, 0);
    packed += packedHere;
    characters += json.length - packedHere;
    yield json;
  }
}

function withRowsPacked({ plottedRows = [], ...view }: OutputView): OutputDetail {
  if (plottedRows.length === 0) return view;
  return { ...view, packedRows: deflateSync(JSON.stringify(plottedRows)).toString("base64") };
}

function briefView(output: OutputResult, rows: number): OutputDetail {
  const view = storedView(output, rows);
  const { state, comparison } = output;
  const hasMore = state === "new" || (comparison && (!comparison.same || comparison.worst));
  if (!hasMore) return view;
  const what = state === "new" ? "its lines" : "its plots and the lines around its differences";
  const why = `${what}, to keep the report small; a report of this case alone has them`;
  return { ...view, facts: [...view.facts, ["Left out", why]] };
}

function detailOf(
  result: CaseResult,
  outputs: OutputDetail[],
  { run }: RunSummary,
  accepted: boolean,
): CaseDetail {
  const { id, verdict, file, line, durationMs, folder, seed } = result;
  const open = VERDICTS[verdict].fails && !accepted;
  const acceptable = open && canBeAccepted(result);
  const verbs = [
    ...(result.scenario === "" ? [] : ["run"]),
    ...(acceptable ? ["accept"] : []),
    // A run without a config names its own commands, and has no review.
    ...(acceptable && !run.verbs ? ["review"] : []),
  ];
  const levelTable = result.convergence && tableOf(result.convergence);
  const message = [
    ...remarksOn(result).filter((remark) => !levelTable?.includes(remark)),
    ...(result.growth ?? []).map(describeGrowth),
    result.cached && "The output came from the cache.",
    accepted && "This output was accepted, and is now the baseline.",
    open && folder && verdict !== "diff" && `Its folder was kept: ${folder}`,
  ].filter(Boolean);
  return {
    place: printableLine(`${file}:${line}`),
    durationMs: Math.round(durationMs),
    usage: usageOf(result),
    message: message.length > 0 ? printable(shorten(message.join("\n"), 8000)) : undefined,
    outputs,
    convergence: result.convergence,
    levelTable: levelTable?.map(printableLine),
    tails: tailsOf(result).map((tail) => ({
      title: printableLine(`The end of ${tail.stream} (${tail.file})`),
      text: printable(tail.text),
    })),
    commands: [
      ...verbs.map((verb) => command(verb, verb === "run" ? withSeed(run, seed) : run, id)),
      ...(result.programCommand ? [result.programCommand] : []),
    ].map(printableLine),
  };
}

function usageOf({ cpuMs, peakMemoryMb }: CaseResult): string | undefined {
  if (cpuMs === undefined) return undefined;
  return `CPU ${describeDuration(cpuMs)}${peakMemoryMb === undefined ? "" : `, memory ${peakMemoryMb} MB`}`;
}
