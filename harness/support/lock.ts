// Keeps other processes from changing a file between our reading it and our replacing it.

import fs from "node:fs";
import { basename, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import { codeOf, InputError } from "./errors.ts";
import { entriesOf, writtenPath } from "./links.ts";

/** The lock of a killed process lapses after this long. So does that of a suspended one. */
const STALE_MS = 10_000;
const LONGEST_WAIT_MS = 6 * STALE_MS;
const RETRY_MS = 40;

const ignore = () => {};

export interface Lock {
  /** Throws if another process has taken the lock over. Call it just before each change. */
  check: () => void;
  /** The last holder never released it, and may have left its work half done. */
  wasAbandoned: boolean;
}

export async function withLock<Result>(path: string, work: (lock: Lock) => Promise<Result>): Promise<Result> {
  const tryLock = locker(path);
  let lock = tryLock();
  for (; !lock; lock = tryLock()) await sleep(RETRY_MS);
  try {
    return await work(lock);
  } finally {
    lock.release();
  }
}

/** `withLock` for a caller that cannot await. It blocks the thread while another process has the lock. */
export function withLockSync<Result>(path: string, work: (lock: Lock) => Result): Result {
  const tryLock = locker(path);
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  let lock = tryLock();
  for (; !lock; lock = tryLock()) Atomics.wait(neverSignalled, 0, 0, RETRY_MS);
  try {
    return work(lock);
  } finally {
    lock.release();
  }
}

type HeldLock = Lock & { release: () => void };

/** Gives a function that tries once to take the lock. All links to a file share its lock. */
function locker(path: string): () => HeldLock | undefined {
  // At a limit on file size, the library's signal handler would end the process silently. With a listener of our
  // own, the write fails with an error instead.
  if (!process.listeners("SIGXFSZ").includes(ignore)) process.on("SIGXFSZ", ignore);
  fs.mkdirSync(dirname(path), { recursive: true });
  refuseForeignLock(writtenPath(path));
  const deadline = performance.now() + LONGEST_WAIT_MS;
  return () => {
    try {
      return takeLock(writtenPath(path));
    } catch (error) {
      if (codeOf(error) === "ELOCKED" && performance.now() < deadline) return undefined;
      throw error;
    }
  };
}

/** Our lock is an empty folder. Anything else of that name is the user's, and will not go away. */
function refuseForeignLock(path: string): void {
  const file = `${path}.lock`;
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stat || (stat.isDirectory() && entriesOf(file).length === 0)) return;
  throw new InputError(`this name is needed to lock ${basename(path)}; rename or move what has it`, { file });
}

/**
 * The library notices a lost lock only on a timer, which is too late for a process that has just woken. So we watch
 * its calls: the lock is ours while its folder has the time that we last gave it.
 */
function takeLock(path: string): HeldLock {
  const stampNow = () => {
    const stat = fs.statSync(`${path}.lock`, { throwIfNoEntry: false });
    return `${stat?.ino} ${stat?.mtimeMs}`;
  };
  let stamp: string | undefined;
  let wasAbandoned = false;
  let isCompromised = false;
  const watched = {
    ...fs,
    utimesSync(...args: Parameters<typeof fs.utimesSync>) {
      fs.utimesSync(...args);
      stamp = stampNow();
    },
    rmdirSync(folder: string) {
      if (stamp === undefined) wasAbandoned = true;
      else if (stamp !== stampNow()) return;
      fs.rmdirSync(folder);
    },
  };
  const onCompromised = () => {
    isCompromised = true;
  };
  const unlock = lockfile.lockSync(path, { realpath: false, stale: STALE_MS, fs: watched, onCompromised });
  stamp = stampNow();
  return {
    wasAbandoned,
    check() {
      if (!isCompromised && stamp === stampNow()) return;
      const fault = "another process took over its lock while this one was held up; try again";
      throw new InputError(fault, { file: path });
    },
    release() {
      if (!isCompromised) unlock();
    },
  };
}
