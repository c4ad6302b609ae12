import type { OutputView } from "../../harness/analyse/view/types.ts";
import { storedView, type ViewOptions, viewOutputs } from "../../harness/analyse/view/view.ts";
import { describeDuration } from "../../harness/exec/usage/usage.ts";
import type { SidesReader } from "../../harness/judge/sides.ts";
import type { RunSummary } from "../../harness/run/events.ts";
import { describeGrowth } from "../../harness/run/growth.ts";
import { worstOutputsFirst } from "../../harness/store/results/distance.ts";
import { type CaseResult, canBeAccepted, tailsOf } from "../../harness/store/results/result.ts";
import { VERDICTS } from "../../harness/store/results/verdicts.ts";
import { printable, printableLine } from "../../harness/support/text.ts";
import { command, remarksOn, shorten } from "../describe.ts";
import type { CaseDetail } from "./data.ts";

// The worst cases are shown in full. However many fail, the file stays small enough to open and to upload.
const FULL: ViewOptions = { differences: 200, context: 20, plots: true };
const MOST_FULL_FAILURES = 300;
const MOST_FULL_PASSES = 20;
const MOST_FULL_CHARACTERS = 16e6;
const MOST_BRIEF_CHARACTERS = 24e6;
const BRIEF_ROWS = 3;

/** The detail of each case as JSON, in the order given. Only the first ones are shown in full. */
export async function* detailsOf(
  cases: CaseResult[],
  summary: RunSummary,
  readSides: SidesReader,
): AsyncGenerator<string> {
  const accepted = new Set(summary.accepted);
  const left = { failures: MOST_FULL_FAILURES, passes: MOST_FULL_PASSES };
  let characters = 0;
  for (const result of cases) {
    const kind = result.outputs.every(({ state }) => state === "same") ? "passes" : "failures";
    const inFull = characters < MOST_FULL_CHARACTERS && result.outputs.length > 0 && left[kind] > 0;
    if (inFull) left[kind]--;
    const rows = characters < MOST_BRIEF_CHARACTERS ? BRIEF_ROWS : 0;
    const outputs = inFull
      ? await viewOutputs(result, readSides, FULL)
      : worstOutputsFirst(result.outputs).map((output) => storedView(output, rows));
    const json = JSON.stringify(detailOf(result, outputs, summary, accepted.has(result.id)));
    characters += json.length;
    yield json;
  }
}

function detailOf(
  result: CaseResult,
  outputs: OutputView[],
  { run }: RunSummary,
  accepted: boolean,
): CaseDetail {
  const { id, verdict, file, line, durationMs, folder, seed } = result;
  const seeded = seed === undefined ? run : { ...run, flags: [...run.flags, "--seed", String(seed)] };
  const open = VERDICTS[verdict].fails && !accepted;
  const acceptable = open && canBeAccepted(result);
  const verbs = [
    ...(result.scenario === "" ? [] : ["run"]),
    ...(acceptable ? ["accept"] : []),
    // A run without a config names its own commands, and has no review.
    ...(acceptable && !run.verbs ? ["review"] : []),
  ];
  const message = [
    ...remarksOn(result),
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
    tails: tailsOf(result).map((tail) => ({
      title: printableLine(`The end of ${tail.stream} (${tail.file})`),
      text: printable(tail.text),
    })),
    commands: [
      ...verbs.map((verb) => command(verb, verb === "run" ? seeded : run, id)),
      ...(result.ownCommand ? [result.ownCommand] : []),
    ].map(printableLine),
  };
}

function usageOf({ cpuMs, peakMemoryMb }: CaseResult): string | undefined {
  if (cpuMs === undefined) return undefined;
  return `CPU ${describeDuration(cpuMs)}${peakMemoryMb === undefined ? "" : `, memory ${peakMemoryMb} MB`}`;
}
