import type { Exit } from "../../exec/adapters/engine.ts";
import type { HostReply, HostRequest } from "../../exec/host/pool.ts";
import type { Case, Scenario } from "../../project/case.ts";
import type { Session } from "../../run/session.ts";
import type { CodeDetails } from "./collect.ts";
import {
  type Fault,
  LEAST_SECONDS_OUTSIDE_CASES,
  type ReleaseRequest,
  type WorkerRequest,
} from "./protocol.ts";
import { ownProcessWorker, processWorker, type Worker } from "./workers.ts";

/** The workers of one run. Each keeps to one suite, and to one file for as long as that has cases. */
export class WorkerPool {
  /** What went wrong while fixtures that outlive a case were torn down, by the file that last used them. */
  readonly faults = new Map<Scenario, Fault[]>();
  readonly #session: Session;
  readonly #task = import.meta.resolve("#dist/code-task.js");
  readonly #idle: Worker[] = [];
  /** How long each file that was loaded may take outside its cases. */
  readonly #seconds = new Map<Scenario, number>();
  readonly #retiring: Promise<void>[] = [];

  constructor(session: Session) {
    this.#session = session;
  }

  /** A worker that has loaded the file, so that neither its start nor the imports count against a case's time. */
  async take({ scenario, details }: Case, env: Record<string, string>): Promise<Worker> {
    this.#seconds.set(scenario, (details as CodeDetails).secondsOutsideCases);
    const inOwnProcess = this.#session.options.isolate === "none";
    const preferences = [
      (worker: Worker) => worker.scenario === scenario,
      (worker: Worker) => worker.scenario?.suite === scenario.suite || inOwnProcess,
    ];
    const index = preferences.map((suits) => this.#idle.findIndex(suits)).find((at) => at >= 0);
    const [idle] = index === undefined ? [] : this.#idle.splice(index, 1);
    const worker = idle ?? (inOwnProcess ? ownProcessWorker() : processWorker());
    if (worker.scenario !== scenario) {
      await this.#release(worker, worker.scenario?.suite === scenario.suite ? "file" : "worker");
      // A file that cannot load is tried again by the section run, which reports the error.
      await this.#callOutsideCase(worker, { kind: "collect", paths: [scenario.path] }, scenario, env);
    }
    worker.scenario = scenario;
    return worker;
  }

  call(worker: Worker, input: WorkerRequest, rest: Omit<HostRequest, "task" | "input">) {
    return worker.call({ task: this.#task, input, ...rest });
  }

  async giveBack(worker: Worker, tainted: boolean): Promise<void> {
    if (tainted || this.#session.options.isolate === "process") {
      await this.#release(worker, "worker");
      this.#retiring.push(worker.retire());
    } else this.#idle.push(worker);
  }

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((worker) => this.giveBack(worker, true)));
    await Promise.all(this.#retiring);
  }

  /** A call that belongs to no case. */
  async #callOutsideCase(
    worker: Worker,
    request: WorkerRequest,
    scenario: Scenario,
    env: Record<string, string>,
  ): Promise<HostReply> {
    const { project, interrupt } = this.#session;
    const seconds = this.#seconds.get(scenario) ?? LEAST_SECONDS_OUTSIDE_CASES;
    const stop = new AbortController();
    const abort = () => stop.abort();
    const timer = setTimeout(abort, seconds * 1000);
    // Teardowns go on after an interrupt.
    if (request.kind === "collect") interrupt.addEventListener("abort", abort);
    const quiet = { stdout: () => {}, stderr: () => {} };
    const reply = await this.call(worker, request, { cwd: project.root, env, signal: stop.signal, ...quiet });
    clearTimeout(timer);
    interrupt.removeEventListener("abort", abort);
    return stop.signal.aborted ? { died: { crash: `still running after ${seconds} s` } } : reply;
  }

  async #release(worker: Worker, scope: ReleaseRequest["scope"]): Promise<void> {
    const { scenario } = worker;
    if (!scenario || !worker.holdsFixtures) return;
    const reply = await this.#callOutsideCase(worker, { kind: "release", scope }, scenario, {});
    worker.holdsFixtures = scope === "file" && "value" in reply;
    const faults =
      "value" in reply
        ? (reply.value as Fault[])
        : [{ message: `in a teardown: ${describeDeath(reply.died)}` }];
    if (faults.length > 0) this.faults.set(scenario, [...(this.faults.get(scenario) ?? []), ...faults]);
  }
}

export function describeDeath(exit: Exit): string {
  return "crash" in exit ? exit.crash : `it ended its process with exit code ${exit.code}`;
}
