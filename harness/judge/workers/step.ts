import type { Content } from "../../support/content.ts";
import { sizeOf } from "../../support/content.ts";
import type { Cores } from "../../support/threads/cores.ts";

/** Up to this many bytes are judged sooner than a worker starts. */
const SMALL_BYTES = 1 << 18;

/**
 * A part of judging that may take long, and so can be done in a worker. It takes and gives plain data, and starts no
 * program, which would outlive a worker that is stopped. app/judge-worker.entry.ts lists the steps.
 */
export interface Step<Input, Output> {
  name: string;
  run(input: Input, cores?: Cores): Promise<Output>;
  /** For messages, as in "filtering stdout". */
  describe(input: Input): string;
  reads(input: Input): Content[];
  /** Whether it runs a regex of the user's. Only a worker can be stopped inside one. */
  hasRegex?(input: Input): boolean;
}

export type RunStep = <Input, Output>(step: Step<Input, Output>, input: Input) => Promise<Output>;

/** In this thread, and without a limit. */
export const runHere: RunStep = (step, input) => step.run(input);

export function isSmall(content: Content): boolean {
  try {
    // A packed file may hold any amount.
    return !("path" in content && content.gzip) && sizeOf(content) <= SMALL_BYTES;
  } catch {
    // The step itself says what is wrong with the file.
    return true;
  }
}
