// Saved benchmark timings. docs/code-scenarios.md specifies the file.

import { existsSync } from "node:fs";
import * as z from "zod";
import type { CaseResult, Timing } from "../../store/results/result.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { readJsonFile } from "../../support/json-file.ts";
import { replaceFile } from "../../support/replace-file.ts";
import { validate } from "../../support/validate.ts";
import { isMeasuring, type SessionOptions } from "../session.ts";
import { describeTiming } from "./describe-timing.ts";

const DEFAULT_THRESHOLD = 0.1;
/** For normal noise, three spreads are two standard deviations. */
const SPREADS_OF_NOISE = 3;

const fileSchema = z.object({
  version: z.literal(1, "this format needs a later basecheck"),
  timings: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      medianMs: z.number().positive(),
      spreadMs: z.number().min(0),
      samples: z.int().positive(),
    }),
  ),
});

type SavedTiming = z.output<typeof fileSchema>["timings"][number];
type Options = Pick<
  SessionOptions,
  "benchmark" | "benchmarkSave" | "benchmarkAgainst" | "benchmarkThreshold"
>;

const keyOf = (id: string, name: string) => JSON.stringify([id, name]);

/** The timings that a run is held against, and those that it saves. Both files are read before any case runs. */
export class Timings {
  readonly #options: Options;
  readonly #saved?: Map<string, SavedTiming>;
  readonly #toSave: Map<string, SavedTiming>;
  /** For each benchmark that was measured, whether a timing was saved for it. */
  readonly #measured = new Map<string, boolean>();

  constructor(options: Options) {
    const { benchmarkAgainst: against, benchmarkSave: save } = options;
    this.#options = options;
    this.#saved = against === undefined ? undefined : read(against);
    this.#toSave = save !== undefined && existsSync(save) ? read(save) : new Map();
  }

  /** Takes in a timing, and says how it stands against the saved one. */
  judge(id: string, name: string, timing: Timing): { slower: boolean; text: string } {
    const text = `benchmark "${name}": ${describeTiming(timing)}, ${timing.samples} samples`;
    const saved = this.#saved?.get(keyOf(id, name));
    this.#measured.set(`"${name}" of ${id}`, saved !== undefined);
    if (!saved) return { slower: false, text: this.#saved ? `${text}; no timing is saved for it` : text };
    const loss = timing.medianMs - saved.medianMs;
    const noise = SPREADS_OF_NOISE * Math.hypot(timing.spreadMs, saved.spreadMs);
    const slower =
      loss > (this.#options.benchmarkThreshold ?? DEFAULT_THRESHOLD) * saved.medianMs && loss > noise;
    const ratio = (timing.medianMs / saved.medianMs).toFixed(2);
    return { slower, text: `${text}; ${ratio} times the saved ${describeTiming(saved)}` };
  }

  /** Says where the options could not do their job. */
  warnings(): string[] {
    const { benchmarkAgainst: file } = this.#options;
    if (isMeasuring(this.#options) && this.#measured.size === 0)
      return ["no benchmark was measured: these cases ran none, or failed"];
    const unsaved = [...this.#measured].filter(([, isSaved]) => file !== undefined && !isSaved);
    return unsaved.map(([benchmark]) => `${file} has no timing for ${benchmark}, so it was not judged`);
  }

  /** The timings of cases that failed or did not run stay in the file as they were. */
  save(results: CaseResult[]): void {
    const file = this.#options.benchmarkSave;
    if (file === undefined) return;
    for (const { id, verdict, benchmarks = [] } of results) {
      if (VERDICTS[verdict].fails || verdict === "xfail") continue;
      for (const timing of benchmarks) this.#toSave.set(keyOf(id, timing.name), { id, ...timing });
    }
    const timings = [...this.#toSave.keys()].sort().map((key) => this.#toSave.get(key));
    try {
      replaceFile(file, `${JSON.stringify({ version: 1, timings }, null, 2)}\n`);
    } catch (error) {
      throw new InputError(`cannot write the timings: ${causeOf(error)}`, { file });
    }
  }
}

function read(file: string): Map<string, SavedTiming> {
  const { value, placeOf } = readJsonFile(file, file);
  return new Map(
    validate(fileSchema, value, placeOf).timings.map((timing) => [keyOf(timing.id, timing.name), timing]),
  );
}
