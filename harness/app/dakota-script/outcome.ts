// A subtest's verdict in the words of dakota_diffs.out, and the exit code that goes with it.

import { compareSync, type LinePair } from "../../compare/index.ts";
import { sourceOf } from "../../judge/baselines.ts";
import { numberOf, recordsFailure } from "../../kinds/dakota/baseline-format.ts";
import { EXTRACTION } from "../../kinds/dakota/extraction.ts";
import { specOf } from "../../project/outputs.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import type { Part } from "../../store/baselines/read.ts";
import { InputError } from "../../support/errors.ts";
import { CODES, REASONS, type SubtestRecord } from "./record.ts";

export interface Outcome {
  text: string;
  /** The run exits with the highest. */
  code: number;
}

const DIFF = 80;
const FAILS_AS_BEFORE = 90;
const NO_BASELINE = 93;
const SHOULD_HAVE_FAILED = 96;

export async function outcomeOf(record: SubtestRecord, baselines: Baselines): Promise<Outcome> {
  const { testCase, result, code, lines } = record;
  const say = (word: string, code = 0, rest = "") => ({
    text: `${word} test ${numberOf(testCase.name)}${rest}\n`,
    code,
  });
  if (code === undefined) return say("SKIP");
  const base = await baselineOf(record, baselines);
  if (code === 0 && recordsFailure(base))
    return say("FAIL", SHOULD_HAVE_FAILED, " (ran, but baseline indicates failure)");
  if (["pass", "flaky", "xfail"].includes(result.verdict)) return say("PASS");
  if (result.verdict === "xpass") return say("FAIL", SHOULD_HAVE_FAILED, " (passed, but is marked WillFail)");
  if (result.verdict === "new" && lines.length > 0)
    return say("FAIL", NO_BASELINE, " (missing from baseline)");
  if (result.verdict === "diff" && base && lines.length > 0)
    return say("DIFF", DIFF, `\n${differences(record, base)}`);

  const reason = REASONS[code];
  if (reason) return say("FAIL", code, reason);
  if (code === 0 && lines.length === 0) return say("FAIL", CODES.other, " (no test output)");
  if (["error", "notrun"].includes(result.verdict) && (code === 0 || result.exitCode === undefined)) {
    return say("FAIL", CODES.other, ` (${result.message?.replace(/\s+/g, " ")})`);
  }
  if (recordsFailure(base)) return say("FAIL", FAILS_AS_BEFORE, " (consistent with baseline)");
  return say("FAIL", CODES.other, " (*** new ***)");
}

async function baselineOf({ testCase }: SubtestRecord, baselines: Baselines): Promise<Part | undefined> {
  try {
    return [...(await baselines.of(testCase)).values()][0];
  } catch (error) {
    // The case's own result says what is wrong with the file.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A result lists only its first differences, and this file has them all. */
function differences({ testCase, lines }: SubtestRecord, base: Part): string {
  const pairs: LinePair[] = [];
  const options = { ...specOf(testCase, "").options, onLine: (pair: LinePair) => pairs.push(pair) };
  compareSync({ ...sourceOf(base), firstLine: 1 }, { bytes: lines }, options);
  const side = (name: "base" | "tst", prefix: string) => {
    const own = pairs.flatMap(({ kind, [name]: text }) =>
      text === undefined ? [] : { text, differs: kind !== "same" },
    );
    return withTitles(own).map((text) => `${prefix} ${text}`);
  };
  return [...side("base", "base<"), "---", ...side("tst", "test>")].join("\n");
}

const TITLES = EXTRACTION.map(({ keep = "", steps }) => ({
  pattern: new RegExp(keep),
  // The title, and the header lines below it.
  length: steps
    ? steps.reduce((sum, step) => sum + (typeof step.keep === "number" && !step.peek ? step.keep : 0), 1)
    : 0,
}));

/** The lines that differ, each under the title of its table. */
function withTitles(lines: { text: string; differs: boolean }[]): string[] {
  const shown = new Set<number>();
  let titleLines: number[] = [];
  for (const [index, { text, differs }] of lines.entries()) {
    const title = TITLES.find(({ pattern }) => pattern.test(text));
    if (title) titleLines = Array.from({ length: title.length }, (_, offset) => index + offset);
    if (differs) for (const at of [...titleLines.filter((at) => at < index), index]) shown.add(at);
  }
  return lines.filter((_, index) => shown.has(index)).map(({ text }) => text);
}
