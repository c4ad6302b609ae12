import { type Abort, INTERRUPTED } from "../../exec/supervise.ts";
import type { RunSettings } from "../../project/case.ts";
import type { CoreCounts, Cores } from "../../support/threads/cores.ts";
import { ThreadDied } from "../../support/threads/thread.ts";
import { ThreadPool } from "./pool.ts";
import { isSmall, type RunStep, type Step } from "./step.ts";

export interface StepCall {
  name: string;
  input: unknown;
  cores: CoreCounts;
}

export interface JudgeLimits {
  interrupt: AbortSignal;
  cores: Cores;
}

/** Judging was cut short. It is no `CaseError`, so that nothing takes it for a fault of an output and carries on. */
export class JudgingStopped extends Error {
  override name = "JudgingStopped";

  constructor(readonly ending: Abort) {
    super(ending.message);
  }
}

let sharedPool: ThreadPool | undefined;

/**
 * Runs the steps that judge one result: in a worker, unless a step is sure to be quick. Together they have the
 * case's timeout. Past that, on an interrupt, or if the worker dies, a step throws `JudgingStopped`.
 */
export function withinLimits(
  { settings: { timeout } }: { settings: Pick<RunSettings, "timeout"> },
  { interrupt, cores }: JudgeLimits,
  pool?: ThreadPool,
): RunStep {
  let leftMs = timeout * 1000;

  async function inWorker<Input, Output>(step: Step<Input, Output>, input: Input, isSmallStep: boolean) {
    const threads = pool ?? (sharedPool ??= new ThreadPool(import.meta.resolve("#dist/judge-worker.js")));
    const thread = await threads.take(isSmallStep);
    // The time that a thread takes to start is not the case's.
    await thread.ready;
    const borrower = cores.borrower();
    const started = performance.now();
    let stopped: { ending: Abort; done: Promise<void> } | undefined;
    const stop = (ending: Abort) => {
      stopped ??= { ending, done: thread.stop() };
    };
    const onInterrupt = () => stop(INTERRUPTED);
    const deadline = setTimeout(() => stop(timedOut(step, input, timeout)), Math.max(0, leftMs));
    interrupt.addEventListener("abort", onInterrupt);
    try {
      if (interrupt.aborted) throw new JudgingStopped(INTERRUPTED);
      const call: StepCall = { name: step.name, input, cores: borrower.counts };
      return (await thread.call(call)) as Output;
    } catch (error) {
      if (!(error instanceof ThreadDied)) throw error;
      const message = `the worker that was ${step.describe(input)} died: ${error.message}`;
      throw new JudgingStopped(stopped?.ending ?? { verdict: "error", message });
    } finally {
      clearTimeout(deadline);
      interrupt.removeEventListener("abort", onInterrupt);
      leftMs -= performance.now() - started;
      await stopped?.done;
      borrower.giveBackAll();
      threads.giveBack(thread);
    }
  }

  return (step, input) => {
    const isSmallStep = step.reads(input).every(isSmall);
    return isSmallStep && !step.hasRegex?.(input) ? step.run(input) : inWorker(step, input, isSmallStep);
  };
}

function timedOut<Input>(step: Step<Input, unknown>, input: Input, timeout: number): Abort {
  const hint = step.hasRegex?.(input) ? "; a regex may be backtracking" : "";
  const message = `still ${step.describe(input)} after ${timeout} s${hint}`;
  return { verdict: "timeout", message, stoppedBy: "timeout" };
}
