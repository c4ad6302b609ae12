import { printableLine } from "../harness/support/text.ts";

const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** One line at the foot of a terminal that shows how far the run is, and what is running. */
export class Progress {
  readonly #terminal: NodeJS.WriteStream;
  readonly #total: number;
  readonly #running = new Map<string, number>();
  readonly #timer: NodeJS.Timeout;
  #done = 0;
  #failed = 0;
  #shown = false;

  constructor(terminal: NodeJS.WriteStream, total: number) {
    this.#terminal = terminal;
    this.#total = total;
    this.#timer = setInterval(() => this.#draw(), REDRAW_MS).unref();
    process.once("exit", () => this.clear());
  }

  started(id: string): void {
    this.#running.set(id, performance.now());
  }

  /** A case with sections ends once for each, under a longer id. */
  ended(id: string, failed: boolean): void {
    for (const started of this.#running.keys())
      if (id === started || id.startsWith(`${started}/`)) this.#running.delete(started);
    this.#done++;
    if (failed) this.#failed++;
  }

  /** Makes room for other text. */
  clear(): void {
    if (this.#shown) this.#terminal.write(CLEAR_LINE);
    this.#shown = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.clear();
  }

  #draw(): void {
    const now = performance.now();
    const running = [...this.#running].map(([id, since]) => `${id} ${Math.floor((now - since) / 1000)}s`);
    const failed = this.#failed > 0 ? `, ${this.#failed} failed` : "";
    const line = `${this.#done}/${Math.max(this.#done, this.#total)} done${failed}  ${running.join(", ")}`;
    // With wrapping off, the line stays one line whatever the width of its characters.
    const fitted = printableLine(line).slice(0, (this.#terminal.columns || 80) - 1);
    this.#terminal.write(`${CLEAR_LINE}\x1b[?7l${fitted}\x1b[?7h`);
    this.#shown = true;
  }
}
