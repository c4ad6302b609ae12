import { Thread } from "../../support/threads/thread.ts";

/** A small step is over much sooner than a thread starts, so it waits this long for one that is busy. */
const PATIENCE_MS = 100;
/** After this, a thread that has had no work gives its memory back. */
const IDLE_MS = 5000;

/** Threads that are started as they are needed, and used again. The scheduler limits how many are busy. */
export class ThreadPool {
  #idle: { thread: Thread; timer: NodeJS.Timeout }[] = [];
  readonly #waiting: ((thread: Thread) => void)[] = [];
  #busy = 0;
  #patience?: NodeJS.Timeout;

  constructor(private readonly script: string) {}

  /** The thread must be given back, even if it has died. */
  take(isSmallStep: boolean): Promise<Thread> {
    return new Promise((give) => {
      if (!isSmallStep) return give(this.#lend());
      this.#waiting.push(give);
      this.#serveWaiting();
    });
  }

  giveBack(thread: Thread): void {
    this.#busy--;
    if (thread.isAlive) {
      const retire = () => {
        this.#idle = this.#idle.filter((idle) => idle.thread !== thread);
        void thread.stop();
      };
      this.#idle.push({ thread, timer: setTimeout(retire, IDLE_MS).unref() });
    }
    this.#serveWaiting();
  }

  #serveWaiting(hasWaited = false): void {
    if (hasWaited || this.#idle.length > 0 || this.#busy === 0) {
      this.#waiting.shift()?.(this.#lend());
      clearTimeout(this.#patience);
      this.#patience = undefined;
    }
    if (this.#waiting.length > 0) this.#patience ??= setTimeout(() => this.#serveWaiting(true), PATIENCE_MS);
  }

  #lend(): Thread {
    this.#busy++;
    for (let idle = this.#idle.pop(); idle; idle = this.#idle.pop()) {
      clearTimeout(idle.timer);
      if (idle.thread.isAlive) return idle.thread;
    }
    return new Thread(this.script);
  }
}
