/** A study that ends sooner shows nothing. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\u001B[K";

/** One line on a terminal, redrawn in place. */
export function progressLine(write: (text: string) => void, now: () => number = () => performance.now()) {
  const start = now();
  let due = start + QUIET_MS;
  let shown = false;
  return {
    update: (done: number, expected: number): void => {
      const time = now();
      if (time < due) return;
      due = time + REDRAW_MS;
      shown = true;
      const total = expected > done ? ` of ${expected}` : "";
      write(`${ERASE_LINE}${done}${total} evaluations, ${Math.round((time - start) / 1000)} s`);
    },
    /** Erases the line, so that other text can be printed. */
    clear: (): void => {
      if (shown) write(ERASE_LINE);
      shown = false;
    },
  };
}
