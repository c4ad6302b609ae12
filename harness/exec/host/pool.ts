import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import type { Exit, Sink } from "../adapters/engine.ts";
import { baseEnvironment } from "../environment.ts";
import { startNode } from "../process.ts";
import type { Call, HostMessage } from "./protocol.ts";

/** How long a host may take to close its engine. */
const CLOSING_MS = 5000;

export interface HostRequest extends Omit<Call, "endMark"> {
  stdout: Sink;
  stderr: Sink;
  onMessage?: (message: unknown) => void;
  /** Ends the process. */
  signal: AbortSignal;
}

/** What the task returned, or how its process ended before it could. */
export type HostReply = { value: unknown } | { died: Exit };

/** Host processes, started as needed and used again while they stay tidy. */
export class HostPool {
  #idle: Host[] = [];
  #closing: Promise<void>[] = [];

  async call(request: HostRequest): Promise<HostReply> {
    this.#idle = this.#idle.filter((host) => host.reusable);
    const host = this.#idle.pop() ?? new Host();
    const reply = await host.call(request);
    if (host.reusable) this.#idle.push(host);
    else this.#closing.push(host.close());
    return reply;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#closing.splice(0), ...this.#idle.splice(0).map((host) => host.close())]);
  }
}

class Host {
  #tidy = true;
  readonly #endMark = `\0${randomUUID()}`;
  readonly #stdout = new MarkedStream(this.#endMark);
  readonly #stderr = new MarkedStream(this.#endMark);
  readonly #running: ReturnType<typeof startNode>;
  #onMessage?: (message: HostMessage) => void;
  #onEnd?: (exit: Exit) => void;

  constructor() {
    this.#running = startNode(fileURLToPath(import.meta.resolve("#dist/host.js")), {
      cwd: tmpdir(),
      env: baseEnvironment(),

      stdout: (chunk) => this.#stdout.push(chunk),
      stderr: (chunk) => this.#stderr.push(chunk),
    });
    this.#running.child.on("message", (message: HostMessage) => this.#onMessage?.(message));
    // Programs that the host started must not outlive it.
    this.#running.child.on("exit", this.#running.stop);
    void this.#running.ended.then((exit) => this.#onEnd?.(exit));
  }

  get reusable(): boolean {
    return this.#tidy && this.#running.child.connected;
  }

  call({ stdout, stderr, onMessage, signal, ...call }: HostRequest): Promise<HostReply> {
    const { child, stop } = this.#running;
    const drained = Promise.all([this.#stdout.readInto(stdout), this.#stderr.readInto(stderr)]);
    signal.addEventListener("abort", stop);
    return new Promise<HostReply>((settle) => {
      this.#onEnd = (died) => {
        this.#stdout.flush();
        this.#stderr.flush();
        settle({ died });
      };
      this.#onMessage = (message) => {
        if (message.type === "sent") onMessage?.(message.message);
        if (message.type !== "returned") return;
        this.#tidy = message.tidy && !signal.aborted;
        void drained.then(() => settle({ value: message.value }));
      };
      // A failure to send means that the process is ending or never started, and its end settles the call.
      child.send?.({ ...call, endMark: this.#endMark } satisfies Call, () => {});
    }).finally(() => signal.removeEventListener("abort", stop));
  }

  async close(): Promise<void> {
    const { child, ended, stop } = this.#running;
    if (child.connected) child.disconnect();
    const timer = setTimeout(stop, CLOSING_MS);
    await ended;
    clearTimeout(timer);
  }
}

/** A stream that carries the output of one call after another, with a mark after each. */
class MarkedStream {
  readonly #mark: Buffer;
  #held: Buffer = Buffer.alloc(0);
  #reader?: { sink: Sink; done(): void };

  constructor(mark: string) {
    this.#mark = Buffer.from(mark);
  }

  readInto(sink: Sink): Promise<void> {
    return new Promise((done) => {
      this.#reader = { sink, done };
    });
  }

  push(chunk: Buffer): void {
    if (!this.#reader) return;
    const bytes = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    const markAt = bytes.indexOf(this.#mark);
    // The mark starts with its only zero byte, so only a late zero can be the start of one that is cut in two.
    const doubtAt = bytes.indexOf(0, Math.max(0, bytes.length - this.#mark.length));
    const end = [markAt, doubtAt, bytes.length].find((at) => at >= 0);
    if (end !== 0) this.#reader.sink(bytes.subarray(0, end));
    this.#held = bytes.subarray(markAt < 0 ? end : bytes.length);
    if (markAt < 0) return;
    this.#reader.done();
    this.#reader = undefined;
  }

  flush(): void {
    if (this.#held.length > 0) this.#reader?.sink(this.#held);
  }
}
