import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 100;
/** How long an unreadable file must stay the same before it counts as finished. */
const SETTLING_POLLS = 20;
const POLLS_BEFORE_NOTICE = 100;

/**
 * Waits for a results file that a job in the background or in a queue will write. Returns once the file can be
 * read, or has stopped changing. As in Dakota, there is no limit to the wait for it to appear.
 */
export async function awaitResults(
  path: string,
  read: () => unknown,
  onLongWait: () => void,
  signal: AbortSignal,
): Promise<void> {
  const isReadable = (): boolean => {
    try {
      read();
      return true;
    } catch {
      return false;
    }
  };
  if (isReadable()) return;
  let lastSize = -1;
  let unchanged = 0;
  for (let polls = 1; unchanged < SETTLING_POLLS; polls++) {
    await sleep(POLL_MS);
    signal.throwIfAborted();
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? -1;
    unchanged = size >= 0 && size === lastSize ? unchanged + 1 : 0;
    lastSize = size;
    // Half of a number can be read too, so a file that still grows is not trusted.
    if (unchanged > 0 && isReadable()) return;
    if (polls === POLLS_BEFORE_NOTICE) onLongWait();
  }
}
