import type { ResourceLimits, Worker } from "node:worker_threads";
import { codeOf, messageOf } from "../errors.ts";
import { packed, type Reply, unpackError, unpacked } from "./messages.ts";

/** A thread ended before it had answered. The message says why, as in "it ran out of memory". */
export class ThreadDied extends Error {
  override name = "ThreadDied";
}

/** A worker thread whose script calls `serve`. It takes one call at a time, and while idle keeps no process alive. */
export class Thread {
  /** Settles when it can take a call, or has died. */
  readonly ready: Promise<unknown>;
  #worker?: Worker;
  #death?: ThreadDied;
  #caller?: { resolve(value: unknown): void; reject(error: Error): void };

  constructor(script: string, resourceLimits?: ResourceLimits) {
    try {
      // Most commands start no thread, so this is not loaded with the rest.
      const threads = process.getBuiltinModule("node:worker_threads");
      this.#worker = new threads.Worker(new URL(script), { execArgv: [], resourceLimits })
        .on("message", (reply: Reply) => this.#hear(reply))
        .on("messageerror", (error) => void this.stop(messageOf(error)))
        .on("error", (error) =>
          this.#die(codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY" ? "it ran out of memory" : messageOf(error)),
        )
        .on("exit", (code) => this.#die(`it ended with exit code ${code}`));
    } catch (error) {
      this.#die(`it could not start: ${messageOf(error)}`);
    }
    this.ready = this.#nextReply().catch(() => {});
  }

  get isAlive(): boolean {
    return this.#death === undefined;
  }

  /** Rejects with what the script threw, or with `ThreadDied`. */
  async call(request: unknown): Promise<unknown> {
    await this.ready;
    this.#worker?.postMessage(packed(request));
    return this.#nextReply();
  }

  /** Ends it at once, even inside a regex. Once this settles, it writes to no file any more. */
  async stop(cause = "it was stopped"): Promise<void> {
    this.#die(cause);
    await this.#worker?.terminate();
  }

  #nextReply(): Promise<unknown> {
    if (this.#death) return Promise.reject(this.#death);
    this.#worker?.ref();
    return new Promise((resolve, reject) => {
      this.#caller = { resolve, reject };
    });
  }

  #hear(reply: Reply): void {
    if (this.#death) return;
    this.#worker?.unref();
    if ("error" in reply) this.#caller?.reject(unpackError(reply.error));
    else this.#caller?.resolve(unpacked(reply.value));
  }

  #die(cause: string): void {
    this.#death ??= new ThreadDied(cause);
    this.#caller?.reject(this.#death);
  }
}
