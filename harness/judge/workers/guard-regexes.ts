import { InputError } from "../../support/errors.ts";
import { currentInterrupt } from "../../support/interrupt.ts";
import { Cores } from "../../support/threads/cores.ts";
import type { RunStep, Step } from "./step.ts";
import { JudgingStopped, withinLimits } from "./within-limits.ts";

/** A step was cut short outside a run, where there is no verdict to give. */
class StepStopped extends InputError {}

/**
 * For whatever looks at outputs again, such as `accept` and the reports. A step with a regex of the user's goes to a
 * worker, and throws an `InputError` after `timeout` seconds or on an interrupt. Any other is done here.
 */
export function guardRegexes(timeout: number): RunStep {
  return async (step, input) => {
    if (!step.hasRegex?.(input)) return step.run(input);
    try {
      const limits = { interrupt: currentInterrupt(), cores: Cores.of(0) };
      return await withinLimits({ settings: { timeout } }, limits)(step, input);
    } catch (error) {
      throw error instanceof JudgingStopped ? new StepStopped(error.message) : error;
    }
  };
}

/**
 * Work that calls back into this thread cannot be stopped inside a regex, so the same step is tried in a worker first.
 * This throws only if that is cut short: the work itself will meet any other fault.
 */
export async function rehearse<Input>(
  step: Step<Input, unknown>,
  input: Input,
  timeout: number,
): Promise<void> {
  if (!step.hasRegex?.(input)) return;
  await guardRegexes(timeout)(step, input).catch((error: unknown) => {
    if (error instanceof StepStopped) throw error;
  });
}
