// Times a whole case, by running it several times. A code scenario times its own benchmarks instead.

import { discard } from "../../exec/workspace.ts";
import { applyExpectedFailure } from "../../judge/expected-failures.ts";
import type { Judgement } from "../../judge/judge.ts";
import type { Case } from "../../project/case.ts";
import type { CaseResult, Timing } from "../../store/results/result.ts";
import { cannotRunAgain } from "../task-folder.ts";
import type { Timings } from "./timings.ts";

const NAME = "run";
const SAMPLES = { least: 5, most: 50 };
/** A quick case is sampled for this long. It also gets a run to warm up, which would hardly change a slower one. */
const SAMPLING_MS = 500;

/** Every run is judged, and the first that ends otherwise than those before it is the result. */
export async function timeCase(
  testCase: Case,
  attempt: () => Promise<Judgement>,
  timings: Timings,
): Promise<Judgement> {
  let judgement = await attempt();
  const verdict = judgement.results[0]?.verdict;
  // The time of a wrong result says nothing.
  if (verdict !== "pass" && verdict !== "new") return judgement;
  const canRunAgain = !cannotRunAgain(testCase) && !testCase.ties?.isFixture;
  const samples = canRunAgain && timeOf(judgement) < SAMPLING_MS ? [] : [timeOf(judgement)];
  const runs = canRunAgain ? SAMPLES : { least: 1, most: 1 };
  let sampledMs = samples[0] ?? 0;
  while (samples.length < (sampledMs < SAMPLING_MS ? runs.most : runs.least)) {
    for (const content of judgement.files.values()) if ("path" in content) discard(content.path);
    judgement = await attempt();
    if (judgement.results[0]?.verdict !== verdict) return judgement;
    samples.push(timeOf(judgement));
    sampledMs += timeOf(judgement);
  }
  const results = judgement.results.map((result) => withTiming(result, timingOf(samples), timings, testCase));
  return { ...judgement, results };
}

function withTiming(result: CaseResult, timing: Timing, timings: Timings, { settings }: Case): CaseResult {
  const { slower, text } = timings.judge(result.id, NAME, timing);
  const timed = {
    ...result,
    notes: [...(result.notes ?? []), text],
    benchmarks: [{ name: NAME, ...timing }],
  };
  return slower ? applyExpectedFailure({ ...timed, verdict: "fail", message: text }, settings) : timed;
}

/** Without the steps before and after the engine, where that is known. */
function timeOf({ run, results }: Judgement): number {
  return run?.engineMs ?? results[0]?.durationMs ?? 0;
}

export function timingOf(samples: number[]): Timing {
  const medianMs = median(samples);
  const spreadMs = median(samples.map((sample) => Math.abs(sample - medianMs)));
  return { medianMs, spreadMs, samples: samples.length };
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? 0) + (sorted[Math.ceil(middle)] ?? 0)) / 2;
}
