// Keeps other processes from changing a file between our reading it and our replacing it.

import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import { codeOf } from "./errors.ts";

/** The lock of a killed process lapses after this long. */
const STALE_MS = 10_000;
const LONGEST_WAIT_MS = 6 * STALE_MS;
const RETRY_MS = 40;

const ignore = () => {};

export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const tryLock = locker(path);
  let unlock = tryLock();
  for (; !unlock; unlock = tryLock()) await sleep(RETRY_MS);
  try {
    return await work();
  } finally {
    unlock();
  }
}

/** `withLock` for a caller that cannot await. It blocks the thread while another process has the lock. */
export function withLockSync<Result>(path: string, work: () => Result): Result {
  const tryLock = locker(path);
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  let unlock = tryLock();
  for (; !unlock; unlock = tryLock()) Atomics.wait(neverSignalled, 0, 0, RETRY_MS);
  try {
    return work();
  } finally {
    unlock();
  }
}

/** Gives a function that tries once to take the lock, and returns the way to release it if it did. */
function locker(path: string): () => (() => void) | undefined {
  // At a limit on file size, the library's signal handler would end the process silently. With a listener of our
  // own, the write fails with an error instead.
  if (!process.listeners("SIGXFSZ").includes(ignore)) process.on("SIGXFSZ", ignore);
  mkdirSync(dirname(path), { recursive: true });
  const deadline = performance.now() + LONGEST_WAIT_MS;
  return () => {
    try {
      return lockfile.lockSync(path, { realpath: false, stale: STALE_MS });
    } catch (error) {
      if (codeOf(error) === "ELOCKED" && performance.now() < deadline) return undefined;
      throw error;
    }
  };
}
