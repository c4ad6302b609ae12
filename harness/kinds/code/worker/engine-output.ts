import { CaseError } from "../../../support/errors.ts";
import { decodeText } from "../../../support/text.ts";
import type { EngineRun, StudyRun } from "../api/engine.ts";

const STUDY_FIELDS = [
  "variables",
  "activeVariables",
  "responses",
  "evaluations",
  "notices",
  "result",
  "best",
  "history",
];

/** A field that the run lacks throws, so that no assertion compares `undefined` with `undefined`. */
export function withStudyFields(output: object, study: Partial<StudyRun> | undefined): EngineRun {
  const run = { ...output, ...study };
  for (const field of STUDY_FIELDS.filter((name) => !(name in run))) {
    const get = () => {
      throw new CaseError(
        `this run has no "${field}": ${study ? "its method finds none" : "no study finished"}`,
      );
    };
    Object.defineProperty(run, field, { get });
  }
  return run as EngineRun;
}

/** What one run of the engine prints, up to a limit. */
export class CapturedOutput {
  readonly overflow = new AbortController();
  readonly #chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  readonly #megabytes: number;
  #bytes = 0;

  constructor(megabytes: number) {
    this.#megabytes = megabytes;
  }

  sink(stream: "stdout" | "stderr") {
    return (chunk: string | Uint8Array) => {
      this.#bytes += Buffer.byteLength(chunk);
      if (this.#bytes <= this.#megabytes * 2 ** 20) this.#chunks[stream].push(Buffer.from(chunk));
      else this.overflow.abort(new CaseError(`the engine printed more than ${this.#megabytes} MB`));
    };
  }

  text(stream: "stdout" | "stderr"): string {
    return decodeText(Buffer.concat(this.#chunks[stream]));
  }
}
