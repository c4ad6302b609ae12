import { StudyRunError } from "../errors.ts";
import type { Entry } from "../input/entry.ts";
import {
  type Evaluation,
  GRADIENT,
  type Interface,
  type InterfaceSetup,
  type Response,
} from "./interface.ts";
import { DEFAULT_CONCURRENCY } from "./keywords.ts";

/** A failure that the simulation itself reported, which `failure_capture` can handle. */
export interface Failure {
  readonly failure: string;
  readonly cause?: unknown;
  readonly pending?: boolean;
}

/** One evaluation, or one batch of them. */
export interface Task {
  /** Called while an earlier task runs, to save time later. It must do nothing that a user or driver could see. */
  prepareAhead?(): void;
  /** Is called again for a retry. */
  attempt(): Promise<(Response | Failure)[]>;
  /** Tidies up. It is not called when the study stops here, so that the user can inspect the files. */
  finish?(): void;
}

export function concurrencyOf(block: Entry): number {
  const entry = block.find("asynchronous");
  return entry ? (entry.find("evaluation_concurrency")?.number ?? DEFAULT_CONCURRENCY) : 1;
}

/** An interface that runs tasks as `asynchronous`, `batch` and `failure_capture` say. */
export function withScheduling(
  { block, responses, study }: InterfaceSetup,
  createTask: (evaluations: readonly Evaluation[]) => Task,
): Interface {
  const batch = block.find("batch");
  const size = batch ? (batch.find("size")?.number ?? Infinity) : 1;
  const concurrency = concurrencyOf(block);
  const isStatic = block.find("asynchronous")?.find("local_evaluation_scheduling")?.has("static");
  const capture = block.find("failure_capture");
  const retries = capture?.find("retry")?.number ?? 0;
  const recovery = capture?.find("recover")?.requireCount(responses.length, "response").numbers;
  if (batch && capture?.has("retry")) {
    throw capture
      .get("retry")
      .error('"retry" cannot be used with "batch", which allows only "abort" and "recover"');
  }

  async function complete(task: Task, evaluations: readonly Evaluation[]): Promise<Response[]> {
    let outcomes = await task.attempt();
    for (let left = retries; left > 0 && outcomes.some((outcome) => "failure" in outcome); left--) {
      outcomes = await task.attempt();
    }
    return outcomes.map((outcome, i) => {
      if (!("failure" in outcome)) return outcome;
      const { id, activeSet, derivativeVariables } = evaluations[i] as Evaluation;
      if (!recovery) {
        const tries = retries > 0 ? ` (the last of ${retries + 1} attempts)` : "";
        throw new StudyRunError(`evaluation ${id}: ${outcome.failure}${tries}`, undefined, {
          cause: outcome.cause,
        });
      }
      const gradients = activeSet.map((bits) =>
        bits & GRADIENT ? derivativeVariables.map(() => 0) : undefined,
      );
      return { values: recovery, gradients, pending: outcome.pending };
    });
  }

  const evaluate: Interface["evaluate"] = async (evaluations, onDone) => {
    const answers = Array<Response>(evaluations.length);
    let fault: { start: number; error: unknown } | undefined;
    const upcoming = new Map<number, Task>();
    const lookAhead = (start: number): void => {
      if (start >= evaluations.length) return;
      const task = createTask(evaluations.slice(start, start + size));
      upcoming.set(start, task);
      task.prepareAhead?.();
    };
    const work = async (starts: Iterable<number>): Promise<void> => {
      for (const start of starts) {
        // After a fault, only earlier evaluations still start, so that the fault reported does not depend on timing.
        if (fault && fault.start < start) return;
        try {
          study.signal.throwIfAborted();
          const group = evaluations.slice(start, start + size);
          const task = upcoming.get(start) ?? createTask(group);
          upcoming.delete(start);
          const completion = complete(task, group);
          if (!isStatic) lookAhead(start + concurrency * size);
          for (const [i, answer] of (await completion).entries()) {
            answers[start + i] = answer;
            onDone(start + i, answer);
          }
          task.finish?.();
        } catch (error) {
          if (!fault || start < fault.start) fault = { start, error };
        }
      }
    };
    const starts = [...evaluations.keys()].filter((index) => index % size === 0);
    const laneOf = (start: number): number => (evaluations[start] as Evaluation).id % concurrency;
    // Each lane runs its tasks one by one. Dynamic lanes share one iterator, so a free lane takes the next task.
    const lanes = isStatic
      ? [...new Set(starts.map(laneOf))].map((lane) => starts.filter((start) => laneOf(start) === lane))
      : Array<Iterable<number>>(Math.min(concurrency, starts.length)).fill(starts.values());
    await Promise.all(lanes.map(work));
    study.signal.throwIfAborted();
    if (fault) throw fault.error;
    return answers;
  };
  if (!batch) return { evaluate };

  // Only one batch runs at a time, also when sub-studies overlap.
  let previous = Promise.resolve<Response[]>([]);
  return {
    evaluate: (evaluations, onDone) => {
      previous = previous.then(() => evaluate(evaluations, onDone));
      return previous;
    },
  };
}

/** Applies `asynchronous` and `failure_capture` to direct functions, and refuses filters and `batch`. */
export function withDirectScheduling(target: Interface, setup: InterfaceSetup): Interface {
  const { block } = setup;
  const unsupported = block.which("input_filter", "output_filter", "batch");
  if (unsupported)
    throw block.get(unsupported).error(`"${unsupported}" needs "fork" or "system", not "direct"`);
  if (!block.which("asynchronous", "failure_capture")) return target;
  return withScheduling(setup, (evaluations) => ({
    attempt: () =>
      target
        .evaluate(evaluations, () => {})
        .catch((error: unknown) => {
          if (!(error instanceof StudyRunError)) throw error;
          return [{ failure: error.message.replace(/^evaluation \d+: /, ""), cause: error.cause }];
        }),
  }));
}
